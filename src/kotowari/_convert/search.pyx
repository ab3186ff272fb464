"""The lattice over kana.

A first pass with unigram costs drops the words that no context could save, which are most.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._convert.links cimport Links
from kotowari._convert.topics cimport Direction, Topics
from kotowari._language.model cimport LanguageModel, ModelScorer
from kotowari._lattice.lattice cimport Lattice, Path, Word, boundary_at
from kotowari._lattice.nbest cimport PathRanking, Spelling
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.speller cimport Speller
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._text.characters cimport (
    DIGIT, HIRAGANA, KANJI, KATAKANA, LOWER, NEWLINE, NUMERAL, SPACE, UPPER,
)
from kotowari._text.folding cimport CUT, JOINED, Folded, Letter, source_of

from kotowari._text.kana import standard_form, to_hiragana, to_katakana

# A word's entry is a link, or one of these.
cdef enum:
    IN_KATAKANA = -1
    AS_TYPED = -3
    PINNED = -4

cdef enum:
    LONGEST_UNKNOWN = 20
    KATAKANA_SHIFT = 0x60
    TYPED_KANA_COST = 25 * NAT  # the last resort for a kana
    BEAM = 6
    MARGIN = 7 * NAT
    KATAKANA_PATIENCE = 8 * NAT  # a word that starts badly may yet end well
    SLACK = 9 * NAT  # how far a word may trail by unigrams alone
    SHORT_INPUT = 6  # letters, up to which the search is wide
    WIDE_BEAM = 16
    WIDE_SLACK = 14 * NAT
cdef int64_t UNREACHED = 1LL << 60

# Letters that may be one word, with the unigram cost of the likeliest such word.
cdef struct Stretch:
    Word word  # for links, `entry` is the first and `symbol` is one past the last
    int32_t prior


cdef inline bint _is_kana(const Letter* letter) noexcept nogil:
    return letter.script == HIRAGANA or letter.script == KATAKANA


cdef inline uint8_t _family(const Letter* letter) noexcept nogil:
    return LOWER if letter.script == UPPER else KANJI if letter.script == NUMERAL else letter.script


cdef inline uint64_t _prepend_bytes(const uint8_t* utf8, size_t size, uint64_t rest) noexcept nogil:
    while size:
        size -= 1
        rest = (rest + utf8[size] + 1) * 0xD6E8FEB86659FD93ULL
        rest ^= rest >> 29
    return rest


@cython.final
cdef class _Input(Spelling):
    """Typed text, folded to hiragana. As a Spelling it hashes the UTF-8 that words give."""

    cdef Folded text
    cdef Links links
    cdef vector[Stretch] stretches  # from the left
    cdef vector[int64_t] before

    cdef int add(self, Word word, int32_t prior) except -1 nogil:
        self.stretches.push_back(Stretch(word, prior))
        self.before[word.resume] = min(self.before[word.resume], self.before[word.begin] + prior)
        return 0

    cdef uint64_t prepend(self, const Word* word, uint64_t rest) noexcept nogil:
        cdef uint32_t text = self.links.texts[word.entry] if word.entry >= 0 else 0, code
        cdef uint8_t utf8[3]
        cdef int32_t at
        if text:
            at = self.links.strings.offsets[text]
            return _prepend_bytes(
                &self.links.strings.utf8[at], self.links.strings.offsets[text + 1] - at, rest
            )
        for at in range(word.end - 1, word.begin - 1, -1):
            code = self.text.letters[at].code
            if word.entry == IN_KATAKANA and 0x3041 <= code <= 0x3096:
                code += KATAKANA_SHIFT
            # Right for kana. Other typed letters are the same on every path.
            utf8[0], utf8[1], utf8[2] = 0xE0 | code >> 12, 0x80 | code >> 6 & 63, 0x80 | code & 63
            rest = _prepend_bytes(utf8, 3, rest)
        return rest


cdef class Search:
    cdef readonly LanguageModel model
    cdef readonly Links links
    cdef readonly Speller katakana
    cdef Topics topics
    cdef vector[Word] katakana_words  # the symbol and cost of each
    cdef int32_t katakana_prior
    cdef uint32_t number_word, latin_word, symbol_word, other_word

    def __init__(self, LanguageModel model not None, arrays, settings):
        self.model = model
        self.links = Links(arrays.section("links"), model.word_count)
        self.katakana = Speller(arrays.section("katakana"))
        self.topics = Topics(arrays, settings)
        stand_ins = [settings[name] for name in ("number", "latin", "symbol", "other")]
        self.number_word, self.latin_word, self.symbol_word, self.other_word = stand_ins
        self.katakana_prior = settings["katakana_prior"]
        for symbol, cost in settings["katakana"]:
            stand_ins.append(symbol)
            self.katakana_words.push_back(Word(0, 0, 0, IN_KATAKANA, cost, 0, 0, 0, 0, symbol))
        arrays.require(max(stand_ins) < model.word_count, "settings")

    def paths(self, str typed, Py_ssize_t n, cuts=(), pins=(), bint wide=False):
        """The `n` best paths with different texts, as (cost, words).

        A word is (start, end, text, word id). No word crosses an offset in `cuts`, and the words
        in `pins` are on every path. A `wide` search prunes little, for short spans.
        """
        cdef _Input source = _Input()
        cdef vector[Word] pinned
        cdef int32_t at
        source.text, source.links = Folded(), self.links
        source.text.read(source_of(typed))
        cdef Letter* letters = source.text.letters
        cdef int32_t length = source.text.length
        wide = wide or length <= SHORT_INPUT
        cdef Lattice lattice = Lattice(
            ModelScorer(self.model, WIDE_BEAM if wide else BEAM, 0 if wide else MARGIN)
        )
        for at in range(length):
            if 0x30A1 <= letters[at].code <= 0x30F6:
                letters[at].code -= KATAKANA_SHIFT
        pinned_texts = {}
        if cuts or pins:
            positions = {letters[at].start_char: at for at in range(length + 1)}
            for cut in cuts:
                if cut in positions:
                    letters[<int32_t>positions[cut]].edge = CUT
            for start, end, text, symbol in sorted(pins):
                pinned.push_back(_word(letters, positions[start], positions[end], PINNED, symbol, 0))
                letters[pinned.back().begin].edge = CUT
                pinned_texts[start] = text
        with nogil:
            lattice.begin(length, n > 1)
            self._find_stretches(source, pinned)
            self._fill(source, lattice, wide)
            lattice.finish()

        cdef PathRanking ranking = PathRanking(lattice, source) if n > 1 else None
        cdef Path path
        cdef Word word
        found = []
        while len(found) < n and (ranking.next(&path) if n > 1 else lattice.best(&path)):
            described = []
            for word in path.words:
                start, end = letters[word.begin].start_char, letters[word.end].start_char
                text = pinned_texts[start] if word.entry == PINNED \
                    else self._text(&word, typed[start:end])
                described.append((start, end, text, word.symbol))
            found.append((path.cost, described))
        return found

    cdef str _text(self, const Word* word, str typed):
        if word.entry >= 0 and self.links.texts[word.entry]:
            return self.links.strings.at(self.links.texts[word.entry])
        kana = standard_form(typed)
        return to_katakana(kana) if word.entry == IN_KATAKANA else to_hiragana(kana)

    cdef int _find_stretches(self, _Input source, const vector[Word]& pinned) except -1 nogil:
        """List what could be a word, and the cheapest way to each position by unigrams alone."""
        cdef const Letter* letters = source.text.letters
        cdef size_t next_pin = 0
        cdef int32_t at
        source.before.assign(<size_t>source.text.length + 1, UNREACHED)
        source.before[0] = 0
        for at in range(source.text.length):
            if next_pin < pinned.size() and pinned[next_pin].begin == at:
                source.add(pinned[next_pin], 0)
                next_pin += 1
            elif source.before[at] == UNREACHED:
                continue
            elif letters[at].script == NEWLINE:
                source.add(boundary_at(at), 0)
            else:
                self._find_known(source, at)
        return 0

    cdef int _find_known(self, _Input source, int32_t begin) except -1 nogil:
        cdef const Letter* letters = source.text.letters
        cdef uint32_t node = ROOT, row, first, symbol
        cdef int32_t end = begin, known_end = begin
        cdef uint8_t family = _family(letters + begin)
        while end == begin or letters[end].edge != CUT:
            node = self.links.trie.child(node, letters[end].code)
            if node == NO_NODE:
                break
            end += 1
            row = self.links.trie.units[node].value
            if row and letters[end].edge != JOINED \
                    and self.links.offsets[row - 1] < self.links.offsets[row]:
                first, known_end = self.links.offsets[row - 1], end
                source.add(_word(letters, begin, end, first, self.links.offsets[row], 0),
                           self.links.priors[first])

        end = begin + 1
        while letters[end].edge == JOINED or (
            letters[end].edge != CUT and family in (LOWER, KANJI)
            and _family(letters + end) == family
        ):
            end += 1
        if _is_kana(letters + begin):
            source.add(_word(letters, begin, end, AS_TYPED, self.other_word, TYPED_KANA_COST),
                       TYPED_KANA_COST)
        elif known_end != end:
            symbol = self.number_word if family == DIGIT else self.latin_word if family == LOWER \
                else self.other_word if family == KANJI else self.symbol_word
            source.add(_word(letters, begin, end, AS_TYPED, symbol, 0), 0)
        return 0

    cdef int _fill(self, _Input source, Lattice lattice, bint wide) except -1 nogil:
        """Give the lattice the words that are on some path within the slack, by unigrams alone."""
        cdef const Letter* letters = source.text.letters
        cdef const Stretch* stretch
        cdef vector[Word] words
        cdef vector[int64_t] after
        cdef vector[Direction] sums
        cdef Direction context
        cdef int64_t room
        cdef int32_t at, slack = WIDE_SLACK if wide else SLACK
        cdef uint32_t link
        cdef size_t i = source.stretches.size()
        after.assign(source.before.size(), UNREACHED)
        after[source.text.length] = 0
        while i:
            i -= 1
            stretch = &source.stretches[i]
            at = stretch.word.begin
            after[at] = min(after[at], stretch.prior + after[stretch.word.resume])
        self._guess_words(source, after.data(), &words)
        self.topics.accumulate(words, source.text.length, &sums)
        for at in range(source.text.length):
            words.clear()
            room = after[0] + slack - source.before[at]
            if i < source.stretches.size() and source.stretches[i].word.begin == at \
                    and source.stretches[i].word.entry != PINNED and lattice.reaches(at):
                self._add_katakana(letters, at, room, after.data(), &words)
            while i < source.stretches.size() and source.stretches[i].word.begin == at:
                stretch = &source.stretches[i]
                i += 1
                if stretch.prior + after[stretch.word.resume] > room:
                    continue
                if stretch.word.entry < 0:
                    words.push_back(stretch.word)
                    continue
                self.topics.around(&sums, at, stretch.word.end, &context)
                for link in range(<uint32_t>stretch.word.entry, stretch.word.symbol):
                    if not wide and self.links.priors[link] + after[stretch.word.resume] > room:
                        break
                    words.push_back(_word(
                        letters, at, stretch.word.end, link, self.links.words[link],
                        self.links.costs[link] + self.topics.cost(self.links.words[link], &context),
                    ))
            lattice.extend(words.data(), words.size())
        return 0

    cdef int _guess_words(self, _Input source, const int64_t* after,
                          vector[Word]* words) except -1 nogil:
        """The best path by unigrams alone, which is good enough to show the topic."""
        cdef Stretch stretch
        cdef int32_t at = 0
        for stretch in source.stretches:
            if stretch.word.begin == at and stretch.prior + after[stretch.word.resume] == after[at]:
                if stretch.word.entry >= 0:
                    stretch.word.symbol = self.links.words[stretch.word.entry]
                words.push_back(stretch.word)
                at = stretch.word.resume
        return 0

    cdef int _add_katakana(self, const Letter* letters, int32_t begin, int64_t room,
                           const int64_t* after, vector[Word]* words) except -1 nogil:
        cdef int32_t end = begin, cost = 0, whole
        cdef uint32_t state = 0
        cdef Word word, kind
        room -= self.katakana_prior
        while _is_kana(letters + end) and end - begin < LONGEST_UNKNOWN:
            cost += self.katakana.letter(&state, letters[end].code)
            end += 1
            word = _word(letters, begin, end, IN_KATAKANA, 0, 0)
            if letters[end].edge != JOINED:
                if cost + after[word.resume] > room + KATAKANA_PATIENCE:
                    break
                whole = cost + self.katakana.end(state)
                for kind in self.katakana_words:
                    if whole + after[word.resume] <= room:
                        word.symbol, word.cost = kind.symbol, whole + kind.cost
                        words.push_back(word)
            if letters[end].edge == CUT:
                break
        return 0


cdef inline Word _word(const Letter* letters, int32_t begin, int32_t end, int32_t entry,
                       uint32_t symbol, int32_t cost) noexcept nogil:
    return Word(begin, end, end + (letters[end].script == SPACE), entry, cost, 0, 0, 0, 0, symbol)
