"""Scores a yes-or-no question through one hidden layer.

Each feature has a row, and the hidden layer is their sum with negative lanes cut off. That finds
conjunctions by itself, so a few features in a small table do the work of a Classifier's many.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from kotowari._learn.classifier cimport MAX_FACTS, MAX_TEMPLATES
from kotowari._learn.weights cimport MARK_WIDTH, mark_of

# A slot is one cache line. Each int16 after its mark holds two lanes: a high and a low byte.
cdef enum:
    SLOT = 32
    PAIRS = SLOT - MARK_WIDTH
    OUTPUT_UNIT = 4096

HIDDEN_LANES, OUTPUT_SCALE = 2 * PAIRS, OUTPUT_UNIT


cdef class Network:
    """Without templates it has no opinion: every score is 0."""

    def __init__(self, arrays, names, templates):
        if templates:
            self.templates, self.table = Templates(names, templates), WeightTable(arrays, PAIRS)
            self.output = arrays.get("output", "h", length=2 * PAIRS)

    cdef int32_t score(self, const uint64_t* facts) noexcept nogil:
        cdef uint64_t keys[MAX_TEMPLATES]
        cdef const int16_t* slots[MAX_TEMPLATES]
        cdef int16_t high[SLOT]
        cdef int16_t low[SLOT]
        cdef int16_t row[SLOT]
        cdef int16_t mask
        cdef uint32_t mark, total = 0
        cdef size_t k
        cdef int at
        if self.templates is None:
            return 0
        self.templates.keys(facts, keys)
        self.table.find(keys, self.templates.count, slots)
        memset(high, 0, sizeof(high))
        memset(low, 0, sizeof(low))
        for k in range(self.templates.count):
            memcpy(row, slots[k], sizeof(row))
            memcpy(&mark, slots[k], sizeof(mark))
            mask = -<int16_t>(mark == mark_of(keys[k]))
            for at in range(SLOT):
                high[at] += <int16_t>(row[at] & mask) >> 8
                low[at] += <int16_t>((row[at] & mask) * 256) >> 8
        for at in range(PAIRS):
            total += <int16_t>max(high[MARK_WIDTH + at], 0) * self.output[at]
            total += <int16_t>max(low[MARK_WIDTH + at], 0) * self.output[PAIRS + at]
        return <int32_t>total // <int32_t>OUTPUT_UNIT

    def score_of(self, values):
        """From the facts from 1 on."""
        cdef uint64_t[MAX_FACTS] facts = [0, *values, *[0] * (MAX_FACTS - 1 - len(values))]
        return self.score(facts)
