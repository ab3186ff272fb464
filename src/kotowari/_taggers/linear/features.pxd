# The keys of the features that depend on the text, shared by training and analysis.
# Stored models depend on every one of them.

from libc.stdint cimport int32_t, uint16_t, uint64_t

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport Word
from kotowari._learn.weights cimport mix
from kotowari._text.characters cimport DIGIT, NEWLINE, SYMBOL
from kotowari._text.folding cimport CUT, FREE, JOINED, Letter

cdef enum:
    EDGE_KEYS = 6
    EDGE_LANES = 6  # the letter at i has a say in the edges i - 2 to i + 3
    EDGE_REACH = 2
    EDGE_UNIT = 2048  # an edge score of 1, as an integer
    EDGE_BUCKETS = 32
    SIDE_KEYS = 3  # for each side of a word
    UNKNOWN_KEYS = 11


cdef inline uint64_t code_of(const Letter* letter) noexcept nogil:
    return c"0" if letter.script == DIGIT else letter.code


cdef inline uint64_t pair_at(const Letter* letter) noexcept nogil:
    return code_of(letter) << 21 | code_of(letter + 1)


cdef inline uint64_t scripts_at(const Letter* letter) noexcept nogil:
    return letter.script << 4 | letter[1].script


cdef inline void edge_keys(const Letter* letter, uint64_t* keys) noexcept nogil:
    keys[0] = mix(0, code_of(letter))
    keys[1] = mix(1, pair_at(letter))
    keys[2] = mix(2, pair_at(letter - 1) << 21 | code_of(letter + 1))
    keys[3] = mix(3, scripts_at(letter - 2) << 12 | scripts_at(letter) << 4 | letter[2].script)
    keys[4] = mix(4, code_of(letter) << 8 | (letter - 1).script << 4 | letter[1].script)
    keys[5] = mix(keys[2], code_of(letter + 2))


cdef inline int32_t edge_bucket(int32_t score) noexcept nogil:
    return max(0, min(EDGE_BUCKETS - 1, (score + 4 * EDGE_UNIT) // (EDGE_UNIT // 4)))


cdef inline int32_t settle_edges(Letter* letters, int32_t length, const int32_t* scores,
                                 int32_t join_below, int32_t cut_above) noexcept nogil:
    """Decide the edges whose scores leave no doubt, and count the others.

    Those beside a space are left alone. Symbols are too varied for a corpus to cover, so none is
    joined to its neighbour for certain.
    """
    cdef int32_t at, lesser, verdict, unsettled = 0
    for at in range(1, length):
        lesser = min(letters[at - 1].script, letters[at].script)
        verdict = CUT * (scores[at] > cut_above) \
            + JOINED * ((scores[at] < join_below) & (lesser != SYMBOL))
        letters[at].edge |= verdict * ((letters[at].edge == FREE) & (lesser > NEWLINE))
        unsettled += letters[at].edge == FREE
    return unsettled


cdef inline void before_keys(const Letter* first, uint64_t* keys) noexcept nogil:
    """What stands before a word. The rows of these keys have a lane for each group of tags."""
    keys[0] = mix(0, code_of(first - 1))
    keys[1] = mix(1, pair_at(first - 2))
    keys[2] = mix(2, scripts_at(first - 3) << 8 | scripts_at(first - 1))


cdef inline void after_keys(const Letter* following, uint64_t* keys) noexcept nogil:
    keys[0] = mix(3, code_of(following))
    keys[1] = mix(4, pair_at(following))
    keys[2] = mix(5, scripts_at(following - 1) << 8 | scripts_at(following + 1))


cdef inline void unknown_keys(const Letter* letters, const int32_t* scores, const Word* word,
                              const Word* rivals, const uint16_t* kinds,
                              uint64_t* keys) noexcept nogil:
    """The rows of these keys have a lane for each tag that an unknown word can have.

    `rivals` are the words that begin where `word` does, known ones first.
    """
    cdef uint64_t rival_kind = 0
    cdef int32_t known_end = word.begin  # of the longest known word that `word` starts with
    while rivals.entry != UNKNOWN:
        if rivals.end < word.end:
            known_end = max(known_end, rivals.end)
        elif rivals.end == word.end and not rival_kind:
            rival_kind = kinds[rivals.entry]
        rivals += 1
    cdef const Letter* first = letters + word.begin
    cdef const Letter* last = letters + word.end - 1
    cdef uint64_t shape = first.script << 4 | last.script, scripts = 0
    cdef int32_t at, length = word.end - word.begin, loosest = -4 * EDGE_UNIT
    for at in range(word.begin + 1, word.end):
        scripts |= 1 << letters[at].script
        if letters[at].edge == FREE:
            loosest = max(loosest, scores[at])
    keys[0] = mix(0, shape << 8 | min(length, 12))
    keys[1] = mix(1, code_of(first) << 1 | (length > 1))
    keys[2] = mix(2, code_of(last) << 1 | (length > 1))
    keys[3] = mix(3, pair_at(first) if length > 1 else 0)
    keys[4] = mix(4, pair_at(last - 1) if length > 1 else 0)
    keys[5] = mix(5, rival_kind << 8 | first.script)
    keys[6] = mix(6, scripts_at(first - 1) << 8 | scripts_at(last))
    keys[7] = mix(7, shape << 8 | edge_bucket(loosest) // 2)
    keys[8] = mix(8, shape << 16 | scripts)
    keys[9] = mix(9, pair_at(last - 2) << 21 | code_of(last) if length > 2 else 0)
    keys[10] = mix(10, shape << 16 | min(known_end - word.begin, 5) << 8
                   | min(word.end - known_end, 5))
