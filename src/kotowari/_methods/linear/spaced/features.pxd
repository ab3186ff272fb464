from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport LatticeWord
from kotowari._methods.linear.spaced.candidates cimport LexiconTables
from kotowari._store.hashing cimport mix
from kotowari._tagging.words.items cimport WordWorkspace

# A dense feature has a row of weights, with a column for each coarse tag and each fine one.
# The words in order are EARLIER, BEFORE, WORD, AFTER and LATER. A CLASS is an ambiguity class.
cdef enum:
    WORD
    SHAPE_AND_CAPITALS
    WORD_CLASS
    BEFORE
    AFTER
    EARLIER
    LATER
    BEFORE_CLASS
    AFTER_CLASS
    LATER_CLASS
    EARLIER_CLASS
    AFTER_SUFFIX
    THREE_SHAPES
    AFTER_AND_LATER_CLASSES
    SUFFIX_1  # a closed word has none from here on
    SUFFIX_2
    SUFFIX_3
    SUFFIX_4
    PREFIX_1
    PREFIX_2
    PREFIX_3
    BEFORE_SUFFIX
    LENGTH_AND_SHAPE
    CAPITALS_AROUND
    OTHER_CASE_CLASS
    ENDING_CLASS
    DENSE_KEYS

# A sparse feature is hashed together with a tag, and has one weight.
cdef enum:
    BEFORE_AND_WORD
    WORD_AND_AFTER
    EXACT_WORD
    WORD_AND_AFTER_CLASS
    EARLIER_AND_BEFORE
    SPARSE_KEYS

cdef enum:
    FREQUENCY_SEED = 99

cdef struct ItemSummary:
    uint64_t ambiguity_class  # a hash of the tags that the word usually has
    uint64_t sentence_capitals  # from 0 to 3: how many words of its sentence have capitals

# The keys of the features at one position.
cdef struct PositionKeys:
    uint64_t dense[DENSE_KEYS]
    uint64_t sparse[SPARSE_KEYS]
    int32_t dense_count

cdef int summarise(WordWorkspace space, const LexiconTables* tables,
                   vector[ItemSummary]* summaries) except -1 nogil
cdef void position_keys(WordWorkspace space, int32_t at, const LexiconTables* tables,
                        bint is_closed,
                        const ItemSummary* summaries, PositionKeys* keys) noexcept nogil


cdef inline uint8_t top_bucket(const LexiconTables* tables,
                               const LatticeWord* words) noexcept nogil:
    """Of the first candidate, which is the best attested. Its last bit says if it was lowered."""
    if words.entry < 0:
        return 0
    return tables.frequency_buckets[words.entry] & ~1 | (words.flags != 0)


cdef inline uint64_t frequency_key(const LexiconTables* tables, const LatticeWord* word,
                                   uint8_t top) noexcept nogil:
    """How frequent a candidate is beside the first. It has a weight alone, and one for each tag."""
    cdef uint64_t own = 0 if word.entry < 0 else tables.frequency_buckets[word.entry]
    return mix(FREQUENCY_SEED, own << 9 | (word.flags != 0) << 8 | top)
