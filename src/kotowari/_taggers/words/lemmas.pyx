"""Lemmas for languages in which a word's ending shows how to undo its inflection."""

from libc.stdint cimport uint32_t

from kotowari._doc.doc cimport LOWERED, UNKNOWN, Doc
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._lexicon.trie cimport NO_NODE, ROOT, Trie
from kotowari._store.strings cimport Strings
from kotowari._taggers.glossary cimport LexiconGlossary

from kotowari._text.kana import standard_form

_STRAIGHT_QUOTES = str.maketrans("‘’‚‛“”", "''''\"\"")


def lowered(str word):
    return word.translate(_STRAIGHT_QUOTES).lower()


def rule_key(int tag, str word):
    """The tag and the kind of capitals, then the word from its end: longer matches say more."""
    capitals = 2 if word.isupper() else int(not word.islower())
    return chr(0xF0000 + 3 * tag + capitals) + lowered(word)[::-1]


cdef class WordGlossary(LexiconGlossary):
    """An unknown word's lemma comes from the rule for its tag and its longest known ending.

    A rule is a string: whether to lower the word, how many letters to cut, then what to add.
    """

    cdef Trie endings
    cdef Strings rules

    def __init__(self, Lexicon lexicon not None, arrays):
        super().__init__(lexicon, arrays)
        self.endings = Trie(arrays.section("endings"))
        self.rules = Strings(arrays.section("rules"))

    cdef str _spelling(self, Doc doc, Py_ssize_t index):
        spelling = standard_form(doc.surface(index))
        return lowered(spelling) if doc.tokens[index].flags & LOWERED else spelling

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry != UNKNOWN:
            return LexiconGlossary.lemma(self, doc, index)
        cdef str word = self._spelling(doc, index), key = rule_key(doc.tokens[index].tag, word)
        cdef uint32_t node = ROOT, value = 0
        cdef Py_UCS4 letter
        for letter in key:
            node = self.endings.child(node, letter)
            if node == NO_NODE:
                break
            value = self.endings.units[node].value or value
        rule = self.rules[value - 1] if 0 < value <= len(self.rules) else ""
        if len(rule) < 2 or ord(rule[1]) >= len(word):
            return word
        return (lowered(word) if ord(rule[0]) else word)[:len(word) - ord(rule[1])] + rule[2:]

    cdef str reading(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].flags & LOWERED:
            return standard_form(doc.surface(index))
        return LexiconGlossary.reading(self, doc, index)
