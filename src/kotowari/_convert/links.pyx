"""Links from a reading to the words that it can be, the likeliest first.

A link has a text, a word of the language model, and the cost of that text and reading given the
word. Rare words share their tag's unknown word, so the model need not know each of them. Its prior
adds the word's unigram cost.
"""

from array import array
from collections import namedtuple

from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import prefixed
from kotowari._store.strings import pack_strings

Link = namedtuple("Link", "text word cost")


def pack_links(dict by_reading):
    """From a list of (text, word, cost, prior) for each reading."""
    offsets, words, texts, costs = array("I", [0]), array("I"), array("I"), array("H")
    priors = array("H")
    strings, rows = {"": 0}, {}
    for reading in sorted(by_reading):
        for text, word, cost, prior in by_reading[reading]:
            texts.append(0 if text == reading else strings.setdefault(text, len(strings)))
            words.append(word)
            costs.append(max(0, min(cost, 65535)))
            priors.append(max(0, min(prior, 65535)))
        rows[reading] = len(offsets)
        offsets.append(len(words))
    return {
        "offsets": offsets, "words": words, "texts": texts, "costs": costs,
        "priors": priors,
        **prefixed("trie", pack_trie(rows)), **prefixed("strings", pack_strings(strings)),
    }


cdef class Links:
    """Text 0 is empty, and means the reading as it was typed."""

    def __init__(self, arrays, word_count):
        self.trie = Trie(arrays.section("trie"))
        self.strings = Strings(arrays.section("strings"))
        self.words = arrays.get("words", "I", below=word_count)
        self.texts = arrays.get("texts", "I", length=len(self.words), below=len(self.strings))
        self.costs = arrays.get("costs", "H", length=len(self.words))
        self.priors = arrays.get("priors", "H", length=len(self.words))
        self.offsets = arrays.offsets("offsets", into=len(self.words))
        cdef size_t at, rows = len(self.offsets)
        cdef bint sound = True
        if arrays.untrusted:
            for at in range(2, <size_t>len(self.trie.raw_units), 3):
                sound &= self.trie.raw_units[at] < rows
        arrays.require(sound, "trie.units")

    def of(self, str reading):
        """The links of a folded reading."""
        cdef uint32_t at, row = self.trie.get(reading)
        return [
            Link(self.strings.at(self.texts[at]) or reading, self.words[at], self.costs[at])
            for at in range(self.offsets[row - 1], self.offsets[row])
        ] if row else []

    def ranked(self, str reading):
        """The (prior, text) of each link of a folded reading."""
        cdef uint32_t row = self.trie.get(reading)
        links = enumerate(self.of(reading), self.offsets[row - 1] if row else 0)
        return [(self.priors[<uint32_t>at], link.text) for at, link in links]

    def unpack(self):
        return {reading: self.of(reading) for reading, _ in self.trie.items()}
