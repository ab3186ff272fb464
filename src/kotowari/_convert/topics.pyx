"""Prefers words that suit the rest of the sentence, beyond an n-gram's reach.

Each content word has a unit vector. A word gains `reward` times its cosine with the sum of the
words around it, and pays `penalty` so that an unrelated word does worse than one with no vector.
"""

from libc.math cimport sqrt
from libc.string cimport memset

cdef enum:
    UNIT = 127  # the length of a stored vector
    WINDOW = 80  # letters on each side

VECTOR_SIZE = DIMENSIONS
VECTOR_UNIT = UNIT


cdef class TopicModel:
    """In a converter that has no vectors, every cost is 0."""

    def __init__(self, arrays, settings):
        self.rows = memoryview(b"").cast("H")
        if "topic_costs" in settings:
            self.reward, self.penalty = settings["topic_costs"]
            self.vectors = arrays.get("topics.vectors", "B")
            self.rows = arrays.get("topics.rows", "H", below=len(self.vectors) // DIMENSIONS)

    cdef const int8_t* vector_of(self, uint32_t word) noexcept nogil:
        if word >= self.rows.shape[0] or not self.rows[word]:
            return NULL
        return <const int8_t*>&self.vectors[<size_t>self.rows[word] * DIMENSIONS]

    cdef int accumulate(self, const vector[LatticeWord]& path, int32_t length,
                        vector[TopicSums]* sums) except -1 nogil:
        """Fill `sums`, by position, from a first conversion of the input."""
        cdef TopicSums zero
        cdef const LatticeWord* word
        cdef const int8_t* stored
        cdef int32_t at, k
        cdef size_t i
        if not self.rows.shape[0]:
            return 0
        memset(&zero, 0, sizeof(zero))
        sums.assign(<size_t>length + 1, zero)
        cdef TopicSums* by_position = sums.data()
        cdef TopicVector total = zero.ended
        for i in range(path.size()):
            word = &path[i]
            for at in range(word.begin + 1, word.end):
                by_position[at].ended = total
            stored = self.vector_of(word.symbol)
            # Words of one kana are too often converted wrongly.
            if stored and word.end - word.begin > 1:
                for k in range(DIMENSIONS):
                    total.values[k] += stored[k]
            for at in range(word.begin + 1, word.resume + 1):
                by_position[at].begun = total
            for at in range(word.end, word.resume + 1):
                by_position[at].ended = total
        return 0

    cdef int32_t cost(self, const LatticeWord* word, const vector[TopicSums]& sums) noexcept nogil:
        """The cost of a word among those of the path that are near it and do not overlap it."""
        cdef const int8_t* stored = self.vector_of(word.symbol)
        if not stored:
            return 0
        cdef TopicSums* by_position = <TopicSums*>sums.data()
        cdef int32_t length = sums.size() - 1
        cdef const float* first = by_position[max(0, word.begin - WINDOW)].ended.values
        cdef const float* before = by_position[word.begin].ended.values
        cdef const float* after = by_position[word.end].begun.values
        cdef const float* last = by_position[min(length, word.end + WINDOW)].begun.values
        cdef float context[DIMENSIONS]
        cdef float own[DIMENSIONS]
        cdef int k
        for k in range(DIMENSIONS):
            context[k] = before[k] - first[k] + last[k] - after[k]
        # A context shorter than one word's vector counts for less, and an empty one for nothing.
        cdef float norm = sqrt(_dot(context, context))
        cdef float strength = min(1, norm / <int>UNIT)
        cdef float scale = 1 / (max(norm, <int>UNIT) * <int>UNIT)
        for k in range(DIMENSIONS):
            context[k] *= scale
            own[k] = stored[k]
        return <int32_t>(self.penalty * strength - self.reward * _dot(own, context))


cdef inline float _dot(const float* left, const float* right) noexcept nogil:
    """By eight partial sums, which the compiler may run as vector instructions."""
    cdef float sums[8]
    cdef int block, k
    memset(sums, 0, sizeof(sums))
    for block in range(<int>DIMENSIONS // 8):
        for k in range(8):
            sums[k] += left[8 * block + k] * right[8 * block + k]
    return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7]
