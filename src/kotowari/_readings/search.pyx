"""The lattice of readings. It has its own words, which may cross tokens: お|巡り|さん.

Most of a text is kana, so the lattice is built only over each span in which options overlap or
touch. Call `start`, and then for each `next_span` give the options their costs and `find_best`.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport MatrixScorer, lattice_word
from kotowari._readings.notation cimport NotationData
from kotowari._readings.text cimport INFLECTED_VERB, NO_SURE_INFLECTION, TokenContext, is_latin
from kotowari._text.characters cimport HIRAGANA, KANJI, LOWER, NUMERAL, SYMBOL, UPPER
from kotowari._text.folding cimport CUT, JOINED, Letter

from kotowari._readings.notation_kinds import NotationKind

cdef enum:
    FIRST_HIRAGANA = 0x3040
    WELL_ATTESTED = 0x3F  # as evidence: any dictionary but those of names and of kanji
    LOOK_AHEAD = 48  # letters
    LONGEST_SPAN = 256  # letters, past which a span ends wherever no option crosses
    CERTAIN_COST = -(1 << 19)  # outweighs all of an option's features

cdef int COUNTED = NotationKind.COUNTED, CERTAIN = NotationKind.CERTAIN
cdef int PROBABLE = NotationKind.PROBABLE

CONNECTIONS = CONNECTION_IDS


cdef inline Option _option(int32_t begin, int32_t end, uint8_t role) noexcept nogil:
    cdef Option option
    memset(&option, 0, sizeof(option))
    option.begin, option.end = begin, end
    option.profile.role = role
    option.profile.left_id = option.profile.right_id = role * ORIGINS
    return option


cdef inline bint _is_stem(const Option* option, const TokenContext* token) noexcept nogil:
    if not token.stem_end <= option.end < token.end:
        return False
    if token.tag.inflection == INFLECTED_VERB:
        return option.profile.role == VERB or option.profile.role == VOWEL_VERB
    return option.profile.role == ADJECTIVE


cdef class ReadingSearch:
    """The scratch memory of one call. `connection_costs` is a square matrix of int16."""

    def __init__(self, ReaderTables tables not None, tags, connection_costs):
        self.words = tables.words
        self.raw_profiles = tables.raw_profiles
        self.followers = tables.followers
        self.text = ReaderText(tables.normaliser, tags)
        self.notations = NotationFinder()
        self.lattice = Lattice(MatrixScorer(connection_costs, CONNECTION_IDS))

    cdef int start(self, Doc doc, bint may_wait=False) except -1 nogil:
        """Returns whether it has started. If it `may_wait`, it never asks the rules itself."""
        cdef NotationData notation
        cdef Option option
        cdef bint is_certain
        self.text.read(doc)
        self.begin = self.end = self.settled_end = self.rule_end = 0
        if not self.notations.find(self.text.unnormalised.data(), self.text.length, may_wait):
            return False
        self.by_rule.clear()
        self.next_by_rule = 0
        self.next_token = 1
        for notation in self.notations.found:
            if notation.kind == PROBABLE:
                is_certain = self._stands_alone(doc, notation.begin, notation.end)
                notation.kind = CERTAIN if is_certain else COUNTED
            option = _option(notation.begin, notation.end, FIRST_RULE + notation.kind)
            if notation.kind == CERTAIN:
                option = _option(notation.begin, notation.end, FIRST_RULE + COUNTED)
                option.cost = CERTAIN_COST
            option.reading = <const uint8_t*>self.notations.readings.data() + notation.reading
            option.reading_size = notation.reading_size
            self.by_rule.push_back(option)
        return True

    cdef int _stands_alone(self, Doc doc, int32_t begin, int32_t end) except -1 nogil:
        """Whether these letters are whole tokens, and no known token or longer word has them."""
        if begin < 0 or end > self.text.length:
            return False
        cdef const TokenContext* first = &self.text.tokens[self.text.token_at[begin]]
        cdef const TokenContext* last = &self.text.tokens[self.text.token_at[end - 1]]
        # The tagger may take the end of 三十分です for a form of the adjective 十分だ.
        cdef bint starts_in_number = self.text.letters[last.begin].script == NUMERAL
        if first.begin != begin or end != (last.stem_end if starts_in_number else last.end):
            return False
        if first == last and doc.tokens[self.text.token_at[begin] - 1].entry != UNKNOWN:
            return False
        self.words.find(self.text.letters, begin, end - begin + 1, &self.found)
        for word in self.found:
            if word.end > end:
                return False
        return True

    cdef int next_span(self) except -1 nogil:
        """Returns whether there is one."""
        cdef int32_t at = self.end, reach = self.end
        cdef size_t first, i
        cdef bint is_read
        self.options.clear()
        self._look_ahead()
        while at < self.text.length:
            if at == reach and not self.options.empty() and at - self.begin > LONGEST_SPAN:
                break
            first = self.options.size()
            self._add_options(at)
            is_read = False
            for i in range(first, self.options.size()):
                is_read |= self.options[i].profile.role != AS_WRITTEN
            if at >= reach and not is_read:
                self.options.resize(first)
                if first:
                    break
            else:
                if not first:
                    self.begin = at
                for i in range(first, self.options.size()):
                    reach = max(reach, self.options[i].end)
            at += 1
        self.end = at
        return not self.options.empty()

    cdef void _look_ahead(self) noexcept nogil:
        """The word list is far larger than the cache, so ask for several tokens' words at once."""
        cdef const TokenContext* token
        while self.next_token + 1 < self.text.tokens.size():
            token = &self.text.tokens[self.next_token]
            if token.begin > self.end + LOOK_AHEAD:
                break
            if token.stem_end > token.begin:
                self.words.load_soon(self.text.letters + token.begin, token.stem_end - token.begin)
            self.next_token += 1

    cdef bint _may_divide(self, int32_t at) noexcept nogil:
        """A Latin word is whole, unless capitals show its parts, as in AppleMusic."""
        cdef const Letter* letter = self.text.letters + at
        if letter.boundary == JOINED:
            return False
        if letter.boundary == CUT or not (is_latin(letter) and is_latin(letter - 1)):
            return True
        return letter.script == UPPER and (letter - 1).script == LOWER

    cdef int _add_options(self, int32_t at) except -1 nogil:
        """Every span has a path, as a token that is not settled has options at each letter."""
        cdef const Letter* letters = self.text.letters
        cdef int32_t end = at + 1
        cdef size_t first = self.options.size(), first_listed, i
        cdef const TokenContext* token = &self.text.tokens[self.text.token_at[at]]
        cdef bint is_notation = False
        if at < self.settled_end or not self._may_divide(at):
            return 0
        while self.next_by_rule < self.by_rule.size() \
                and self.by_rule[self.next_by_rule].begin < at:
            self.next_by_rule += 1
        if not token.has_own_reading:
            for i in range(self.next_by_rule, self.by_rule.size()):
                if self.by_rule[i].begin > at:
                    break
                if self._may_take(&self.by_rule[i]):
                    self.options.push_back(self.by_rule[i])
                    self.rule_end = max(self.rule_end, self.by_rule[i].end)
                    is_notation = True
            if at == token.begin and self._may_settle(token):
                first_listed = self.options.size()
                self._add_listed(at, token.stem_end - at)
                self._keep_stems(token, first_listed)
                if self._settle(token, first):
                    return 0
                self.options.resize(first_listed)
            if at == token.begin or letters[at].script != HIRAGANA:
                first_listed = self.options.size()
                self._add_listed(at, 1)
                if at == token.begin:
                    self._keep_stems(token, first_listed)
        if is_notation and letters[at].script != NUMERAL and letters[at].script != KANJI:
            return 0
        while not self._may_divide(end):
            end += 1
        # Kana may always stand for themselves. Other letters do only if nothing else reads them.
        if letters[at].script not in (HIRAGANA, SYMBOL):
            for i in range(first, self.options.size()):
                if self.options[i].end == end:
                    return 0
        self.options.push_back(_option(at, end, AS_WRITTEN))
        return 0

    cdef int _add_listed(self, int32_t at, int32_t shortest) except -1 nogil:
        cdef const Profile* profiles = <const Profile*>&self.raw_profiles[0]
        cdef uint32_t following
        cdef Homograph word
        self.words.find(self.text.letters, at, shortest, &self.found)
        for word in self.found:
            following = self.text.letters[word.end].code - FIRST_HIRAGANA
            following *= following < KANA_ROW
            if self.followers[profiles[word.profile].followers * KANA_ROW + following] \
                    and self._may_divide(word.end):
                self.options.push_back(Option(
                    begin=at, end=word.end, profile=profiles[word.profile], reading=word.reading,
                    reading_size=word.reading_size, cost=0,
                ))
        return 0

    cdef int _keep_stems(self, const TokenContext* token, size_t first) except -1 nogil:
        """回そう is no noun 回 with そう after it, if the list has the verb that the tagger saw."""
        cdef bint has_stem = False
        cdef size_t i, kept = first
        if token.tag.inflection == NO_SURE_INFLECTION:
            return 0
        for i in range(first, self.options.size()):
            has_stem |= _is_stem(&self.options[i], token)
        if not has_stem:
            return 0
        for i in range(first, self.options.size()):
            if self.options[i].end > token.end or _is_stem(&self.options[i], token):
                self.options[kept] = self.options[i]
                kept += 1
        self.options.resize(kept)
        return 0

    cdef bint _may_settle(self, const TokenContext* token) noexcept nogil:
        return token.stem_end - token.begin > 1 and not token.begin < self.rule_end < token.stem_end

    cdef int _settle(self, const TokenContext* token, size_t first) except -1 nogil:
        """A token that a well-attested word covers is not read in parts. That spares most options.

        `first` is the token's first option. Returns whether the token was settled.
        """
        cdef bint is_covered = False
        cdef size_t i, kept = first
        for i in range(first, self.options.size()):
            if self.options[i].cost == CERTAIN_COST:
                return False
            is_covered |= token.stem_end <= self.options[i].end <= token.end \
                and (self.options[i].profile.evidence & WELL_ATTESTED) != 0
        if not is_covered:
            return False
        for i in range(first, self.options.size()):
            if self.options[i].end >= token.stem_end:
                self.options[kept] = self.options[i]
                kept += 1
        self.options.resize(kept)
        self.settled_end = token.stem_end
        return True

    cdef bint _may_take(self, const Option* by_rule) noexcept nogil:
        cdef int32_t at
        for at in range(by_rule.begin + 1, min(by_rule.end, self.text.length)):
            if self.text.tokens[self.text.token_at[at]].has_own_reading:
                return False
        return by_rule.end <= self.text.length and self._may_divide(by_rule.end)

    cdef int find_best(self) except -1 nogil:
        """Fill `path` with the cheapest options that cover the span."""
        return self.find_best_of(self.options.data(), self.options.size(), self.begin, self.end)

    cdef int find_best_of(self, const Option* options, size_t count, int32_t begin,
                          int32_t end) except -1 nogil:
        """The same for an earlier span."""
        cdef const Option* option
        cdef LatticeWord word
        cdef size_t i
        self.lattice.begin(end - begin, False)
        self.starting.clear()
        for i in range(count):
            option = &options[i]
            word = lattice_word(begin=option.begin - begin, end=option.end - begin,
                                resume=option.end - begin, entry=i, tag=0)
            word.cost = option.cost
            word.left_id, word.right_id = option.profile.left_id, option.profile.right_id
            self.starting.push_back(word)
            if i + 1 == count or option[1].begin != option.begin:
                self.lattice.extend(self.starting.data(), self.starting.size())
                self.starting.clear()
        self.lattice.finish()
        return self.lattice.best(&self.path)


cdef class ReaderTables:
    """The word list, with what its profiles point to."""

    def __init__(self, arrays):
        self.normaliser = Normaliser(arrays.section("variants"))
        self.followers = arrays.get("followers", "B")
        self.raw_profiles = arrays.get("profiles", "B")
        cdef size_t at, count = self.raw_profiles.shape[0] // sizeof(Profile)
        cdef const Profile* profiles = <const Profile*>&self.raw_profiles[0]
        cdef bint is_sound = True
        self.words = WordList(arrays.section("words"), count)
        if arrays.untrusted:
            for at in range(count):
                is_sound &= max(profiles[at].left_id, profiles[at].right_id) < CONNECTION_IDS
                is_sound &= profiles[at].role < ROLE_LIMIT
                is_sound &= profiles[at].followers < self.followers.shape[0] // KANA_ROW
        arrays.require(is_sound, "profiles")
