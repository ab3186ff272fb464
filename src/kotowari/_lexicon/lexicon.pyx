"""The words that a model knows. An entry is a folded spelling with a tag."""

from libcpp.utility cimport pair
from libcpp.vector cimport vector

from kotowari._text.kana cimport to_hiragana

cdef enum:
    LEMMA_READING_INTS = 3  # the size of the struct, in items of its array
    UNIT_INTS = 3


cdef class Lexicon:
    def __init__(self, arrays, tags):
        self.tags = tuple(tags)
        self.trie = Trie(arrays.section("trie"))
        self.strings = Strings(arrays.section("strings"))
        self.raw_lemma_readings = arrays.get("glosses", "I")
        self.lemma_readings = <const LemmaReading*>&self.raw_lemma_readings[0]
        cdef size_t count = len(self.raw_lemma_readings) // LEMMA_READING_INTS
        self.entry_tags = arrays.get("tags", "H", below=len(tags))
        self.entry_lemma_readings = \
            arrays.narrow("entry_glosses", "I", length=len(self), below=count)
        if not arrays.untrusted:
            return
        cdef size_t at, entries = len(self), strings = len(self.strings)
        cdef const LemmaReading* edits = self.lemma_readings
        cdef bint sound = count == 0 or edits[count - 1].is_last
        for at in range(count):
            sound &= max(edits[at].lemma_tail, edits[at].reading_head) < strings
        arrays.require(sound, "glosses")
        cdef uint32_t value
        for at in range(<size_t>len(self.trie.raw_units) // UNIT_INTS):
            value = self.trie.units[at].value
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
        for node in range(len(self.trie.raw_units) // UNIT_INTS):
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

    def lemma_readings_of(self, Py_ssize_t entry, str spelling):
        """An entry's (lemma, reading) pairs, the most frequent first."""
        if not 0 <= entry < len(self):
            raise IndexError(entry)
        cdef const LemmaReading* edit = &self.lemma_readings[self.entry_lemma_readings.at(entry)]
        found = []
        while True:
            found.append((self.lemma(edit, spelling), self.reading(edit, spelling)))
            if edit.is_last:
                return found
            edit += 1

    cdef str lemma(self, const LemmaReading* lemma_reading, str spelling):
        if lemma_reading.lemma_keeps != WHOLE:
            spelling = spelling[:lemma_reading.lemma_keeps]
        return spelling + self.strings.at(lemma_reading.lemma_tail)

    cdef str reading(self, const LemmaReading* lemma_reading, str spelling):
        cdef str head = self.strings.at(lemma_reading.reading_head)
        if lemma_reading.reading_skips == WHOLE:
            return head
        return head + to_hiragana(spelling[lemma_reading.reading_skips:])
