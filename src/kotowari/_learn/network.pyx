"""Scores a yes-or-no question through one hidden layer.

The hidden layer is the sum of a row for each feature, with negative units cut off (ReLU). That
finds conjunctions by itself, so a few features in a small table do a Classifier's work.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from kotowari._learn.classifier cimport MAX_ATTRIBUTES, MAX_TEMPLATES
from kotowari._learn.weights cimport FINGERPRINT_WIDTH, fingerprint_of

# A slot is one cache line. Each int16 after its fingerprint holds two hidden units, a byte each.
cdef enum:
    SLOT = 32
    PAIRS = SLOT - FINGERPRINT_WIDTH
    OUTPUT_UNIT = 4096

HIDDEN_UNITS = 2 * PAIRS
OUTPUT_SCALE = OUTPUT_UNIT


cdef class Network:
    """Without templates it has no opinion: every score is 0."""

    def __init__(self, arrays, names, templates):
        if templates:
            self.templates = Templates(names, templates)
            self.table = WeightTable(arrays, PAIRS)
            self.output = arrays.get("output", "h", length=2 * PAIRS)

    cdef int32_t score(self, const uint64_t* attributes) noexcept nogil:
        cdef uint64_t keys[MAX_TEMPLATES]
        cdef const int16_t* slots[MAX_TEMPLATES]
        cdef int16_t high[SLOT]
        cdef int16_t low[SLOT]
        cdef int16_t row[SLOT]
        cdef int16_t mask
        cdef uint32_t fingerprint, total = 0
        cdef size_t k
        cdef int at
        if self.templates is None:
            return 0
        self.templates.keys(attributes, keys)
        self.table.find(keys, self.templates.count, slots)
        memset(high, 0, sizeof(high))
        memset(low, 0, sizeof(low))
        for k in range(self.templates.count):
            memcpy(row, slots[k], sizeof(row))
            memcpy(&fingerprint, slots[k], sizeof(fingerprint))
            mask = -<int16_t>(fingerprint == fingerprint_of(keys[k]))
            for at in range(SLOT):
                high[at] += <int16_t>(row[at] & mask) >> 8
                low[at] += <int16_t>((row[at] & mask) * 256) >> 8
        for at in range(PAIRS):
            total += <int16_t>max(high[FINGERPRINT_WIDTH + at], 0) * self.output[at]
            total += <int16_t>max(low[FINGERPRINT_WIDTH + at], 0) * self.output[PAIRS + at]
        return <int32_t>total // <int32_t>OUTPUT_UNIT

    def score_of(self, values):
        """From the attributes from 1 on."""
        unused = [0] * (MAX_ATTRIBUTES - 1 - len(values))
        cdef uint64_t[MAX_ATTRIBUTES] attributes = [0, *values, *unused]
        return self.score(attributes)
