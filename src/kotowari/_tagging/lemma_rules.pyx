"""Lemmas for unknown words whose ending shows how to undo their inflection."""

from libc.stdint cimport uint32_t

from kotowari._lexicon.trie cimport NO_NODE, ROOT, Trie
from kotowari._store.strings cimport Strings

cdef enum:
    # A key's first letter stands for its tag. A trie has a table as long as its highest letter, so
    # a model may name a lower start than this.
    USUAL_FIRST_TAG_CODE = 0xF0000

FIRST_TAG_CODE = USUAL_FIRST_TAG_CODE

cdef enum:
    LOWER_CASE
    MIXED_CASE  # or no case at all
    UPPER_CASE
    CASES

_STRAIGHT_QUOTES = str.maketrans("‘’‚‛“”", "''''\"\"")


def lowered(str word):
    return word.translate(_STRAIGHT_QUOTES).lower()


def rule_key(int tag, str word, int first_tag_code=USUAL_FIRST_TAG_CODE):
    """The tag and the kind of capitals, then the word from its end: longer matches say more."""
    cdef int casing = UPPER_CASE if word.isupper() else LOWER_CASE if word.islower() else MIXED_CASE
    return chr(first_tag_code + CASES * tag + casing) + lowered(word)[::-1]


cdef class LemmaRules:
    """A word's lemma comes from the rule for its tag and its longest known ending.

    A rule is a string: whether to lower the word, how many letters to cut, then what to add.
    """

    cdef Trie endings
    cdef Strings rules
    cdef int first_tag_code

    def __init__(self, arrays):
        self.endings = Trie(arrays.section("endings"))
        self.rules = Strings(arrays.section("rules"))
        self.first_tag_code = USUAL_FIRST_TAG_CODE
        if arrays.has("first_tag_code"):
            self.first_tag_code = arrays.get("first_tag_code", "H", length=1)[0]

    def lemma(self, int tag, str word):
        cdef str key = rule_key(tag, word, self.first_tag_code)
        cdef uint32_t node = ROOT, value = 0
        cdef Py_UCS4 letter
        for letter in key:
            node = self.endings.child(node, letter)
            if node == NO_NODE:
                break
            value = self.endings.units[node].value or value
        rule = self.rules[value - 1] if 0 < value <= len(self.rules) else ""
        if len(rule) < 2:
            return word
        cdef bint lowers = ord(rule[0])
        cdef Py_ssize_t kept = len(word) - ord(rule[1])
        if kept <= 0:
            return word
        return (lowered(word) if lowers else word)[:kept] + rule[2:]
