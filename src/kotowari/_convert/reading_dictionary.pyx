"""The dictionary from a reading to the words that it can be, the likeliest first.

An entry has a text, a word of the language model, and the cost of that text and reading given the
word. Rare words share their tag's unknown word, so the model need not know each of them. An entry's
prior is its cost with no context.

A converter may also have a second model, of word costs and connection costs as MeCab's are. An
entry then has its ids and cost there. What is one word to that model may be several to the language
model: the rest are the entry's tail.
"""

from array import array
from collections import namedtuple

from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import prefixed
from kotowari._store.strings import pack_strings

ReadingEntry = namedtuple(
    "ReadingEntry", "text word cost left_id right_id word_cost tail", defaults=(0, 0, 0, ())
)
RankedEntry = namedtuple("RankedEntry", "prior entry")  # sorts the likeliest first


cdef inline int _clipped(cost) except -1:
    return max(0, min(cost, 65535))


def pack_reading_dictionary(dict by_reading):
    """From a list of RankedEntry for each reading, which is stored in the order given."""
    offsets = array("I", [0])
    words, texts, tails = array("I"), array("I"), array("I")
    costs, priors = array("H"), array("H")
    left_ids, right_ids, word_costs = array("H"), array("H"), array("H")
    strings = {"": 0}
    tail_rows = {(): 0}
    rows = {}
    for reading in sorted(by_reading):
        for prior, (text, word, cost, left_id, right_id, word_cost, tail) in by_reading[reading]:
            texts.append(0 if text == reading else strings.setdefault(text, len(strings)))
            words.append(word)
            costs.append(_clipped(cost))
            priors.append(_clipped(prior))
            left_ids.append(left_id)
            right_ids.append(right_id)
            word_costs.append(_clipped(word_cost))
            tails.append(tail_rows.setdefault(tail, len(tail_rows)))
        rows[reading] = len(offsets)
        offsets.append(len(words))
    buffers = {
        "offsets": offsets,
        "words": words,
        "texts": texts,
        "costs": costs,
        "priors": priors,
        **prefixed("trie", pack_trie(rows)),
        **prefixed("strings", pack_strings(strings)),
    }
    if not any(left_ids):
        return buffers
    tail_offsets, tail_words = array("I", [0]), array("I")
    for tail in tail_rows:
        tail_words.extend(tail)
        tail_offsets.append(len(tail_words))
    return {
        **buffers,
        "left_ids": left_ids,
        "right_ids": right_ids,
        "word_costs": word_costs,
        "tails": tails,
        "tail_offsets": tail_offsets,
        "tail_words": tail_words,
    }


cdef class ReadingDictionary:
    """Text 0 is empty, and means the reading as it was typed."""

    def __init__(self, arrays, word_count, id_count=0):
        self.trie = Trie(arrays.section("trie"))
        self.strings = Strings(arrays.section("strings"))
        self.words = arrays.narrow("words", "I", below=word_count)
        size = len(self.words)
        self.texts = arrays.narrow("texts", "I", length=size, below=len(self.strings))
        self.costs = arrays.narrow("costs", "H", length=size)
        self.priors = arrays.narrow("priors", "H", length=size)
        self.offsets = arrays.narrow_offsets("offsets", into=size)
        self.is_connected = id_count and arrays.has("left_ids")
        if self.is_connected:
            self.left_ids = arrays.get("left_ids", "H", length=size, below=id_count)
            self.right_ids = arrays.get("right_ids", "H", length=size, below=id_count)
            self.word_costs = arrays.narrow("word_costs", "H", length=size)
            self.tail_words = arrays.get("tail_words", "I", below=word_count)
            self.tail_offsets = arrays.offsets("tail_offsets", into=len(self.tail_words))
            self.tails = arrays.narrow("tails", "I", length=size, below=len(self.tail_offsets) - 1)
        cdef size_t at, rows = len(self.offsets)
        cdef bint sound = True
        if arrays.untrusted:
            # A trie unit is three integers, of which the last is its value.
            for at in range(2, <size_t>len(self.trie.raw_units), 3):
                sound &= self.trie.raw_units[at] < rows
        arrays.require(sound, "trie.units")

    cdef str text_of(self, uint32_t entry, str reading):
        return self.strings.at(self.texts.at(entry)) or reading

    cdef tuple tail_of(self, uint32_t entry):
        cdef uint32_t at, row = self.tails.at(entry) if self.is_connected else 0
        if not row:
            return ()
        return tuple([
            self.tail_words[at] for at in range(self.tail_offsets[row], self.tail_offsets[row + 1])
        ])

    def entries(self, str reading):
        """The ReadingEntry of each word that has this folded reading."""
        cdef uint32_t at, row = self.trie.get(reading)
        found = []
        for at in range(self.offsets.at(max(row, 1) - 1), self.offsets.at(row)):
            connection = () if not self.is_connected else (
                self.left_ids[at], self.right_ids[at], self.word_costs.at(at), self.tail_of(at)
            )
            text = self.text_of(at, reading)
            found.append(ReadingEntry(text, self.words.at(at), self.costs.at(at), *connection))
        return found

    def ranked(self, str reading):
        """The (prior, text) of each word that has this folded reading."""
        cdef uint32_t at, row = self.trie.get(reading)
        return [
            (self.priors.at(at), self.text_of(at, reading))
            for at in range(self.offsets.at(max(row, 1) - 1), self.offsets.at(row))
        ]
