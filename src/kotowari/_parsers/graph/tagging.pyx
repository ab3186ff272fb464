"""Gives a token the tag that the encoder found, with the lexicon's entry for it."""

from libc.stdint cimport uint32_t

from kotowari._doc.doc cimport LOWERED, STRETCHED, UNKNOWN, TokenData
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._tagging.words.items cimport lower
from kotowari._text.characters cimport Character, describe
from kotowari._text.folding cimport code_at


cdef class TagSetter:
    def __init__(self, arrays, tags, classes):
        """`classes` has the fields of each tag that the encoder gives."""
        self.lexicon = Lexicon(arrays.section("lexicon"), tags)
        ids = {tag.fields: at for at, tag in enumerate(tags)}
        self.tags = [ids[tuple(fields)] for fields in classes]

    cdef void set_tag(self, ParserSentence* sentence, int32_t at, size_t found) noexcept nogil:
        """A user's word keeps its tag, and so does one whose entry has another spelling."""
        cdef TokenData* token = sentence.tokens + at
        cdef bint is_users = token.entry >= self.lexicon.entry_tags.shape[0]
        if token.tag == self.tags[found] or is_users or token.flags & STRETCHED:
            return
        token.tag = self.tags[found]
        token.flags &= ~LOWERED
        token.entry = self.entry_of(sentence, at, False)
        if token.entry == UNKNOWN:
            token.entry = self.entry_of(sentence, at, True)
            token.flags |= LOWERED if token.entry != UNKNOWN else 0

    cdef int32_t entry_of(self, const ParserSentence* sentence, int32_t at,
                          bint lowers) noexcept nogil:
        cdef const TokenData* token = sentence.tokens + at
        cdef uint32_t place, entry, node = ROOT
        cdef Character letter
        for place in range(token.start_char, token.end_char):
            describe(code_at(sentence.text, place), &letter)
            node = self.lexicon.trie.child(node, lower(letter.folded) if lowers else letter.folded)
            if node == NO_NODE:
                return UNKNOWN
        cdef uint32_t value = self.lexicon.trie.units[node].value
        for entry in range(first_entry(value), stop_entry(value)):
            if self.lexicon.entry_tags[entry] == token.tag:
                return entry
        return UNKNOWN
