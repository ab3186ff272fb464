"""Lemmas that the following words decide, such as that of 's. The rules are a model's data.

A rule is a line: the lemma, the word, its tags, and then a test for each following token. A test
lists tags and lower-case words with | between. One that ends in * passes over as many tokens as
it can, perhaps none. The first rule that fits wins.

    have 's VBZ RB* been|got
"""

from kotowari._store.strings cimport Strings
from kotowari._text.folding cimport code_at

cdef enum:
    REACH = 8  # tokens


cdef inline str _key(Doc doc, Py_ssize_t index):
    return doc.surface(index).lower().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")


cdef class ContextLemmas:
    def __init__(self, arrays):
        self.lemmas, self.rules = [], {}
        if not arrays.has("context_rules"):
            return
        cdef Strings lines = Strings(arrays.section("context_rules"))
        for at in range(len(lines)):
            cells = lines[at].split()
            arrays.require(len(cells) > 2, "context_rules")
            lemma, word, *tests = cells
            self.lemmas.append(lemma)
            self.rules.setdefault(word, []).append((
                at + 1,
                [(frozenset(test.rstrip("*").split("|")), test.endswith("*")) for test in tests],
            ))
        initials = "".join([word[0] + word[0].upper() for word in self.rules])
        self.initials = [ord(letter) for letter in set(initials.replace("'", "'’"))]

    cdef int rule_for(self, Doc doc, Py_ssize_t index) except -1 nogil:
        """The number of the rule that gives the token's lemma, from 1; or 0."""
        cdef uint32_t initial
        for initial in self.initials:
            if initial == code_at(doc.source, doc.tokens[index].start_char):
                with gil:
                    return self._first_match(doc, index)
        return 0

    cdef int _first_match(self, Doc doc, Py_ssize_t index) except -1:
        rules = self.rules.get(_key(doc, index))
        if not rules:
            return 0
        tokens = [
            (_key(doc, at), doc.decoder.tags[doc.tokens[at].tag].name)
            for at in range(index, min(index + REACH, <Py_ssize_t>doc.tokens.size()))
        ]
        for number, tests in rules:
            if _fits(tests, tokens):
                return number
        return 0


cdef bint _fits(list tests, list tokens) except -1:
    cdef Py_ssize_t at = 0
    for accepted, repeats in tests:
        if repeats:
            while at < len(tokens) and not accepted.isdisjoint(tokens[at]):
                at += 1
        elif at == len(tokens) or accepted.isdisjoint(tokens[at]):
            return False
        else:
            at += 1
    return True
