# The features of a word cost that depend on the text, for both training and analysis.
# Stored models depend on every one of them.

from libc.stdint cimport int32_t, uint16_t, uint64_t

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._methods.linear.boundaries.features cimport BOUNDARY_UNIT
from kotowari._methods.linear.letter_keys cimport bigram_at, code_of, script_bigram_at
from kotowari._store.hashing cimport mix
from kotowari._text.folding cimport FREE, Letter

cdef enum:
    BOUNDARY_BUCKETS = 32  # of scores from -4 to 4

# The letters on one side of a word. Their rows have a column for each group of tags.
cdef enum:
    SIDE_LETTER
    SIDE_BIGRAM
    SIDE_SCRIPTS
    SIDE_KEYS

# Of an unknown word. Their rows have a column for each tag that such a word can have.
cdef enum:
    SHAPE_AND_LENGTH
    FIRST_LETTER
    LAST_LETTER
    FIRST_BIGRAM
    LAST_BIGRAM
    KNOWN_KIND  # of a known word with the same span
    SCRIPTS_AT_ENDS
    INNER_BOUNDARY  # the one most like a cut
    INNER_SCRIPTS
    LAST_TRIGRAM
    KNOWN_PREFIX
    UNKNOWN_KEYS


cdef inline int32_t boundary_bucket(int32_t score) noexcept nogil:
    return max(0, min(BOUNDARY_BUCKETS - 1, (score + 4 * BOUNDARY_UNIT) // (BOUNDARY_UNIT // 4)))


cdef inline void before_keys(const Letter* first, uint64_t* keys) noexcept nogil:
    cdef uint64_t scripts = script_bigram_at(first - 3) << 8 | script_bigram_at(first - 1)
    keys[SIDE_LETTER] = mix(SIDE_LETTER, code_of(first - 1))
    keys[SIDE_BIGRAM] = mix(SIDE_BIGRAM, bigram_at(first - 2))
    keys[SIDE_SCRIPTS] = mix(SIDE_SCRIPTS, scripts)


cdef inline void after_keys(const Letter* following, uint64_t* keys) noexcept nogil:
    cdef uint64_t scripts = script_bigram_at(following - 1) << 8 | script_bigram_at(following + 1)
    keys[SIDE_LETTER] = mix(SIDE_KEYS + SIDE_LETTER, code_of(following))
    keys[SIDE_BIGRAM] = mix(SIDE_KEYS + SIDE_BIGRAM, bigram_at(following))
    keys[SIDE_SCRIPTS] = mix(SIDE_KEYS + SIDE_SCRIPTS, scripts)


cdef inline void unknown_keys(const Letter* letters, const int32_t* scores, const LatticeWord* word,
                              const LatticeWord* candidates, const uint16_t* entry_kinds,
                              uint64_t* keys) noexcept nogil:
    """`candidates` are all the words that begin where `word` does, known ones first."""
    cdef uint64_t known_kind = 0
    cdef int32_t known_end = word.begin  # of the longest known word that `word` starts with
    while candidates.entry != UNKNOWN:
        if candidates.end < word.end:
            known_end = max(known_end, candidates.end)
        elif candidates.end == word.end and not known_kind:
            known_kind = entry_kinds[candidates.entry]
        candidates += 1
    cdef uint64_t inner_scripts = 0
    cdef int32_t at, inner_score = -4 * BOUNDARY_UNIT
    for at in range(word.begin + 1, word.end):
        inner_scripts |= 1 << letters[at].script
        if letters[at].boundary == FREE:
            inner_score = max(inner_score, scores[at])
    cdef const Letter* first = letters + word.begin
    cdef const Letter* last = letters + word.end - 1
    cdef uint64_t shape = first.script << 4 | last.script
    cdef int32_t length = word.end - word.begin
    keys[SHAPE_AND_LENGTH] = shape << 8 | min(length, 12)
    keys[FIRST_LETTER] = code_of(first) << 1 | (length > 1)
    keys[LAST_LETTER] = code_of(last) << 1 | (length > 1)
    keys[FIRST_BIGRAM] = bigram_at(first) if length > 1 else 0
    keys[LAST_BIGRAM] = bigram_at(last - 1) if length > 1 else 0
    keys[KNOWN_KIND] = known_kind << 8 | first.script
    keys[SCRIPTS_AT_ENDS] = script_bigram_at(first - 1) << 8 | script_bigram_at(last)
    keys[INNER_BOUNDARY] = shape << 8 | boundary_bucket(inner_score) // 2
    keys[INNER_SCRIPTS] = shape << 16 | inner_scripts
    keys[LAST_TRIGRAM] = bigram_at(last - 2) << 21 | code_of(last) if length > 2 else 0
    keys[KNOWN_PREFIX] = \
        shape << 16 | min(known_end - word.begin, 5) << 8 | min(word.end - known_end, 5)
    for at in range(UNKNOWN_KEYS):
        keys[at] = mix(at, keys[at])
