"""A text as a row of words, each with what the taggers ask about it."""

from libc.string cimport memset

from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._text.characters cimport NEWLINE, SYMBOL, UPPER
from kotowari._text.folding cimport JOINED, source_of, spans_of

cdef enum:
    MAX_SHAPE_RUNS = 5
    FIRST_SYMBOL_KIND = 16  # above every script


cdef uint32_t look_up(Lexicon lexicon, const Letter* letters, int32_t begin, int32_t end,
                      bint lowers) noexcept nogil:
    """The lexicon's value for these letters, or 0."""
    cdef uint32_t node = ROOT
    cdef int32_t at
    for at in range(begin, end):
        node = lexicon.trie.child(node, lower(letters[at].code) if lowers else letters[at].code)
        if node == NO_NODE:
            return 0
    return lexicon.trie.units[node].value


cdef Item _item(Lexicon lexicon, const Letter* letters, int32_t begin, int32_t end) noexcept nogil:
    """All in one loop, so that the hashing fills the waits for the trie."""
    cdef Item item = Item(begin=begin, end=end, exact=0, lowered=0, exact_key=0, key=0, shape=0,
                          has_capital=False)
    cdef uint32_t kind, lowered_code
    cdef uint32_t node = ROOT
    cdef uint32_t last_kind = 0, runs = 0
    cdef bint differs = False
    cdef int32_t at
    for at in range(begin, end):
        if at == begin or node != NO_NODE:
            node = lexicon.trie.child(node, letters[at].code)
        lowered_code = lower(letters[at].code)
        item.key = mix(item.key, c"0" if letters[at].script == DIGIT else lowered_code)
        item.exact_key = mix(item.exact_key, letters[at].code)
        differs |= lowered_code != letters[at].code
        item.has_capital |= letters[at].script == UPPER
        kind = letters[at].script
        if kind == SYMBOL:
            kind = FIRST_SYMBOL_KIND + letters[at].code
        # A second capital counts as a run, to tell NASA from A.
        if (kind != last_kind or (kind == UPPER and at == begin + 1)) and runs < MAX_SHAPE_RUNS:
            item.shape = <uint32_t>mix(item.shape, kind)
            last_kind = kind
            runs += 1
    item.exact = lexicon.trie.units[node].value if node != NO_NODE else 0
    item.lowered = look_up(lexicon, letters, begin, end, True) if differs else 0
    return item


cdef inline Item _bos_eos(int32_t at) noexcept nogil:
    cdef Item item
    memset(&item, 0, sizeof(item))
    item.begin = item.end = at
    return item


cdef class WordWorkspace(Workspace):
    cdef int read_items(self, Lexicon lexicon) except -1 nogil:
        """Cut the text at every boundary that is not joined. A line break becomes BOS/EOS."""
        cdef const Letter* letters = self.text.letters
        cdef int32_t begin = 0, end
        self.padded.assign(<size_t>PADDING_ITEMS, _bos_eos(0))
        while begin < self.text.length:
            end = begin + 1
            while letters[end].boundary == JOINED:
                end += 1
            if letters[begin].script > NEWLINE:
                self.padded.push_back(_item(lexicon, letters, begin, end))
            elif letters[begin].script == NEWLINE:
                self.padded.push_back(_bos_eos(begin))
            begin = end
        return self._finish()

    cdef int start_sentences(self, const vector[int32_t]& firsts) except -1 nogil:
        """Put BOS/EOS before each of these items, which are in order."""
        cdef vector[Item] old
        cdef size_t following = 0
        cdef int32_t at
        old.swap(self.padded)
        self.padded.assign(<size_t>PADDING_ITEMS, _bos_eos(0))
        for at in range(self.count):
            if following < firsts.size() and firsts[following] == at:
                self.padded.push_back(_bos_eos(old[at + PADDING_ITEMS].begin))
                following += 1
            self.padded.push_back(old[at + PADDING_ITEMS])
        return self._finish()

    cdef int _finish(self) except -1 nogil:
        self.count = self.padded.size() - PADDING_ITEMS
        self.padded.resize(self.padded.size() + PADDING_ITEMS, _bos_eos(self.text.length))
        self.items = &self.padded[PADDING_ITEMS]
        return 0

    cdef int read_sentence(self, Lexicon lexicon, words) except -1:
        """Read words that are already split, as training has them."""
        cdef str text = " ".join(words)
        self.text.read_words(source_of(text), spans_of(words), True)
        return self.read_items(lexicon)
