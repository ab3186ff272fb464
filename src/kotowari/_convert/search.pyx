"""The lattice over kana, in passes that each leave the next, dearer one fewer words.

Unigrams come first, then a class bigram sieve if the model has one, then all the models.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._convert.candidates cimport IN_KATAKANA, PINNED, KanaProposer, word_at
from kotowari._convert.links cimport Links
from kotowari._convert.scorer cimport Experts, ProductScorer
from kotowari._convert.topics cimport Direction, Topics
from kotowari._language.model cimport LanguageModel
from kotowari._lattice.lattice cimport BOUNDARY, Lattice, MatrixScorer, Path, Word
from kotowari._lattice.nbest cimport PathRanking, Spelling
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.weights cimport mix
from kotowari._text.folding cimport CUT, Folded, Letter, source_of

from kotowari._text.kana import standard_form, to_hiragana, to_katakana

cdef enum:
    KATAKANA_SHIFT = 0x60
    BEAM = 7
    MARGIN = 10 * NAT
    SLACK = 5 * NAT  # how far a word may trail in the sieve
    PARTICLE_FIRST_COST = 20 * NAT  # in a segment whose edge the caller has fixed
    SHORT_INPUT = 6  # letters, up to which the search is wide
    USER_BONUS = 2 * NAT  # for each kana of a user's word after its second
    USUAL_SPELLING = 8 * NAT
    WIDE_BEAM = 16
    WIDE_SLACK = 20 * NAT

JOINS_LEFT, JOINS_RIGHT = 1, 2


@cython.final
cdef class _Texts(Spelling):
    """The code points that each word of the last pass gives, by its row."""

    cdef vector[uint32_t] offsets, codes

    cdef int add_utf8(self, const uint8_t* utf8, size_t size) except -1 nogil:
        cdef uint32_t code = 0
        cdef size_t at
        for at in range(size):
            if utf8[at] & 0xC0 == 0x80:
                code = code << 6 | utf8[at] & 0x3F
            else:
                code = utf8[at] & (0x7F if utf8[at] < 0x80 else 0x1F if utf8[at] < 0xE0 else 0x0F)
            if at + 1 == size or utf8[at + 1] & 0xC0 != 0x80:
                self.codes.push_back(code)
        return 0

    cdef uint64_t prepend(self, const Word* word, uint64_t rest) noexcept nogil:
        cdef uint32_t at = self.offsets[word.entry + 1]
        while at > self.offsets[word.entry]:
            at -= 1
            rest = mix(rest, self.codes[at])
        return rest


cdef bint _is_plain_hiragana(str text):
    cdef Py_UCS4 letter
    for letter in text:
        if not 0x3041 <= <uint32_t>letter <= 0x3096:
            return False
    return True


cdef int _fill(Lattice lattice, const vector[Word]& words, int32_t length,
               bint keep_all) except -1 nogil:
    cdef size_t first = 0, at
    lattice.begin(length, keep_all)
    for at in range(1, words.size() + 1):
        if at == words.size() or words[at].begin != words[first].begin:
            lattice.extend(&words[first], at - first)
            first = at
    return lattice.finish()


cdef class Search:
    cdef readonly LanguageModel model
    cdef readonly Links links
    cdef KanaProposer proposer
    cdef Experts experts
    cdef Topics topics
    cdef MatrixScorer sieve  # or None
    cdef const uint16_t[::1] sieve_classes
    cdef const int16_t[::1] sieve_costs
    cdef const uint16_t[::1] word_tags
    cdef const uint8_t[::1] tag_joins

    def __init__(self, LanguageModel model not None, arrays, settings, Links user_links=None):
        self.model, words = model, model.word_count
        self.links = Links(arrays.section("links"), words)
        self.proposer = KanaProposer(self.links, user_links, words, arrays, settings)
        self.experts, self.topics = Experts(model, arrays, settings), Topics(arrays, settings)
        self.tag_joins = arrays.get("tag_joins", "B")
        self.word_tags = arrays.get("word_tags", "H", length=words, below=len(self.tag_joins))
        if size := settings.get("sieve_classes"):
            self.sieve = MatrixScorer(arrays.get("sieve.pairs", "h", length=size * size), size)
            self.sieve_classes = arrays.get("sieve.classes", "H", length=words, below=size)
            self.sieve_costs = arrays.get("sieve.costs", "h", length=words)

    cpdef uint8_t joins(self, uint32_t word):
        """How a word clings to its neighbours in a segment."""
        return self.tag_joins[self.word_tags[word]] if word < self.model.word_count else 0

    def paths(self, str typed, Py_ssize_t n, cuts=(), pins=(), bint wide=False):
        """The `n` best paths with different texts, as (cost, words).

        A word is (start, end, text, word id). No word crosses an offset in `cuts`, and the words
        in `pins` are on every path. A `wide` search prunes little, for short spans.
        """
        cdef Folded text = Folded()
        cdef vector[Word] pinned, words, guess, rows
        cdef int32_t at
        cdef size_t i
        text.read(source_of(typed))
        cdef Letter* letters = text.letters
        for at in range(text.length):
            if 0x30A1 <= letters[at].code <= 0x30F6:
                letters[at].code -= KATAKANA_SHIFT
        pinned_texts = {}
        if cuts or pins:
            positions = {letters[at].start_char: at for at in range(text.length + 1)}
            for cut in cuts:
                if cut in positions:
                    letters[<int32_t>positions[cut]].edge = CUT
            for start, end, pinned_texts[start], symbol in sorted(pins):
                pinned.push_back(
                    word_at(letters, positions[start], positions[end], PINNED, symbol, 0)
                )
                letters[pinned.back().begin].edge = CUT
        wide = wide or text.length <= SHORT_INPUT
        cdef ProductScorer scorer = \
            ProductScorer(self.experts, WIDE_BEAM if wide else BEAM, 0 if wide else MARGIN)
        cdef Lattice lattice = Lattice(scorer)
        cdef Lattice rough = None if self.sieve is None else Lattice(self.sieve)
        with nogil:
            self.proposer.propose(text, pinned, wide, &words)
        for i in range(words.size() if cuts else 0):
            if words[i].begin and letters[words[i].begin].start_char in cuts \
                    and self.joins(words[i].symbol) & JOINS_LEFT:
                words[i].cost = words[i].cost + PARTICLE_FIRST_COST
        with nogil:
            if rough is not None:
                self._sift(rough, text.length, WIDE_SLACK if wide else SLACK, &words, &guess)
        cdef _Texts texts = self._spell(letters, words, pinned_texts)
        with nogil:
            rows = words
            self._prepare(scorer, texts, guess, text.length, &words)
            _fill(lattice, words, text.length, n > 1)

        cdef PathRanking ranking = PathRanking(lattice, texts) if n > 1 else None
        cdef Path path
        cdef Word word
        found = []
        while len(found) < n and (ranking.next(&path) if n > 1 else lattice.best(&path)):
            described = []
            for word in path.words:
                start, end = letters[word.begin].start_char, letters[word.end].start_char
                spelling = pinned_texts[start] if rows[word.entry].entry == PINNED \
                    else self._text(&rows[word.entry], typed[start:end])
                described.append((start, end, spelling, word.symbol))
            found.append((path.cost, described))
        return found

    cdef inline Links _source(self, const Word* word):
        return self.links if word.entry < len(self.links.words) else self.proposer.user_links

    cdef inline uint32_t _string(self, const Word* word) noexcept nogil:
        """The number of a word's text in its links, or 0 if it is as typed."""
        if word.entry >= self.links.words.shape[0]:
            return self.proposer.user_links.texts[word.entry - self.links.words.shape[0]]
        return self.links.texts[word.entry] if word.entry >= 0 else 0

    cdef int32_t _user_bonus(self, ProductScorer scorer, size_t row,
                             int32_t letters) noexcept nogil:
        """A long reading is seldom an accident, and the user's spelling is not odd to the user."""
        cdef int32_t spelling = 0, bonus = USER_BONUS * min(max(letters - 2, 0), 4)
        cdef uint32_t at, state = 0
        if self.experts.letters is None or letters < 3:
            return bonus
        for at in range(scorer.offsets[row], scorer.offsets[row + 1]):
            spelling += self.experts.letters.table.step(state, scorer.spelled[at], &state)
        return bonus + <int32_t>(self.experts.letter_power * max(spelling - USUAL_SPELLING, 0))

    cdef str _text(self, const Word* word, str typed):
        if self._string(word):
            return self._source(word).strings.at(self._string(word))
        if word.entry != IN_KATAKANA and _is_plain_hiragana(typed):
            return typed
        kana = standard_form(typed)
        return to_katakana(kana) if word.entry == IN_KATAKANA else to_hiragana(kana)

    cdef int _sift(self, Lattice lattice, int32_t length, int32_t slack, vector[Word]* words,
                   vector[Word]* guess) except -1 nogil:
        cdef Word* word
        cdef Path best
        cdef size_t i
        for i in range(words.size()):
            word = &words[0][i]
            if word.entry != BOUNDARY:
                word.left = word.right = self.sieve_classes[word.symbol]
                word.cost += self.sieve_costs[word.symbol]
        _fill(lattice, words[0], length, True)
        lattice.best(&best)
        guess.swap(best.words)
        lattice.near_best(slack, words)
        for i in range(words.size()):
            word = &words[0][i]
            if word.entry != BOUNDARY:
                word.cost -= self.sieve_costs[word.symbol]
        return 0

    cdef _Texts _spell(self, const Letter* letters, const vector[Word]& words, dict pinned_texts):
        cdef _Texts texts = _Texts()
        cdef Links links
        cdef uint32_t string, start, code
        cdef int32_t at
        cdef size_t i
        cdef Py_UCS4 letter
        texts.offsets.push_back(0)
        for i in range(words.size()):
            links, string = self._source(&words[i]), self._string(&words[i])
            if string:
                start = links.strings.offsets[string]
                texts.add_utf8(&links.strings.utf8[start],
                               links.strings.offsets[string + 1] - start)
            elif words[i].entry == PINNED:
                for letter in <str>pinned_texts[letters[words[i].begin].start_char]:
                    texts.codes.push_back(letter)
            elif words[i].entry != BOUNDARY:
                for at in range(words[i].begin, words[i].end):
                    code = letters[at].code
                    if words[i].entry == IN_KATAKANA and 0x3041 <= code <= 0x3096:
                        code += KATAKANA_SHIFT
                    texts.codes.push_back(code)
            texts.offsets.push_back(texts.codes.size())
        return texts

    cdef int _prepare(self, ProductScorer scorer, _Texts texts, const vector[Word]& guess,
                      int32_t length, vector[Word]* words) except -1 nogil:
        """Number the words by row, and charge each for straying from the topic of `guess`."""
        cdef vector[Direction] sums
        cdef Direction context
        cdef Word* word
        cdef size_t i
        cdef uint32_t code
        scorer.weigh_field(guess)
        scorer.offsets = texts.offsets
        if self.experts.letters is not None:
            for code in texts.codes:
                scorer.spelled.push_back(self.experts.letters.symbol_of(code))
        self.topics.accumulate(guess, length, &sums)
        for i in range(words.size()):
            word = &words[0][i]
            if word.entry == BOUNDARY:
                continue
            if word.entry >= self.links.words.shape[0]:
                word.cost -= self._user_bonus(scorer, i, word.end - word.begin)
            word.entry = i
            if self.topics.vector_of(word.symbol):
                self.topics.around(&sums, word.begin, word.end, &context)
                word.cost += self.topics.cost(word.symbol, &context)
        return 0
