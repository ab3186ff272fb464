"""The words that typed kana may be, without those that no context could save, which are most."""

from libc.stdint cimport uint8_t

from kotowari._lattice.lattice cimport boundary_at
from kotowari._learn.ngram_table cimport NAT
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._text.characters cimport (
    DIGIT, HIRAGANA, KANJI, KATAKANA, LOWER, NEWLINE, NUMERAL, UPPER,
)
from kotowari._text.folding cimport CUT, JOINED

cdef enum:
    LONGEST_UNKNOWN = 20
    TYPED_KANA_COST = 25 * NAT  # the last resort for a kana
    KATAKANA_PATIENCE = 8 * NAT  # a word that starts badly may yet end well
    SLACK = 10 * NAT  # how far a word may trail by unigrams alone
    WIDE_SLACK = 14 * NAT
cdef int64_t UNREACHED = 1LL << 60


cdef inline bint _is_kana(const Letter* letter) noexcept nogil:
    return letter.script == HIRAGANA or letter.script == KATAKANA


cdef inline uint8_t _family(const Letter* letter) noexcept nogil:
    return LOWER if letter.script == UPPER else KANJI if letter.script == NUMERAL else letter.script


cdef int _add(Survey* survey, Word word, int32_t prior) except -1 nogil:
    survey.stretches.push_back(Stretch(word, prior))
    survey.before[word.resume] = min(survey.before[word.resume], survey.before[word.begin] + prior)
    return 0


cdef class KanaProposer:
    def __init__(self, Links links not None, Links user_links, word_count, arrays, settings):
        self.links, self.user_links = links, user_links
        self.katakana = Speller(arrays.section("katakana"))
        stand_ins = [settings[name] for name in ("number", "latin", "symbol", "other")]
        self.number_word, self.latin_word, self.symbol_word, self.other_word = stand_ins
        self.katakana_prior = settings["katakana_prior"]
        for symbol, cost in settings["katakana"]:
            stand_ins.append(symbol)
            self.katakana_words.push_back(Word(0, 0, 0, IN_KATAKANA, cost, 0, 0, 0, 0, symbol))
        arrays.require(max(stand_ins) < word_count, "settings")

    cdef int propose(self, Folded text, const vector[Word]& pinned, bint wide,
                     vector[Word]* words) except -1 nogil:
        """The words, from the left, that are on some path within the slack by unigrams alone."""
        cdef Survey survey
        cdef const Stretch* stretch
        cdef size_t i, next_pin = 0
        cdef int32_t at, slack = WIDE_SLACK if wide else SLACK
        cdef int64_t room, left
        cdef uint32_t link, listed = self.links.words.shape[0]
        survey.letters = text.letters
        survey.before.assign(<size_t>text.length + 1, UNREACHED)
        survey.after.assign(<size_t>text.length + 1, UNREACHED)
        survey.before[0] = survey.after[text.length] = 0
        for at in range(text.length):
            if next_pin < pinned.size() and pinned[next_pin].begin == at:
                _add(&survey, pinned[next_pin], 0)
                next_pin += 1
            elif survey.before[at] == UNREACHED:
                continue
            elif text.letters[at].script == NEWLINE:
                _add(&survey, boundary_at(at), 0)
            else:
                self._find_known(&survey, at)
        for i in range(survey.stretches.size()):
            stretch = &survey.stretches[survey.stretches.size() - 1 - i]
            at, left = stretch.word.begin, stretch.prior + survey.after[stretch.word.resume]
            survey.after[at] = min(survey.after[at], left)

        at = -1
        for i in range(survey.stretches.size()):
            stretch = &survey.stretches[i]
            room = survey.after[0] + slack - survey.before[stretch.word.begin]
            if stretch.word.begin != at and stretch.word.entry != PINNED:
                self._add_katakana(
                    text.letters, stretch.word.begin, room, survey.after.data(), words
                )
            at, left = stretch.word.begin, room - survey.after[stretch.word.resume]
            if stretch.prior > left:
                continue
            if stretch.word.entry < 0:
                words.push_back(stretch.word)
                continue
            for link in range(<uint32_t>stretch.word.entry, stretch.word.symbol):
                if link >= listed:
                    words.push_back(word_at(
                        text.letters, at, stretch.word.end, link,
                        self.user_links.words[link - listed], self.user_links.costs[link - listed],
                    ))
                    continue
                if not wide and self.links.priors[link] > left:
                    break
                words.push_back(word_at(
                    text.letters, at, stretch.word.end, link, self.links.words[link],
                    self.links.costs[link],
                ))
        return 0

    cdef int _find_linked(self, Links links, uint32_t first_entry, Survey* source,
                          int32_t begin) except -1 nogil:
        """Returns the end of the longest reading."""
        cdef const Letter* letters = source.letters
        cdef uint32_t node = ROOT, row, first, stop
        cdef int32_t end = begin, known_end = begin
        while end == begin or letters[end].edge != CUT:
            node = links.trie.child(node, letters[end].code)
            if node == NO_NODE:
                break
            end += 1
            row = links.trie.units[node].value
            if row and letters[end].edge != JOINED and links.offsets[row - 1] < links.offsets[row]:
                first, stop, known_end = links.offsets[row - 1], links.offsets[row], end
                _add(source,
                     word_at(letters, begin, end, first_entry + first, first_entry + stop, 0),
                     links.priors[first])
        return known_end

    cdef int _find_known(self, Survey* source, int32_t begin) except -1 nogil:
        cdef const Letter* letters = source.letters
        cdef uint32_t symbol
        cdef int32_t end, known_end = self._find_linked(self.links, 0, source, begin)
        cdef uint8_t family = _family(letters + begin)
        if self.user_links is not None:
            self._find_linked(self.user_links, self.links.words.shape[0], source, begin)
        end = begin + 1
        while letters[end].edge == JOINED or (
            letters[end].edge != CUT and family in (LOWER, KANJI)
            and _family(letters + end) == family
        ):
            end += 1
        if _is_kana(letters + begin):
            _add(source, word_at(letters, begin, end, AS_TYPED, self.other_word, TYPED_KANA_COST),
                 TYPED_KANA_COST)
        elif known_end != end:
            symbol = self.number_word if family == DIGIT else self.latin_word if family == LOWER \
                else self.other_word if family == KANJI else self.symbol_word
            _add(source, word_at(letters, begin, end, AS_TYPED, symbol, 0), 0)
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
            word = word_at(letters, begin, end, IN_KATAKANA, 0, 0)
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
