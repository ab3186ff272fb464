"""The boundary classifier: a score for each boundary between letters, positive where a word begins.

Each n-gram has one row with its weights for six boundaries, as in Vaporetto. A slot is 16 bytes, so
the compiler adds a row with one vector instruction on any processor.
"""

from libc.stdint cimport int16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from kotowari._learn.weights cimport FINGERPRINT_WIDTH, fingerprint_of
from kotowari._methods.linear.boundaries.features cimport (
    BOUNDARY_COLUMNS, BOUNDARY_KEYS, BOUNDARY_REACH, boundary_keys,
)

cdef enum:
    SCORES_OFFSET = BOUNDARY_REACH + 1  # the boundaries of the padding come first
    BLOCK = 48  # letters whose rows are fetched from memory together
    SLOT = FINGERPRINT_WIDTH + BOUNDARY_COLUMNS


cdef inline void _add_rows(const int16_t** slots, const uint64_t* keys,
                           int16_t* sums) noexcept nogil:
    """Sum the rows of one letter. The fingerprints are summed too, to keep the vector whole."""
    cdef int16_t total[SLOT]
    cdef int16_t row[SLOT]
    cdef int16_t mask
    cdef uint32_t fingerprint
    cdef int k, column
    memset(total, 0, sizeof(total))
    for k in range(BOUNDARY_KEYS):
        memcpy(row, slots[k], sizeof(row))
        memcpy(&fingerprint, slots[k], sizeof(fingerprint))
        mask = -<int16_t>(fingerprint == fingerprint_of(keys[k]))
        for column in range(SLOT):
            total[column] += row[column] & mask
    memcpy(sums, total, sizeof(total))


cdef int32_t* score_boundaries(WeightTable weights, Folded text,
                               vector[int32_t]* buffer) except NULL nogil:
    """Returns the scores by position. They lie in `buffer`."""
    cdef uint64_t keys[BLOCK][BOUNDARY_KEYS]
    cdef const int16_t* slots[BLOCK][BOUNDARY_KEYS]
    # By letter. The last letters of the block before come first.
    cdef int16_t sums[BOUNDARY_COLUMNS + BLOCK][SLOT]
    cdef int32_t at, letter_count, score_count, column, score
    cdef int32_t first = -1
    cdef int32_t stop = text.length + BOUNDARY_REACH + 1
    buffer.resize(<size_t>stop + SCORES_OFFSET)
    cdef int32_t* scores = buffer.data() + <int>SCORES_OFFSET
    memset(sums, 0, BOUNDARY_COLUMNS * sizeof(sums[0]))
    while first < stop:
        letter_count = max(0, min(<int32_t>BLOCK, text.length + 1 - first))
        score_count = min(<int32_t>BLOCK, stop - first)
        for at in range(letter_count):
            boundary_keys(text.letters + first + at, keys[at])
        weights.find(keys[0], letter_count * BOUNDARY_KEYS, slots[0])
        for at in range(letter_count):
            _add_rows(slots[at], keys[at], sums[BOUNDARY_COLUMNS + at])
        for at in range(letter_count, score_count):
            memset(sums[BOUNDARY_COLUMNS + at], 0, sizeof(sums[0]))
        for at in range(score_count):
            score = 0
            for column in range(BOUNDARY_COLUMNS):
                score += sums[BOUNDARY_COLUMNS + at - column][FINGERPRINT_WIDTH + column]
            scores[first + at - BOUNDARY_REACH] = score
        memcpy(sums, sums[BLOCK], BOUNDARY_COLUMNS * sizeof(sums[0]))
        first += BLOCK
    return scores
