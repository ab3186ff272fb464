"""The first pass: a score for each edge between letters, positive where a word begins.

Each n-gram has one row with its say in six edges, as in Vaporetto. A slot is 16 bytes, so the
compiler adds a row with one vector instruction on any processor.
"""

from libc.stdint cimport int16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from kotowari._learn.weights cimport MARK_WIDTH, mark_of
from kotowari._taggers.linear.features cimport EDGE_KEYS, EDGE_LANES, EDGE_REACH, edge_keys

cdef enum:
    SCORES_OFFSET = EDGE_REACH + 1  # the edges of the padding come first
    BLOCK = 48  # letters whose rows are fetched from memory together
    SLOT = MARK_WIDTH + EDGE_LANES


cdef inline void _add_rows(const int16_t** slots, const uint64_t* keys,
                           int16_t* sums) noexcept nogil:
    cdef int16_t total[SLOT]
    cdef int16_t row[SLOT]
    cdef int16_t mask
    cdef uint32_t mark
    cdef int k, lane
    memset(total, 0, sizeof(total))
    for k in range(EDGE_KEYS):
        memcpy(row, slots[k], sizeof(row))
        memcpy(&mark, slots[k], sizeof(mark))
        mask = -<int16_t>(mark == mark_of(keys[k]))
        for lane in range(SLOT):
            total[lane] += row[lane] & mask
    memcpy(sums, total, sizeof(total))


cdef int32_t* score_edges(WeightTable weights, Workspace space) except NULL nogil:
    """By position. The scores lie in the workspace."""
    cdef uint64_t keys[BLOCK][EDGE_KEYS]
    cdef const int16_t* slots[BLOCK][EDGE_KEYS]
    cdef int16_t sums[EDGE_LANES + BLOCK][SLOT]  # the last rows of the block before come first
    cdef int32_t first = -1, at, count, lane, score, stop = space.text.length + EDGE_REACH + 1
    space.scores.resize(<size_t>stop + SCORES_OFFSET)
    cdef int32_t* scores = space.scores.data() + <int>SCORES_OFFSET
    memset(sums, 0, EDGE_LANES * sizeof(sums[0]))
    while first < stop:
        count = max(0, min(<int32_t>BLOCK, space.text.length + 1 - first))
        for at in range(count):
            edge_keys(space.text.letters + first + at, keys[at])
        weights.find(keys[0], count * EDGE_KEYS, slots[0])
        for at in range(count):
            _add_rows(slots[at], keys[at], sums[EDGE_LANES + at])
        for at in range(count, min(<int32_t>BLOCK, stop - first)):
            memset(sums[EDGE_LANES + at], 0, sizeof(sums[0]))
        for at in range(min(<int32_t>BLOCK, stop - first)):
            score = 0
            for lane in range(EDGE_LANES):
                score += sums[EDGE_LANES + at - lane][MARK_WIDTH + lane]
            scores[first + at - EDGE_REACH] = score
        memcpy(sums, sums[BLOCK], EDGE_LANES * sizeof(sums[0]))
        first += BLOCK
    return scores
