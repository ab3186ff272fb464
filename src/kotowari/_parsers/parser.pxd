from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport NAME_CLASSES, Arc, Doc, TokenData
from kotowari._text.folding cimport Source

cdef enum:
    PADDING = 3  # blank words that can be read before the first word and after the last
    ROOT_RELATION = 0

# What a parser sees of a token. It does not depend on the lexicon, so user words parse too.
cdef struct ParserWord:
    uint64_t spelling  # a hash: folded, in lower case, with every digit as 0
    uint64_t stem  # the same without the hiragana at its end, unless it has nothing else
    uint64_t ending  # its last three letters
    uint32_t first_letter, last_letter
    uint16_t tag, form, group, pos  # from fine to coarse, each counted from 1
    uint8_t script  # of its first letter
    uint8_t length
    bint is_symbol
    bint is_folded  # whether folding changed its first letter, as it does a full-width digit
    bint follows_space

cdef struct ParserSentence:
    Source text
    TokenData* tokens
    Arc* arcs
    uint16_t* entity_tags  # if the parser has `entity_labels`; at first, the user's names
    const ParserWord* words
    int32_t count
    bint keeps_tags  # or else a parser that also tags may change them


cdef class Parser:
    cdef vector[ParserWord] by_tag  # with only the fields that the tag decides
    cdef tuple relations
    cdef readonly tuple entity_labels
    cdef uint16_t name_tags[NAME_CLASSES]  # the entity tag of a user's word of each class
    cdef uint32_t max_words  # of a sentence; 0 for any number

    cdef int add_sentences(self, Doc doc, bint as_sentence, bint keeps_tags,
                           vector[ParserSentence]* sentences) except -1
    cdef int check_lengths(self, const vector[uint32_t]& ends) except -1
    cdef int read_doc(self, Doc doc, vector[ParserWord]* words, ParserSentence* whole) except -1
    cdef int read_words(self, ParserSentence* sentence, vector[ParserWord]* words) except -1 nogil
    cdef int parse_sentences(self, vector[ParserSentence]* sentences) except -1 nogil
    cdef int parse_sentence(self, ParserSentence* sentence) except -1 nogil
