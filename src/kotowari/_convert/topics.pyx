"""Prefers words that suit the rest of the sentence, beyond an n-gram's reach: 髪, not 神, near 栄養.

Each content word has a unit vector. A word gains `reward` times its cosine with the sum of the
words around it, and pays `toll` so that an unrelated word does worse than one with no vector.
"""

from libc.math cimport sqrt
from libc.string cimport memset

cdef enum:
    UNIT = 127
    REACH = 80  # letters on each side

VECTOR_SIZE = DIMENSIONS
VECTOR_UNIT = UNIT


cdef class Topics:
    """A converter need not have any."""

    def __init__(self, arrays, settings):
        self.rows = memoryview(b"").cast("H")
        if "topic_costs" in settings:
            self.reward, self.toll = settings["topic_costs"]
            self.vectors = arrays.get("topics.vectors", "B")
            self.rows = arrays.get("topics.rows", "H", below=len(self.vectors) // DIMENSIONS)

    cdef const int8_t* vector_of(self, uint32_t word) noexcept nogil:
        if word >= self.rows.shape[0] or not self.rows[word]:
            return NULL
        return <const int8_t*>&self.vectors[<size_t>self.rows[word] * DIMENSIONS]

    cdef int accumulate(self, const vector[Word]& words, int32_t length,
                        vector[Direction]* sums) except -1 nogil:
        """Running sums by position: of the words that end by it, and of those that begin before."""
        cdef Direction total
        cdef const int8_t* found
        cdef int32_t at = 0, k
        cdef size_t i
        if not self.rows.shape[0]:
            return 0
        memset(&total, 0, sizeof(total))
        sums.assign(2 * <size_t>length + 2, total)
        cdef Direction* running = sums.data()
        for i in range(words.size()):
            for at in range(words[i].begin + 1, words[i].end):
                running[2 * at] = total
            found = self.vector_of(words[i].symbol)
            # Short words are too often guessed wrongly.
            for k in range(DIMENSIONS if found and words[i].end - words[i].begin > 1 else 0):
                total.values[k] += found[k]
            for at in range(words[i].begin + 1, words[i].resume + 1):
                running[2 * at + 1] = total
                if at >= words[i].end:
                    running[2 * at] = total
        return 0

    cdef void around(self, const vector[Direction]* sums, int32_t begin, int32_t end,
                     Direction* context) noexcept nogil:
        """The direction of the words near a span that do not overlap it."""
        cdef Direction* running = <Direction*>sums.data()
        cdef int32_t k, length = sums.size() // 2 - 1
        cdef float norm = 0
        if sums.empty():
            return
        cdef const float* first = running[2 * max(0, begin - REACH)].values
        cdef const float* before = running[2 * begin].values
        cdef const float* after = running[2 * end + 1].values
        cdef const float* last = running[2 * min(length, end + REACH) + 1].values
        for k in range(DIMENSIONS):
            context.values[k] = before[k] - first[k] + last[k] - after[k]
        norm = sqrt(_dot(context.values, context.values))
        context.strength = min(1, norm / <int>UNIT)
        norm = 1 / (max(norm, <int>UNIT) * <int>UNIT)
        for k in range(DIMENSIONS):
            context.values[k] *= norm

    cdef int32_t cost(self, uint32_t word, const Direction* context) noexcept nogil:
        cdef const int8_t* found = self.vector_of(word)
        cdef float values[DIMENSIONS]
        cdef int k
        if not found:
            return 0
        for k in range(DIMENSIONS):
            values[k] = found[k]
        cdef float cosine = _dot(values, <const float*>context)
        return <int32_t>(self.toll * context.strength - self.reward * cosine)


cdef inline float _dot(const float* left, const float* right) noexcept nogil:
    """In eight lanes, which the compiler may run as vector instructions."""
    cdef float lanes[8]
    cdef int block, lane
    memset(lanes, 0, sizeof(lanes))
    for block in range(<int>DIMENSIONS // 8):
        for lane in range(8):
            lanes[lane] += left[8 * block + lane] * right[8 * block + lane]
    return lanes[0] + lanes[1] + lanes[2] + lanes[3] + lanes[4] + lanes[5] + lanes[6] + lanes[7]
