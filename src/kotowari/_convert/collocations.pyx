"""Prefers words that go with the content word on either side: 風邪 before 引く, 揚げる after 天ぷら.

N-grams know this only for the particles and inflections that their text had. Here a word counts by
its stem, and what stands between the two is ignored.
"""

from kotowari._convert.words cimport is_hiragana_code
from kotowari._store.hashing cimport mix

cdef enum:
    GAP = 4  # letters between two words, at most
    KANA_STEM = 2  # letters, of a word that is all hiragana

LONGEST_GAP = GAP


cdef uint64_t stem_of(const uint32_t* text, const uint32_t* end) noexcept nogil:
    """A hash of a text without the hiragana at its ends. Stored models depend on it."""
    cdef const uint32_t* first = text
    cdef uint64_t key = 1
    while first < end and is_hiragana_code(first[0]):
        first += 1
    if first == end:
        first, end = text, min(text + <int>KANA_STEM, end)
    else:
        while is_hiragana_code((end - 1)[0]):
            end -= 1
    while first < end:
        key = mix(key, first[0])
        first += 1
    return key


def stem_key(str text):
    cdef vector[uint32_t] codes = [ord(letter) for letter in text]
    return stem_of(codes.data(), codes.data() + codes.size())


def pair_key(uint64_t left, uint64_t right):
    return mix(left, right)


cdef void place_neighbour(const LatticeWord* word, uint64_t stem,
                          vector[Neighbours]* neighbours) noexcept nogil:
    """Call it for the content words of a path, from the left."""
    cdef int32_t at
    for at in range(word.end, min(word.end + <int>GAP + 1, <int32_t>neighbours.size())):
        neighbours[0][at].before = stem
    for at in range(max(word.begin - <int>GAP, 0), word.begin + 1):
        if not neighbours[0][at].after:
            neighbours[0][at].after = stem


cdef class CollocationModel:
    def __init__(self, arrays, float exponent):
        self.gains = WeightTable(arrays, 1)
        self.exponent = exponent

    cdef int32_t cost(self, const LatticeWord* word, uint64_t stem,
                      const vector[Neighbours]& neighbours) noexcept nogil:
        cdef uint64_t before = neighbours[word.begin].before, after = neighbours[word.end].after
        cdef int32_t gain = 0
        if before:
            gain += self.gains.row(mix(before, stem))[0]
        if after:
            gain += self.gains.row(mix(stem, after))[0]
        return <int32_t>(-self.exponent * gain)
