"""The words that may begin at a position: the lexicon's, and unknown ones by character type."""

from kotowari._doc.doc cimport STRETCHED, UNKNOWN
from kotowari._lattice.lattice cimport bos_eos_at, lattice_word
from kotowari._lexicon.lexicon cimport first_entry, is_common, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._text.characters cimport (
    DIGIT, HIRAGANA, KANJI, KATAKANA, LOWER, NEWLINE, NUMERAL, SPACE, SYMBOL, UPPER,
)
from kotowari._text.folding cimport CUT, FREE, JOINED, Folded, source_of

cdef enum:
    SHAPE_COUNT = SCRIPT_LIMIT * SCRIPT_LIMIT
    MAX_STRETCHES = 2  # places in one word
    MAX_LENGTHENING = 16  # letters in one place
    ENDS_IN_RUN = 6  # ends tried for an unknown word inside a run of one script
    ENDS_PAST_RUN = 2
    LONGEST_RUN = 64  # beyond which the end of a run is not looked for
    LONGEST_STEM = 8  # of a new word in katakana that inflects

SHAPES = SHAPE_COUNT
SCRIPTS = SCRIPT_LIMIT

# For each hiragana from ぁ, its vowel: 0 to 4 for a i u e o, and 5 for none.
cdef const char* VOWELS = (
    b"0011223344" b"0011223344" b"0011223344" b"00115223344" b"01234" b"000111222333444"
    b"01234" b"002244" b"01234" b"001345" b"200"
)
cdef enum:
    SMALL_A = 0x3041
    LONG_MARK = 0x30FC
    NO_VOWEL = 5


cdef inline int _vowel(uint32_t code) noexcept nogil:
    return VOWELS[code - SMALL_A] - c"0" if SMALL_A <= code <= 0x3096 else NO_VOWEL


cdef bint is_lengthening(const Letter* letter) noexcept nogil:
    """Whether a letter may only lengthen the one before, as in すごーい, ですぅ and 長〜い."""
    if letter.code == LONG_MARK or letter.code == c"~":
        # After a kanji it must be inside the word: 東京〜大阪 is a range.
        return (letter - 1).script == HIRAGANA or (letter - 1).script == KANJI and (
            letter[1].script == HIRAGANA or letter[1].code == letter.code
        )
    return SMALL_A <= letter.code <= SMALL_A + 8 \
        and letter.code == SMALL_A + 2 * <uint32_t>_vowel((letter - 1).code)


cdef int _walk(Lexicon lexicon, const Letter* letters, int32_t at, uint32_t node,
               int stretches, vector[Match]* matches) except -1 nogil:
    """Go on from `node`, which the letters before `at` have led to."""
    while True:
        if lexicon.trie.units[node].value and letters[at].boundary != JOINED:
            matches.push_back(Match(end=at, node=node, flags=STRETCHED if stretches else 0))
        if letters[at].boundary == CUT or letters[at].script == NEWLINE:
            return 0
        if stretches < MAX_STRETCHES and is_lengthening(&letters[at]):
            _walk_stretched(lexicon, letters, at, node, stretches + 1, matches)
        node = lexicon.trie.child(node, letters[at].code)
        if node == NO_NODE:
            return 0
        at += 1


cdef int _walk_stretched(Lexicon lexicon, const Letter* letters, int32_t at, uint32_t node,
                         int stretches, vector[Match]* matches) except -1 nogil:
    """Read the lengthening at `at` as the vowel that they stand for, then as nothing."""
    cdef int vowel = _vowel(letters[at - 1].code)
    cdef int32_t after = at + 1
    cdef uint32_t spelled
    while after - at < MAX_LENGTHENING and letters[after].boundary != CUT and (
        letters[after].code == letters[at].code or letters[after].code == LONG_MARK
    ):
        after += 1
    if vowel < NO_VOWEL:
        # Long e and o are mostly written with い and う.
        spelled = lexicon.trie.child(node, SMALL_A + 1 + 2 * (vowel if vowel < 3 else vowel - 2))
        if spelled != NO_NODE:
            _walk(lexicon, letters, after, spelled, stretches, matches)
    return _walk(lexicon, letters, after, node, stretches, matches)


cdef int find_matches(Lexicon lexicon, const Letter* letters, int32_t begin,
                      vector[Match]* matches) except -1 nogil:
    cdef uint32_t node = lexicon.trie.child(ROOT, letters[begin].code)
    matches.clear()
    return 0 if node == NO_NODE else _walk(lexicon, letters, begin + 1, node, 0, matches)


cdef int generate_pinned(int32_t begin, GeneratedWords* found) except -1 nogil:
    """Returns whether any pinned word begins here."""
    cdef size_t at = 0, stop = found.pinned.size(), middle
    while at < stop:
        middle = (at + stop) // 2
        if found.pinned[middle].begin < begin:
            at = middle + 1
        else:
            stop = middle
    while at < found.pinned.size() and found.pinned[at].begin == begin:
        found.words.push_back(found.pinned[at])
        at += 1
    return at > stop


cdef inline bint _continues_run(const Letter* start, const Letter* letter) noexcept nogil:
    cdef uint8_t first = start.script, script = letter.script
    if first == SYMBOL:
        return letter.code == start.code or letter.boundary == JOINED
    if first == LOWER or first == UPPER:
        return script == LOWER or script == UPPER
    if first == NUMERAL:
        return script == NUMERAL or script == KANJI or script == DIGIT
    return script == first or (script == NUMERAL and (first == KANJI or first == DIGIT))


cdef inline LatticeWord _word(const Letter* letters, int32_t begin, int32_t end, int32_t entry,
                              uint16_t tag, uint16_t flags) noexcept nogil:
    cdef LatticeWord word = lattice_word(
        begin=begin, end=end, resume=end + (letters[end].script == SPACE), entry=entry, tag=tag
    )
    word.flags = flags
    return word


cdef inline int32_t _boundary_score(const Letter* letters, int32_t at,
                                    const GeneratedWords* found) noexcept nogil:
    if not found.boundary_scores or letters[at].boundary != FREE \
            or min(letters[at - 1].script, letters[at].script) <= NEWLINE:
        return 0
    return found.boundary_scores[at]


def vowel_of(str letter):
    """The vowel that a hiragana ends in, or an empty string."""
    cdef int vowel = _vowel(ord(letter))
    return chr(SMALL_A + 1 + 2 * vowel) if vowel < NO_VOWEL else ""


def shape(str spelling):
    """The number that stands for the scripts of a word's first and last letters."""
    cdef Folded folded = Folded()
    folded.read(source_of(spelling))
    return shape_of(folded.letters, 0, folded.length)


cdef class CandidateGenerator:
    """`arrays` lists the tags that an unknown word of each shape may have.

    It may also list those of a katakana stem with each ending, as in バズった and エモい.
    """

    def __init__(self, Lexicon lexicon not None, arrays):
        self.lexicon = lexicon
        self.shape_tags = arrays.get("tags", "H", below=len(lexicon.tags))
        self.shape_offsets = arrays.offsets("offsets", into=len(self.shape_tags))
        arrays.require(len(self.shape_offsets) > SHAPES, "offsets")
        if len(self.shape_offsets) > SHAPES + 1:
            self.endings = Trie(arrays.section("endings"))
        # A word may always fall back on the shape of its first letter alone.
        cdef int shape
        for shape in range(0, SHAPES, SCRIPTS + 1):
            arrays.require(self.shape_offsets[shape] < self.shape_offsets[shape + 1], "offsets")

    cdef int generate(self, const Letter* letters, int32_t begin,
                      GeneratedWords* found) except -1 nogil:
        """Some word is always generated, so every text has a path."""
        cdef uint32_t value, entry
        cdef Match match
        found.words.clear()
        if letters[begin].script == NEWLINE:
            found.words.push_back(bos_eos_at(begin))
            return 0
        if not found.pinned.empty() and generate_pinned(begin, found):
            return 0
        find_matches(self.lexicon, letters, begin, &found.matches)
        for match in found.matches:
            value = self.lexicon.trie.units[match.node].value
            for entry in range(first_entry(value), stop_entry(value)):
                if not (found.hidden and found.hidden[entry]):
                    found.words.push_back(_word(
                        letters, begin, match.end, entry, self.lexicon.entry_tags[entry],
                        match.flags,
                    ))

        cdef uint8_t script = letters[begin].script
        if script == KATAKANA != letters[begin - 1].script and self.endings is not None:
            self._add_inflected(letters, begin, found)
        cdef bint has_long_words = script in (KATAKANA, LOWER, UPPER, DIGIT)
        cdef bint in_run = True, run_ends
        cdef int32_t end = begin, tried = 0, tried_past_run = 0
        # How far the boundary scores go against a word from `begin`, not counting its end.
        cdef int32_t score, penalty = max(0, -_boundary_score(letters, begin, found))
        while tried_past_run < ENDS_PAST_RUN:
            in_run = in_run and _continues_run(letters + begin, letters + end)
            # Symbols stand inside only such words as 1/3, e-mail and ティ・ティ.
            if tried and not in_run and not has_long_words \
                    and (script == SYMBOL or letters[end].script == SYMBOL):
                break
            end += 1
            if tried and end - begin > LONGEST_RUN:
                break
            if letters[end].boundary == JOINED:
                continue
            run_ends = letters[end].boundary == CUT \
                or not _continues_run(letters + begin, letters + end)
            score = _boundary_score(letters, end, found)
            if found.words.empty():
                self._add_unknown(letters, begin, end, True, found)
            elif end == begin + 1 and script in (HIRAGANA, KATAKANA):
                pass  # one kana is hardly ever a new word
            elif (tried < ENDS_IN_RUN or (in_run and run_ends)) \
                    and penalty + max(0, -score) <= found.margin_limit:
                self._add_unknown(letters, begin, end, False, found)
            penalty += max(0, score)
            tried += 1
            tried_past_run += not in_run
            if letters[end].boundary == CUT or letters[end].script <= NEWLINE \
                    or penalty > found.margin_limit \
                    or (tried >= ENDS_IN_RUN and not has_long_words):
                break
        return 0

    cdef int _add_inflected(self, const Letter* letters, int32_t begin,
                            GeneratedWords* found) except -1 nogil:
        """Add the run of katakana at `begin` with each ending that makes no known word."""
        cdef uint32_t row, at, entry, node = ROOT
        cdef int32_t end = begin + 1
        cdef Match match
        while letters[end].script == KATAKANA and letters[end].boundary != CUT:
            end += 1
        if not 1 < end - begin <= LONGEST_STEM:
            return 0
        while letters[end].boundary != CUT:
            node = self.endings.child(node, letters[end].code)
            if node == NO_NODE:
                break
            end += 1
            row = self.endings.units[node].value
            if not 0 < row < self.shape_offsets.shape[0] - 1 or letters[end].boundary == JOINED:
                continue
            for match in found.matches:
                entry = first_entry(self.lexicon.trie.units[match.node].value)
                if match.end == end and not (found.hidden and found.hidden[entry]):
                    break
            else:
                for at in range(self.shape_offsets[row], self.shape_offsets[row + 1]):
                    found.words.push_back(
                        _word(letters, begin, end, UNKNOWN, self.shape_tags[at], 0)
                    )
        return 0

    cdef int _add_unknown(self, const Letter* letters, int32_t begin, int32_t end,
                          bint is_needed, GeneratedWords* found) except -1 nogil:
        """Add the span with each tag of its shape that the lexicon does not already give it."""
        cdef uint32_t shape = shape_of(letters, begin, end), value = 0, at, entry
        cdef Match match
        for match in found.matches:
            if match.end != end:
                continue
            entry = first_entry(self.lexicon.trie.units[match.node].value)
            if not match.flags:
                value = self.lexicon.trie.units[match.node].value
            elif end - begin > 2 and not (found.hidden and found.hidden[entry]):
                return 0  # a known word, lengthened: corpora have too few to learn from
        if is_common(value):
            return 0
        if is_needed and self.shape_offsets[shape] == self.shape_offsets[shape + 1]:
            shape = shape_of(letters, begin, begin + 1)
        for at in range(self.shape_offsets[shape], self.shape_offsets[shape + 1]):
            for entry in range(first_entry(value), stop_entry(value)):
                if self.lexicon.entry_tags[entry] == self.shape_tags[at] \
                        and not (found.hidden and found.hidden[entry]):
                    break
            else:
                found.words.push_back(_word(letters, begin, end, UNKNOWN, self.shape_tags[at], 0))
        return 0
