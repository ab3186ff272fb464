"""The keys of a word's attributes. Tags count by their names, so any tagger's numbering will do."""

from kotowari._doc.doc cimport Doc
from kotowari._parsers.parser cimport Parser, ParserWord
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport Character, describe
from kotowari._text.folding cimport code_at

from kotowari._store.hashing import text_key

cdef enum:
    SHAPE_LETTERS = 24  # that are looked at

ATTRIBUTE_NAMES = (
    "vector", "spelling", "ending", "last_letter", "first_letter", "shape", "tag", "group",
)


cdef inline uint64_t _shape(const ParserSentence* sentence, int at) noexcept nogil:
    """Its first script and all its others, its length, and the space before it."""
    cdef const ParserWord* word = sentence.words + at
    cdef uint32_t place, start = sentence.tokens[at].start_char
    cdef uint64_t scripts = 0
    cdef Character letter
    for place in range(start + 1, start + min(word.length, <int>SHAPE_LETTERS)):
        describe(code_at(sentence.text, place), &letter)
        scripts |= 1 << letter.script
    return scripts << 16 | word.script << 8 | min(word.length, 5) << 2 | word.follows_space << 1 \
        | word.is_folded


cdef class KeyMaker:
    def __init__(self, tags):
        for tag in tags:
            self.tag_keys.push_back(
                TagKeys(tag=text_key(",".join(tag.form)), group=text_key(",".join(tag.group)))
            )

    cdef void keys_of(self, const ParserSentence* sentence, int at, uint32_t* keys) noexcept nogil:
        cdef const ParserWord* word = sentence.words + at
        cdef TagKeys tag = self.tag_keys[sentence.tokens[at].tag]
        keys[VECTOR] = keys[SPELLING] = word.spelling >> 32
        keys[ENDING] = mix(0, word.ending) >> 32
        keys[LAST_LETTER] = word.last_letter
        keys[FIRST_LETTER] = word.first_letter
        keys[SHAPE] = _shape(sentence, at)
        keys[TAG] = tag.tag >> 32
        keys[GROUP] = tag.group >> 32

    def keys(self, Parser reader not None, docs):
        """For each token of the Docs, a uint32 for each attribute. `reader` has the same tags."""
        cdef vector[uint32_t] keys
        cdef vector[ParserWord] words
        cdef ParserSentence sentence
        cdef int at
        for doc in docs:
            reader.read_doc(<Doc?>doc, &words, &sentence)
            for at in range(sentence.count):
                keys.resize(keys.size() + ATTRIBUTES)
                self.keys_of(&sentence, at, &keys[keys.size() - ATTRIBUTES])
        return (<const char*>keys.data())[:keys.size() * sizeof(uint32_t)]
