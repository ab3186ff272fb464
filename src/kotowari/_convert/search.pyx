"""Searches the lattice over kana, in passes that each leave the next, dearer one fewer words.

Unigrams come first, then a coarse pass with a matrix if the model has one, then a beam search with
all the models.
"""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._convert.candidates cimport IN_KATAKANA, PINNED, KanaCandidateGenerator, word_at
from kotowari._convert.coarse cimport ClassBigrams, fill, prune
from kotowari._convert.collocations cimport CollocationModel, Neighbours, place_neighbour, stem_of
from kotowari._convert.connections cimport ConnectionModel
from kotowari._convert.reading_dictionary cimport ReadingDictionary
from kotowari._convert.scorer cimport ProductModel, ProductScorer
from kotowari._convert.topics cimport TopicModel, TopicSums
from kotowari._convert.words cimport KATAKANA_SHIFT, ConvertedWord, WordTexts, is_hiragana_code
from kotowari._lattice.lattice cimport BOS_EOS, Lattice, LatticeWord, Path
from kotowari._lattice.nbest cimport PathRanking
from kotowari._lm.model cimport LanguageModel
from kotowari._lm.ngram_table cimport NAT
from kotowari._text.characters cimport SYMBOL
from kotowari._text.folding cimport CUT, Folded, Letter, source_of

from kotowari._corpus.joins import JOINS_LEFT
from kotowari._text.emoticons import is_emoticon
from kotowari._text.kana import standard_form, to_hiragana, to_katakana

cdef enum:
    SHORT_INPUT = 6  # letters, up to which the search is wide
    PARTICLE_FIRST_COST = 24 * NAT  # in a segment whose start the caller has set
    USER_BONUS = 2 * NAT  # for each kana of a user's word from its third to its sixth
    USUAL_SPELLING_COST = 8 * NAT
    USER_WORD_COST = 10 * NAT  # among the word costs of the ConnectionModel
    LONG_USER_WORD_COST = 2 * NAT  # from three kana, as for its commonest words

# How far a word's best path may trail the best of all in each pass, and the last one's beam.
cdef struct Pruning:
    int32_t unigram_margin
    int32_t coarse_margin
    int32_t margin
    uint32_t beam

_PRUNING = {"unigram_margin": 10 * NAT, "coarse_margin": 5 * NAT, "margin": 10 * NAT, "beam": 7}
cdef Pruning WIDE = Pruning(unigram_margin=16 * NAT, coarse_margin=22 * NAT, margin=0, beam=16)
cdef str STAND_IN = "ああ"  # for the reading of a word before the input


cdef bint _is_plain_hiragana(str text):
    cdef Py_UCS4 letter
    for letter in text:
        if not is_hiragana_code(letter):
            return False
    return True


cdef Folded _fold_to_hiragana(str typed):
    cdef Folded text = Folded()
    cdef int32_t at
    text.read(source_of(typed))
    for at in range(text.length):
        if is_hiragana_code(text.letters[at].code - KATAKANA_SHIFT):
            text.letters[at].code -= KATAKANA_SHIFT
    return text


cdef int _constrain(Folded text, cuts, dict pins, vector[LatticeWord]* pinned) except -1:
    """Cut `text` at `cuts` and before each pin, and turn the pins into lattice words."""
    cdef Letter* letters = text.letters
    cdef ConvertedWord pin
    cdef LatticeWord word
    cdef int32_t at
    positions = {letters[at].start_char: at for at in range(text.length + 1)}
    for cut in cuts:
        if cut in positions:
            letters[<int32_t>positions[cut]].boundary = CUT
    for start in sorted(pins):
        pin = pins[start]
        at = positions[start]
        word = word_at(letters, at, positions[pin.end], PINNED, pin.symbol, cost=0)
        word.left_id, word.right_id = pin.left_id, pin.right_id
        pinned.push_back(word)
        letters[at].boundary = CUT
    return 0


cdef class Search:
    cdef readonly LanguageModel model
    cdef readonly list dictionaries  # the user's first
    cdef KanaCandidateGenerator generator
    cdef ClassBigrams class_bigrams  # or None
    cdef ConnectionModel connections  # or None
    cdef ProductModel product
    cdef TopicModel topics
    cdef CollocationModel collocations  # or None
    cdef Pruning pruning
    cdef float entry_exponent, coarse_prior_exponent
    cdef int32_t word_penalty
    cdef const uint16_t[::1] word_tags
    cdef const uint8_t[::1] tag_joins

    def __init__(self, LanguageModel model not None, arrays, settings,
                 ReadingDictionary user_dictionary=None):
        words, ids = model.word_count, 0
        self.model = model
        self.tag_joins = arrays.get("tag_joins", "B")
        self.word_tags = arrays.get("word_tags", "H", length=words, below=len(self.tag_joins))
        if own := settings.get("connections"):
            self.connections = \
                ConnectionModel(arrays.section("connections"), own, len(self.tag_joins))
            ids = self.connections.scorer.width
        elif size := settings.get("sieve_classes"):
            self.class_bigrams = ClassBigrams(arrays, size, words)
        dictionary = ReadingDictionary(arrays.section("links"), words, ids)
        domain = None
        if arrays.has("domain_links"):
            domain = ReadingDictionary(arrays.section("domain_links"), words, ids)
        self.dictionaries = [each for each in (user_dictionary, domain, dictionary) if each]
        self.generator = \
            KanaCandidateGenerator(dictionary, domain, user_dictionary, words, arrays, settings)
        self.product = ProductModel(model, self.connections, arrays, settings)
        self.topics = TopicModel(arrays, settings)
        if exponent := settings["powers"].get("collocations"):
            self.collocations = CollocationModel(arrays.section("collocations"), exponent)
        self.pruning = settings.get("pruning", _PRUNING)
        arrays.require(
            min(self.pruning.unigram_margin, self.pruning.coarse_margin, self.pruning.margin) >= 0,
            "settings",
        )
        self.entry_exponent = settings["powers"].get("entries", 1)
        self.coarse_prior_exponent = settings["powers"].get("coarse_priors", 1)
        self.word_penalty = <short>settings.get("word_penalty", 0)

    cpdef uint8_t joins(self, uint32_t word):
        """How a word attaches to its neighbours in a segment: JOINS_LEFT and JOINS_RIGHT."""
        return self.tag_joins[self.word_tags[word]] if word < self.model.word_count else 0

    def paths(self, str typed, Py_ssize_t n, cuts=(), pins=(), bint wide=False, before=()):
        """The `n` best paths with different texts, each as its cost and its ConvertedWords.

        No word crosses an offset in `cuts`, and the words in `pins` are on every path. A `wide`
        search prunes little, for short spans. `before` are the words to the left of the input:
        their offsets do not matter, and each path's cost includes them.
        """
        cdef Py_ssize_t size = len(STAND_IN), offset = size * len(before)
        wide = wide or len(typed) <= SHORT_INPUT
        if not offset:
            return self._paths(typed, n, cuts, pins, wide, 0)
        context = [word.placed(size * at, size * at + size) for at, word in enumerate(before)]
        pins = [*context, *[word.shifted(offset) for word in pins]]
        cuts = {cut + offset for cut in cuts}
        found = self._paths(STAND_IN * len(before) + typed, n, cuts, pins, wide, offset)
        return [
            (cost, [word.shifted(-offset) for word in words[len(before):]]) for cost, words in found
        ]

    cdef list _paths(self, str typed, Py_ssize_t n, cuts, pins, bint wide, Py_ssize_t offset):
        cdef Folded text = _fold_to_hiragana(typed)
        cdef dict pin_at = {pin.start: pin for pin in pins}
        cdef vector[LatticeWord] pinned, candidates, scored
        cdef Pruning pruning = WIDE if wide else self.pruning
        if cuts or pins:
            _constrain(text, cuts, pin_at, &pinned)
            self._check_pins(pins)
        with nogil:
            self.generator.generate(text, pinned, pruning.unigram_margin, &candidates)
        if cuts:
            starts = set(cuts) - {pin.end for pin in pins}
            self._penalise_leading_particles(text.letters, starts, &candidates)

        cdef Lattice lattice = None
        cdef Path coarse_path
        if self.connections is not None or self.class_bigrams is not None:
            lattice = Lattice(
                self.class_bigrams.scorer if self.connections is None else self.connections.scorer
            )
            with nogil:
                self._score_coarsely(&candidates, &scored)
                prune(lattice, &scored, text.length, pruning.coarse_margin, &candidates,
                      &coarse_path)

        cdef WordTexts texts = self._texts_of(text.letters, candidates, pin_at)
        cdef WordTexts coarse_texts = self._texts_of(text.letters, coarse_path.words, pin_at)
        cdef ProductScorer scorer = ProductScorer(self.product, pruning.beam, pruning.margin)
        lattice = Lattice(scorer)
        with nogil:
            scorer.weigh_input(text.length - offset, text.letters[text.length - 1].script == SYMBOL)
            scorer.weigh_domain(coarse_path.words)
            self._give_texts(scorer, texts)
            scored = candidates
            self._prepare_last_pass(scorer, coarse_path.words, text.length, &scored)
            if self.collocations is not None:
                self._add_collocations(coarse_path.words, coarse_texts, text.length, &scored, texts)
            fill(lattice, scored, text.length, keep_all=n > 1)

        cdef PathRanking ranking = PathRanking(lattice, texts) if n > 1 else None
        cdef list converted = [None] * candidates.size()
        cdef Path path
        cdef LatticeWord word
        found = []
        while len(found) < n and (ranking.next(&path) if n > 1 else lattice.best(&path)):
            words = []
            for word in path.words:
                if converted[word.entry] is None:
                    converted[word.entry] = \
                        self._converted(&candidates[word.entry], text.letters, typed, pin_at)
                words.append(converted[word.entry])
            found.append((path.cost, words))
        scorer.give_back()
        return found

    cdef int _check_pins(self, pins) except -1:
        cdef size_t ids = 1 if self.connections is None else self.connections.scorer.width
        for pin in pins:
            if max(pin.tail + (pin.symbol,)) >= self.model.word_count \
                    or max(pin.left_id, pin.right_id) >= ids:
                raise IndexError("no such word")
        return 0

    cdef int _penalise_leading_particles(self, const Letter* letters, cuts,
                                         vector[LatticeWord]* words) except -1:
        """Their homophones pay too: an edge asks for a longer word, not for 二 in place of に."""
        cdef ReadingDictionary dictionary
        cdef LatticeWord* word
        cdef uint32_t at
        cdef size_t i
        leading, spans = [], set()
        for i in range(words.size()):
            word = &words[0][i]
            if word.begin and word.entry != PINNED and letters[word.begin].start_char in cuts:
                leading.append(i)
                if word.entry >= 0 and self.joins(word.symbol) & JOINS_LEFT:
                    dictionary = <ReadingDictionary>self.generator.dictionary_of(word.entry, &at)
                    if not dictionary.texts.at(at) and not dictionary.tail_of(at):
                        spans.add((word.begin, word.end))
        for i in leading:
            word = &words[0][i]
            if (word.begin, word.end) in spans or self.joins(word.symbol) & JOINS_LEFT:
                word.cost += PARTICLE_FIRST_COST
        return 0

    cdef int32_t _connect(self, LatticeWord* word) noexcept nogil:
        """Give a word its ids in the ConnectionModel, and return its word cost there."""
        cdef uint32_t at
        cdef void* dictionary
        if word.entry >= 0:
            dictionary = self.generator.dictionary_of(word.entry, &at)
            if (<ReadingDictionary>dictionary).is_connected \
                    and (<ReadingDictionary>dictionary).left_ids[at]:
                word.left_id = (<ReadingDictionary>dictionary).left_ids[at]
                word.right_id = (<ReadingDictionary>dictionary).right_ids[at]
                return (<ReadingDictionary>dictionary).word_costs.at(at)
        if not word.left_id:
            word.left_id = self.connections.left_ids[self.word_tags[word.symbol]]
            word.right_id = self.connections.right_ids[self.word_tags[word.symbol]]
        if word.entry == PINNED:
            return 0
        if word.entry >= self.generator.first_user_entry and word.end - word.begin > 2:
            return word.cost + LONG_USER_WORD_COST
        return word.cost + (USER_WORD_COST if word.entry >= 0 else self.connections.unknown_cost)

    cdef int _score_coarsely(self, const vector[LatticeWord]* words,
                             vector[LatticeWord]* scored) except -1 nogil:
        cdef LatticeWord* word
        cdef int32_t prior
        cdef uint32_t at
        cdef size_t i
        scored[0] = words[0]
        for i in range(scored.size()):
            word = &scored[0][i]
            if word.entry == BOS_EOS:
                continue
            if self.connections is None:
                word.left_id = word.right_id = self.class_bigrams.classes[word.symbol]
                word.cost += self.class_bigrams.word_costs[word.symbol]
                continue
            prior = word.cost + self.generator.katakana_prior
            if word.entry >= 0:
                prior = \
                    (<ReadingDictionary>self.generator.dictionary_of(word.entry, &at)).priors.at(at)
            word.cost = self._connect(word) + <int32_t>(self.coarse_prior_exponent * prior)
            if word.entry >= self.generator.first_user_entry:
                word.cost -= USER_BONUS * min(max(word.end - word.begin - 2, 0), 4)
        return 0

    cdef int _give_texts(self, ProductScorer scorer, WordTexts texts) except -1 nogil:
        cdef uint32_t code
        scorer.text_offsets = texts.offsets.data()
        scorer.tail_offsets = texts.tail_offsets.data()
        scorer.tail_words = texts.tail_words.data()
        if self.product.characters is not None:
            scorer.text_symbols.reserve(texts.codes.size())
            for code in texts.codes:
                scorer.text_symbols.push_back(self.product.characters.symbol_of(code))
        return 0

    cdef int _prepare_last_pass(self, ProductScorer scorer, const vector[LatticeWord]& coarse_path,
                                int32_t length, vector[LatticeWord]* words) except -1 nogil:
        """Add the costs that do not depend on the path, and number the words.

        In the last pass a word's `entry` is its index among the candidates, as words that no
        dictionary has need a text too.
        """
        cdef vector[TopicSums] sums
        cdef LatticeWord* word
        cdef float cost
        cdef size_t i
        self.topics.accumulate(coarse_path, length, &sums)
        for i in range(words.size()):
            word = &words[0][i]
            if word.entry == BOS_EOS:
                continue
            cost = self.entry_exponent * word.cost + self.word_penalty
            if self.connections is not None:
                cost += scorer.connection_exponent * self._connect(word)
            if word.entry >= self.generator.first_user_entry:
                cost -= self._user_bonus(scorer, i, word.end - word.begin)
            word.cost = <int32_t>cost + self.topics.cost(word, sums)
            word.entry = i
        return 0

    cdef int _add_collocations(self, const vector[LatticeWord]& coarse_path, WordTexts coarse_texts,
                               int32_t length, vector[LatticeWord]* words,
                               WordTexts texts) except -1 nogil:
        cdef vector[Neighbours] neighbours = vector[Neighbours](length + 1)
        cdef LatticeWord* word
        cdef size_t i
        for i in range(coarse_path.size()):
            if self._has_content(&coarse_path[i], coarse_texts, i):
                place_neighbour(&coarse_path[i], _stem(coarse_texts, i), &neighbours)
        for i in range(words.size()):
            word = &words[0][i]
            if self._has_content(word, texts, i):
                word.cost += self.collocations.cost(word, _stem(texts, i), neighbours)
        return 0

    cdef inline bint _has_content(self, const LatticeWord* word, WordTexts texts,
                                  size_t index) noexcept nogil:
        """In a phrase such as お|風呂 it is in the tail."""
        cdef bint found = not self.tag_joins[self.word_tags[word.symbol]]
        cdef uint32_t at
        for at in range(texts.tail_offsets[index], texts.tail_offsets[index + 1]):
            found |= not self.tag_joins[self.word_tags[texts.tail_words[at]]]
        return found and word.entry != BOS_EOS

    cdef int32_t _user_bonus(self, ProductScorer scorer, size_t index,
                             int32_t kana_count) noexcept nogil:
        """A long reading is seldom an accident, and the user's spelling is not odd to the user."""
        cdef int32_t bonus = USER_BONUS * min(max(kana_count - 2, 0), 4)
        cdef int32_t cost = 0
        cdef uint32_t at, state = 0
        if self.product.characters is None or kana_count < 3:
            return bonus
        for at in range(scorer.text_offsets[index], scorer.text_offsets[index + 1]):
            cost += self.product.characters.table.step(state, scorer.text_symbols[at], &state)
        cdef int32_t excess = max(cost - USUAL_SPELLING_COST, 0)
        return bonus + <int32_t>(self.product.character_exponent * excess)

    cdef WordTexts _texts_of(self, const Letter* letters, const vector[LatticeWord]& words,
                             dict pin_at):
        cdef WordTexts texts = WordTexts.__new__(WordTexts)
        cdef ConvertedWord pin
        cdef const LatticeWord* word
        cdef uint32_t code, index
        cdef int32_t at
        cdef size_t i
        cdef Py_UCS4 letter
        texts.offsets.push_back(0)
        texts.tail_offsets.push_back(0)
        for i in range(words.size()):
            word = &words[i]
            if word.entry == PINNED:
                pin = pin_at[letters[word.begin].start_char]
                for letter in pin.text:
                    texts.codes.push_back(letter)
                for code in pin.tail:
                    texts.tail_words.push_back(code)
            elif word.entry != BOS_EOS and not (word.entry >= 0 and _add_entry(
                texts, <ReadingDictionary>self.generator.dictionary_of(word.entry, &index), &index
            )):
                for at in range(word.begin, word.end):
                    code = letters[at].code
                    if word.entry == IN_KATAKANA and is_hiragana_code(code):
                        code += KATAKANA_SHIFT
                    texts.codes.push_back(code)
            texts.offsets.push_back(texts.codes.size())
            texts.tail_offsets.push_back(texts.tail_words.size())
        return texts

    cdef ConvertedWord _converted(self, const LatticeWord* word, const Letter* letters, str typed,
                                  dict pin_at):
        cdef ConvertedWord found = ConvertedWord.__new__(ConvertedWord)
        cdef ReadingDictionary dictionary
        cdef uint32_t at
        found.start, found.end = letters[word.begin].start_char, letters[word.end].start_char
        if word.entry == PINNED:
            return pin_at[found.start]
        found.symbol, found.tail = word.symbol, ()
        if word.entry >= 0:
            dictionary = <ReadingDictionary>self.generator.dictionary_of(word.entry, &at)
            found.is_listed = True
            found.text = dictionary.text_of(at, "")
            if dictionary.is_connected:
                found.tail = dictionary.tail_of(at)
                found.left_id, found.right_id = dictionary.left_ids[at], dictionary.right_ids[at]
        if not found.text:
            found.text = _as_typed(typed[found.start:found.end], word.entry == IN_KATAKANA)
        return found


cdef inline uint64_t _stem(WordTexts texts, size_t index) noexcept nogil:
    cdef const uint32_t* codes = texts.codes.data()
    return stem_of(codes + texts.offsets[index], codes + texts.offsets[index + 1])


cdef int _add_entry(WordTexts texts, ReadingDictionary dictionary, const uint32_t* entry) except -1:
    """Add its tail, and its text if that is not as typed. Returns whether it added a text."""
    cdef uint32_t at, stop
    cdef uint32_t row = dictionary.tails.at(entry[0]) if dictionary.is_connected else 0
    cdef uint32_t string = dictionary.texts.at(entry[0])
    if row:
        for at in range(dictionary.tail_offsets[row], dictionary.tail_offsets[row + 1]):
            texts.tail_words.push_back(dictionary.tail_words[at])
    if string:
        at = dictionary.strings.offsets.at(string)
        stop = dictionary.strings.offsets.at(string + 1)
        texts.add_utf8(&dictionary.strings.utf8[at], stop - at)
    return string != 0


cdef str _as_typed(str typed, bint in_katakana):
    if not in_katakana and _is_plain_hiragana(typed) or is_emoticon(typed):
        return typed
    return (to_katakana if in_katakana else to_hiragana)(standard_form(typed))
