"""The words that a model knows. An entry is a folded spelling with a tag."""

from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._text.kana cimport to_hiragana

cdef enum:
    GLOSS_FIELDS = 3


cdef class Lexicon:
    def __init__(self, arrays, tags):
        self.tags = tuple(tags)
        self.trie = Trie(arrays.section("trie"))
        self.strings = Strings(arrays.section("strings"))
        self.raw_glosses = arrays.get("glosses", "I")
        self.glosses = <const Gloss*>&self.raw_glosses[0]
        cdef size_t at, glosses = len(self.raw_glosses) // GLOSS_FIELDS
        self.entry_tags = arrays.get("tags", "H", below=len(tags))
        self.entry_glosses = arrays.get("entry_glosses", "I", length=len(self), below=glosses)
        if not arrays.untrusted:
            return
        cdef size_t entries = len(self), strings = len(self.strings)
        cdef bint sound = glosses == 0 or self.glosses[glosses - 1].is_last
        for at in range(glosses):
            sound &= max(self.glosses[at].lemma_tail, self.glosses[at].reading_head) < strings
        arrays.require(sound, "glosses")
        cdef uint32_t value
        for at in range(2, <size_t>len(self.trie.raw_units), 3):
            value = self.trie.raw_units[at]
            sound &= not value or first_entry(value) < stop_entry(value) <= entries
        arrays.require(sound, "trie.units")

    def __len__(self):
        return len(self.entry_tags)

    def entries(self, str spelling):
        """The entries of a folded spelling, the most frequent first."""
        cdef uint32_t value = self.trie.get(spelling)
        return range(first_entry(value), stop_entry(value))

    def spellings(self):
        """Every (spelling, entries), in no particular order."""
        for spelling, value in self.trie.items():
            yield spelling, range(first_entry(value), stop_entry(value))

    def samples(self, tags, size_t limit):
        """Up to `limit` evenly spread (spelling, entry) pairs with one of `tags`."""
        cdef vector[char] is_wanted = [tag in tags for tag in range(len(self.tags))]
        cdef vector[pair[uint32_t, uint32_t]] found
        cdef uint32_t node, entry, value
        for node in range(len(self.trie.raw_units) // 3):
            value = self.trie.units[node].value
            for entry in range(first_entry(value), stop_entry(value)):
                if is_wanted[self.entry_tags[entry]]:
                    found.push_back(pair[uint32_t, uint32_t](node, entry))
        limit = min(limit, found.size())
        picked = [found[at * found.size() // limit] for at in range(limit)]
        return [(key, entry) for node, entry in picked if (key := self.trie.key_of(node))]

    def tag_of(self, Py_ssize_t entry):
        if not 0 <= entry < len(self):
            raise IndexError(entry)
        return self.entry_tags[entry]

    def glosses_of(self, Py_ssize_t entry, str spelling):
        """An entry's (lemma, reading) pairs, the most frequent first."""
        if not 0 <= entry < len(self):
            raise IndexError(entry)
        cdef const Gloss* gloss = &self.glosses[self.entry_glosses[entry]]
        found = []
        while True:
            found.append((self.lemma(gloss, spelling), self.reading(gloss, spelling)))
            if gloss.is_last:
                return found
            gloss += 1

    cdef str lemma(self, const Gloss* gloss, str spelling):
        if gloss.lemma_keeps != WHOLE:
            spelling = spelling[:gloss.lemma_keeps]
        return spelling + self.strings.at(gloss.lemma_tail)

    cdef str reading(self, const Gloss* gloss, str spelling):
        cdef str head = self.strings.at(gloss.reading_head)
        if gloss.reading_skips == WHOLE:
            return head
        return head + to_hiragana(spelling[gloss.reading_skips:])
