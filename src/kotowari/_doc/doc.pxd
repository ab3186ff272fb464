cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._text.folding cimport Source

cdef enum:
    UNKNOWN = -1  # as an entry: the word is not in the lexicon

cdef enum TokenFlag:
    STRETCHED = 1  # found by leaving out or spelling out a long vowel sign
    LOWERED = 2  # found in lower case
    STARTS_SENTENCE = 4  # only a model that finds sentences sets it, on the first token too
    STARTS_BUNSETSU = 8

cdef struct TokenData:
    uint32_t start_char
    uint32_t end_char
    int32_t entry
    uint16_t tag
    uint16_t flags

cdef struct Arc:
    int32_t head_offset  # from the token to its head; 0 for a root
    uint32_t relation

# A token's place in an entity: OUTSIDE, or from the entity's type and whether the token begins it.
cdef enum:
    OUTSIDE = 0

cdef inline uint16_t entity_tag(int32_t kind, bint begins) noexcept nogil:
    return 2 * kind + (1 if begins else 2)

cdef inline int32_t entity_type(uint16_t tag) noexcept nogil:
    """-1 for OUTSIDE."""
    return (tag + 1) // 2 - 1

# What a user's dictionary may say that a word names.
cdef enum NameClass:
    NO_NAME
    PERSON
    PLACE
    ORGANISATION
    NAME_CLASSES

# A letter of a token that a Reader has read. One with no kana is read with the letter before.
cdef struct ReadLetter:
    uint32_t start_char
    uint32_t first_kana

cdef struct DocReading:
    vector[uint32_t] first_letters  # by token, and then the end; empty until the Doc is read
    vector[ReadLetter] letters  # and then the end
    vector[uint32_t] kana


cdef class Doc


cdef class Reader:
    cdef int read(self, list docs) except -1


cdef class FeatureDecoder:
    cdef readonly tuple tags
    cdef object model_file  # held for as long as its arrays are read, so that loads can share it
    cdef object open_reader  # gives the model's Reader; None if it has none

    cdef str lemma(self, Doc doc, Py_ssize_t index)
    cdef str reading(self, Doc doc, Py_ssize_t index)
    cdef tuple features(self, Doc doc, Py_ssize_t index)
    cdef str feature_line(self, Doc doc, Py_ssize_t index)
    cdef bint has_given_reading(self, Doc doc, Py_ssize_t index) noexcept nogil
    cdef NameClass name_class(self, Doc doc, Py_ssize_t index) noexcept nogil
    cdef tuple letter_readings(self, Doc doc, Py_ssize_t index)
    cdef void preload(self, Doc doc) noexcept nogil
    cdef uint64_t cache_key(self, Doc doc, Py_ssize_t index) except? 0 nogil


@cython.final
cdef class Doc:
    cdef readonly str text
    """The string that was analysed, unchanged.

    >>> kotowari.load("ja")(" ﾈｺが鳴く").text
    ' ﾈｺが鳴く'
    """
    cdef Source source  # the text, for reading without the GIL
    cdef readonly double score
    """Higher is better. It only compares analyses of one text by one model.

    >>> best, second = kotowari.load("ja").nbest("東京に行った。", 2)
    >>> best.score >= second.score
    True
    """
    cdef vector[TokenData] tokens
    cdef FeatureDecoder decoder
    cdef vector[Arc] arcs  # by token, once it is parsed
    cdef tuple relations  # their names; None until it is parsed
    cdef vector[uint16_t] entity_tags  # by token, if its parser finds entities
    cdef tuple entity_labels  # by type
    cdef DocReading aloud

    cdef str surface(self, Py_ssize_t index)
    cdef str reading(self, Py_ssize_t index)
    cdef bint is_read(self, Py_ssize_t index) except -1
    cdef str kana_between(self, uint32_t first_letter, uint32_t stop_letter)
    cdef void keep_reading(self, DocReading* reading) noexcept
    cdef uint64_t cache_key(self, Py_ssize_t index) except? 0 nogil
    cdef int copy_parse(self, Doc parsed) except -1
    cdef int sentence_ends(self, vector[uint32_t]* ends) except -1

    cdef inline bint was_read(self, Py_ssize_t index) noexcept nogil:
        """As `is_read`, but it never starts the Reader."""
        return not self.aloud.first_letters.empty() \
            and self.aloud.first_letters[index] < self.aloud.first_letters[index + 1]


cdef uint64_t hash_text(uint64_t key, Source text, Py_ssize_t start, Py_ssize_t end) noexcept nogil
cdef int read_aloud(list docs) except -1
cdef Doc new_doc(str text, FeatureDecoder decoder)
