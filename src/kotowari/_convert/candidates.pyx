"""Generates the words that typed kana may be.

Most homophones are too unlikely for any context to save, so they are pruned here, by the forward
and backward costs of a unigram model.
"""

from libc.stdint cimport uint8_t

from kotowari._lattice.lattice cimport bos_eos_at
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._lm.ngram_table cimport NAT
from kotowari._text.characters cimport (
    DIGIT, HIRAGANA, KANJI, KATAKANA, LOWER, NEWLINE, NUMERAL, UPPER,
)
from kotowari._text.folding cimport CUT, JOINED

cdef enum:
    LONGEST_UNKNOWN = 20
    TYPED_KANA_COST = 25 * NAT  # the last resort for a kana
    KATAKANA_MARGIN = 8 * NAT  # over budget, as a word that starts badly may yet end well
cdef int64_t UNREACHED = 1LL << 60


cdef inline bint _is_kana(const Letter* letter) noexcept nogil:
    return letter.script == HIRAGANA or letter.script == KATAKANA


cdef inline uint8_t _broad_script(const Letter* letter) noexcept nogil:
    """Its script, with capitals as LOWER and kanji numerals as KANJI."""
    if letter.script == UPPER:
        return LOWER
    return KANJI if letter.script == NUMERAL else letter.script


cdef int _add_span(UnigramLattice* lattice, LatticeWord word, int32_t entry_count,
                   int32_t prior) except -1 nogil:
    cdef int64_t total = lattice.forward[word.begin] + prior
    lattice.spans.push_back(CandidateSpan(word=word, entry_count=entry_count, prior=prior))
    lattice.forward[word.resume] = min(lattice.forward[word.resume], total)
    return 0


cdef inline int _add_word(UnigramLattice* lattice, LatticeWord word) except -1 nogil:
    return _add_span(lattice, word, entry_count=0, prior=word.cost)


cdef int _fill_backward(UnigramLattice* lattice, int32_t length) except -1 nogil:
    cdef const CandidateSpan* span
    cdef int64_t total
    cdef Py_ssize_t i
    lattice.backward.assign(<size_t>length + 1, UNREACHED)
    lattice.backward[length] = 0
    for i in range(<Py_ssize_t>lattice.spans.size() - 1, -1, -1):
        span = &lattice.spans[i]
        total = span.prior + lattice.backward[span.word.resume]
        lattice.backward[span.word.begin] = min(lattice.backward[span.word.begin], total)
    return 0


cdef class KanaCandidateGenerator:
    def __init__(self, ReadingDictionary dictionary not None, ReadingDictionary domain_dictionary,
                 ReadingDictionary user_dictionary, word_count, arrays, settings):
        self.dictionary = dictionary
        self.domain_dictionary = domain_dictionary
        self.user_dictionary = user_dictionary
        self.first_user_entry = self.first_domain_entry = len(dictionary.words)
        if domain_dictionary is not None:
            self.first_user_entry += len(domain_dictionary.words)
        self.number_word = settings["number"]
        self.latin_word = settings["latin"]
        self.symbol_word = settings["symbol"]
        self.other_word = settings["other"]
        self.katakana = CharacterLM(arrays.section("katakana"))
        self.katakana_prior = settings["katakana_prior"]
        symbols = [self.number_word, self.latin_word, self.symbol_word, self.other_word]
        for symbol, cost in settings["katakana"]:
            symbols.append(symbol)
            self.katakana_tags.push_back(KatakanaTag(symbol=symbol, cost=cost))
        arrays.require(max(symbols) < word_count, "settings")

    cdef int generate(self, Folded text, const vector[LatticeWord]& pinned, int32_t margin,
                      vector[LatticeWord]* words) except -1 nogil:
        """The words, from the left, that are on some path within the margin by unigrams alone."""
        cdef UnigramLattice lattice
        self._find_spans(text, pinned, &lattice)
        _fill_backward(&lattice, text.length)

        cdef int64_t max_total = lattice.backward[0] + margin
        cdef int64_t budget, max_prior
        cdef const CandidateSpan* span
        cdef int32_t last_begin = -1
        cdef size_t i
        for i in range(lattice.spans.size()):
            span = &lattice.spans[i]
            budget = max_total - lattice.forward[span.word.begin]
            if span.word.begin != last_begin and span.word.entry != PINNED:
                self._add_katakana(&lattice, span.word.begin, budget, words)
            last_begin = span.word.begin
            max_prior = budget - lattice.backward[span.word.resume]
            if span.prior > max_prior:
                continue
            if span.entry_count:
                self._add_homophones(span, max_prior, words)
            else:
                words.push_back(span.word)
        return 0

    cdef int _find_spans(self, Folded text, const vector[LatticeWord]& pinned,
                         UnigramLattice* lattice) except -1 nogil:
        """Fill in all of `lattice` but its backward costs."""
        cdef size_t next_pin = 0
        cdef int32_t at
        lattice.letters = text.letters
        lattice.forward.assign(<size_t>text.length + 1, UNREACHED)
        lattice.forward[0] = 0
        for at in range(text.length):
            if next_pin < pinned.size() and pinned[next_pin].begin == at:
                _add_word(lattice, pinned[next_pin])
                next_pin += 1
            elif lattice.forward[at] == UNREACHED:
                continue
            elif text.letters[at].script == NEWLINE:
                _add_word(lattice, bos_eos_at(at))
            else:
                self._find_spans_at(lattice, at)
        return 0

    cdef int _find_spans_at(self, UnigramLattice* lattice, int32_t begin) except -1 nogil:
        """The dictionaries' readings, and the letters as typed, so that there is always a path."""
        cdef const Letter* letters = lattice.letters
        cdef int32_t longest_end = self._look_up(self.dictionary, 0, lattice, begin)
        if self.domain_dictionary is not None:
            self._look_up(self.domain_dictionary, self.first_domain_entry, lattice, begin)
        if self.user_dictionary is not None:
            self._look_up(self.user_dictionary, self.first_user_entry, lattice, begin)

        cdef uint8_t script = _broad_script(letters + begin)
        cdef int32_t end = begin + 1
        while letters[end].boundary == JOINED or (
            letters[end].boundary != CUT and script in (LOWER, KANJI)
            and _broad_script(letters + end) == script
        ):
            end += 1
        cdef LatticeWord word = word_at(letters, begin, end, AS_TYPED, self.other_word, cost=0)
        if _is_kana(letters + begin):
            word.cost = TYPED_KANA_COST
        elif end == longest_end:
            return 0
        elif script == DIGIT:
            word.symbol = self.number_word
        elif script == LOWER:
            word.symbol = self.latin_word
        elif script != KANJI:
            word.symbol = self.symbol_word
        return _add_word(lattice, word)

    cdef int _look_up(self, ReadingDictionary dictionary, int32_t first_entry,
                      UnigramLattice* lattice, int32_t begin) except -1 nogil:
        """Add a span for each reading that starts at `begin`. Returns the end of the longest."""
        cdef const Letter* letters = lattice.letters
        cdef uint32_t node = ROOT
        cdef uint32_t row, first, stop
        cdef int32_t end = begin, longest_end = begin
        cdef LatticeWord word
        while end == begin or letters[end].boundary != CUT:
            node = dictionary.trie.child(node, letters[end].code)
            if node == NO_NODE:
                break
            end += 1
            row = dictionary.trie.units[node].value
            if not row or letters[end].boundary == JOINED:
                continue
            first, stop = dictionary.offsets.at(row - 1), dictionary.offsets.at(row)
            if first < stop:
                word = word_at(letters, begin, end, first_entry + first, symbol=0, cost=0)
                _add_span(lattice, word, stop - first, dictionary.priors.at(first))
                longest_end = end
        return longest_end

    cdef int _add_homophones(self, const CandidateSpan* span, int64_t max_prior,
                             vector[LatticeWord]* words) except -1 nogil:
        """The entries of a span, as far as `max_prior`. The user's are all kept."""
        cdef LatticeWord word = span.word
        cdef uint32_t first, at
        cdef void* dictionary = self.dictionary_of(word.entry, &first)
        cdef bint is_users = word.entry >= self.first_user_entry
        for at in range(first, first + span.entry_count):
            if (<ReadingDictionary>dictionary).priors.at(at) > max_prior and not is_users:
                break
            word.symbol = (<ReadingDictionary>dictionary).words.at(at)
            word.cost = (<ReadingDictionary>dictionary).costs.at(at)
            words.push_back(word)
            word.entry += 1
        return 0

    cdef int _add_katakana(self, const UnigramLattice* lattice, int32_t begin, int64_t budget,
                           vector[LatticeWord]* words) except -1 nogil:
        """The unknown words from `begin` that, with the rest of the text, are within `budget`."""
        cdef const Letter* letters = lattice.letters
        cdef int32_t end = begin
        cdef int32_t prefix_cost = 0
        cdef int32_t spelling_cost
        cdef int64_t max_cost
        cdef uint32_t state = 0
        cdef LatticeWord word
        cdef KatakanaTag tag
        while _is_kana(letters + end) and end - begin < LONGEST_UNKNOWN:
            prefix_cost += self.katakana.letter(&state, letters[end].code)
            end += 1
            if letters[end].boundary == JOINED:
                continue
            word = word_at(letters, begin, end, IN_KATAKANA, symbol=0, cost=0)
            max_cost = budget - self.katakana_prior - lattice.backward[word.resume]
            if prefix_cost > max_cost + KATAKANA_MARGIN:
                break
            spelling_cost = prefix_cost + self.katakana.end(state)
            if spelling_cost <= max_cost:
                for tag in self.katakana_tags:
                    word.symbol = tag.symbol
                    word.cost = spelling_cost + tag.cost
                    words.push_back(word)
            if letters[end].boundary == CUT:
                break
        return 0
