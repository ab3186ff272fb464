"""Any tagger, with users' words on top.

A text that has none of them is analysed as usual. Otherwise that first analysis says which matches
are words, and a second search with those fixed tags their neighbours to suit.
"""

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport (
    NAME_CLASSES, NO_NAME, STARTS_SENTENCE, UNKNOWN, Doc, FeatureDecoder, NameClass,
)
from kotowari._lattice.lattice cimport LatticeWord, lattice_word
from kotowari._lattice.nbest cimport PathSignature
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._lexicon.trie cimport NO_NODE, ROOT, Trie
from kotowari._tagging.words.items cimport look_up, lower
from kotowari._text.characters cimport HIRAGANA, KATAKANA, LOWER, NEWLINE, SPACE, SYMBOL, composed
from kotowari._text.folding cimport CUT, JOINED, Folded, Letter, source_of

import warnings

from kotowari._errors import KotowariWarning, UsageError
from kotowari._formats.mecab import split_features
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Arrays
from kotowari._text.kana import standard_form, to_hiragana

cdef enum:
    FIRST_ENTRY = 1 << 24  # beyond any lexicon's
    NO_TAG = -1
    LONG_MATCH = 4  # letters: a match this long is no accident
    MAX_ENTRIES = 1 << 23
    MAX_ENTRIES_PER_SPELLING = 255
    VOICED_MARK = 0x3099
    SEMI_VOICED_MARK = 0x309A

# Flags of a boundary.
cdef enum:
    ENDS_MATCH = 1
    BEGINS_MATCH = 2

ANY_TAG = NO_TAG
MAX_WORD_CHARS = 1000


cdef str _spelling(Folded folded, str form):
    """`form`, folded and in lower case."""
    cdef vector[uint32_t] codes
    cdef int32_t at
    folded.read(source_of(form))
    codes.reserve(folded.length + 1)
    for at in range(folded.length):
        codes.push_back(lower(folded.letters[at].code))
    key = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, codes.data(), codes.size())
    return form if key == form else key  # one string, to save memory


cdef dict _by_spelling(entries):
    """Each value is a list of entries; or a lone entry, since most are, to save memory."""
    cdef Folded folded = Folded()
    cdef dict groups = {}
    for entry in entries:
        if not (key := _spelling(folded, entry.form)):
            continue
        earlier = groups.get(key)
        if earlier is None:
            groups[key] = entry
        elif isinstance(earlier, list):
            earlier.append(entry)
        else:
            groups[key] = [earlier, entry]
    return groups


cdef list _fewer(list same):
    """Of too many entries with one spelling, the last with each tag: no other is ever chosen."""
    same = [*{entry.tag: entry for entry in same}.values()]
    if len(same) > MAX_ENTRIES_PER_SPELLING:
        message = f"kept only {MAX_ENTRIES_PER_SPELLING} tags of {same[0].form[:40]!r}"
        warnings.warn(message, KotowariWarning)
    return same[:MAX_ENTRIES_PER_SPELLING]


cdef inline bint _is_voicing_mark(const Letter* letter) noexcept nogil:
    """Whether it may voice the letter before. One that begins a word of its own does not."""
    return letter.code in (VOICED_MARK, SEMI_VOICED_MARK) and letter.boundary != CUT


cdef inline uint32_t _next_code(const Letter* letters, int32_t* at) noexcept nogil:
    """Read one letter of a spelling. An imported dictionary's text keeps voicing marks apart."""
    cdef uint32_t code = lower(letters[at[0]].code)
    at[0] += 1
    if _is_voicing_mark(&letters[at[0]]) and composed(code, letters[at[0]].code):
        code = composed(code, letters[at[0]].code)
        at[0] += 1
    return code


@cython.final
cdef class _UserDecoder(FeatureDecoder):
    cdef FeatureDecoder inner
    cdef list entries
    cdef vector[bint] has_reading  # by entry
    cdef vector[uint8_t] name_classes  # by entry
    # The last entries stand for pieces of themselves, which are made on demand to save memory.
    cdef vector[int32_t] piece_numbers

    cdef object _entry(self, Doc doc, Py_ssize_t index):
        cdef Py_ssize_t at = doc.tokens[index].entry - FIRST_ENTRY
        cdef Py_ssize_t among_pieces = at - len(self.entries) + self.piece_numbers.size()
        if among_pieces < 0:
            return self.entries[at]
        return self.entries[at].piece(self.piece_numbers[among_pieces])

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.lemma(doc, index)
        entry = self._entry(doc, index)
        return entry.lemma or standard_form(entry.form)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.reading(doc, index)
        entry = self._entry(doc, index)
        return to_hiragana(standard_form(entry.reading)) or self.guess_reading(entry.form)

    cdef bint has_given_reading(self, Doc doc, Py_ssize_t index) noexcept nogil:
        cdef int32_t entry = doc.tokens[index].entry
        return entry >= FIRST_ENTRY and self.has_reading[entry - FIRST_ENTRY]

    cdef NameClass name_class(self, Doc doc, Py_ssize_t index) noexcept nogil:
        cdef int32_t entry = doc.tokens[index].entry
        return <NameClass>self.name_classes[entry - FIRST_ENTRY] if entry >= FIRST_ENTRY \
            else NO_NAME

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.features(doc, index)
        if line := self._entry(doc, index).features:
            return tuple(split_features(line))
        return FeatureDecoder.features(self, doc, index)

    cdef str feature_line(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.feature_line(doc, index)
        entry = self._entry(doc, index)
        return entry.features or FeatureDecoder.feature_line(self, doc, index)

    cdef uint64_t cache_key(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.cache_key(doc, index)
        return FeatureDecoder.cache_key(self, doc, index)

    def has_own_columns(self):
        return self.inner.has_own_columns()

    def columns_for(self, tag, str lemma, str reading):
        return self.inner.columns_for(tag, lemma, reading)

    def guess_reading(self, str text):
        return self.inner.guess_reading(text)


@cython.final
cdef class UserTagger(Tagger):
    """Each of `entries` is a UserEntry.

    In a language without spaces, an unknown word with ANY_TAG gets one of `noun_tags`.
    A match is a LatticeWord whose `entry` is the number of a spelling. The pieces of a word that
    the user has cut are spellings too, which the trie does not have.
    """

    cdef Tagger inner
    cdef Lexicon lexicon
    cdef Trie trie  # to the number of a spelling, plus 1
    cdef vector[uint32_t] offsets  # by spelling: its first entry
    cdef vector[uint32_t] first_pieces  # by spelling in the trie: the spelling of its first piece
    cdef vector[int32_t] lengths  # by spelling
    cdef vector[int32_t] tags  # by entry
    cdef vector[uint8_t] has_reading_or_lemma  # by entry
    cdef vector[int32_t] stand_ins  # by tag: a rare entry of the lexicon, to take a word's place
    cdef vector[int32_t] as_noun  # by tag

    def __init__(self, Tagger inner not None, Lexicon lexicon not None, entries, noun_tags):
        cdef _UserDecoder decoder = _UserDecoder(inner.decoder.tags)
        cdef Folded folded = Folded()
        cdef dict values
        cdef list same, ordered = [], cut = []
        cdef size_t piece_count = 0
        cdef Py_ssize_t at
        if len(entries) >= MAX_ENTRIES:
            raise UsageError(f"user dictionaries can have {MAX_ENTRIES:,} forms in all")
        for entry in entries:
            if not NO_TAG <= entry.tag < len(lexicon.tags):
                raise IndexError("no such tag")
            if not 0 <= entry.name_class < NAME_CLASSES:
                raise IndexError("no such class of name")
        self.offsets.push_back(0)
        values = _by_spelling(entries)
        for key, group in values.items():
            same = group if isinstance(group, list) else [group]
            values[key] = self.offsets.size()
            ordered += same if len(same) <= MAX_ENTRIES_PER_SPELLING else _fewer(same)
            self.offsets.push_back(len(ordered))
            self.lengths.push_back(len(key))
            self.first_pieces.push_back(len(values) + piece_count)
            for entry in reversed(same):
                if entry.pieces:
                    cut.append(entry)
                    piece_count += len(entry.pieces.split())
                    break
        self.first_pieces.push_back(len(values) + piece_count)
        for entry in ordered:
            self.tags.push_back(entry.tag)
            self.has_reading_or_lemma.push_back(bool(entry.reading or entry.lemma))
            decoder.has_reading.push_back(bool(entry.reading))
        for entry in cut:
            for at, piece in enumerate(entry.pieces.split()):
                ordered.append(entry)
                decoder.piece_numbers.push_back(at)
                self.offsets.push_back(len(ordered))
                self.lengths.push_back(len(_spelling(folded, piece)))
                self.tags.push_back(entry.tag)
                self.has_reading_or_lemma.push_back(bool(entry.piece_readings))
                decoder.has_reading.push_back(bool(entry.piece_readings))
        decoder.inner = inner.decoder
        decoder.open_reader = inner.decoder.open_reader
        decoder.entries = ordered
        decoder.name_classes = [entry.name_class for entry in ordered]
        self.decoder = decoder
        self.trie = Trie(Arrays(pack_trie(values)))
        self.inner = inner
        self.lexicon = lexicon
        self.spaced = inner.spaced
        self.score_per_cost = inner.score_per_cost
        self.stand_ins.assign(<size_t>len(lexicon.tags), UNKNOWN)
        for at in range(len(lexicon)):
            self.stand_ins[lexicon.entry_tags[at]] = at
        self.as_noun = [
            tag if self.spaced or not noun_tags or tag in noun_tags else noun_tags[0]
            for tag in range(len(lexicon.tags))
        ]

    cdef Workspace workspace(self):
        return self.inner.workspace()

    cdef PathSignature path_signature(self):
        return self.inner.path_signature()

    cdef int _search(self, Workspace space, size_t wanted) except -1 nogil:
        cdef vector[LatticeWord] matches
        cdef vector[Letter] untouched
        cdef size_t at
        space.user_words.clear()
        space.generated.pinned.clear()
        self._find(space.text.letters, space.text.length, &matches)
        if matches.empty():
            return self.inner._search(space, wanted)
        untouched = space.text.padded
        self.inner._search(space, 1)
        self._choose(space, matches)
        if space.user_words.empty() and wanted == 1:
            return 0
        for at in range(untouched.size()):
            space.text.padded[at] = untouched[at]
        matches = space.user_words
        space.user_words.clear()
        for at in range(matches.size()):
            self._cut(space.text.letters, matches[at], &space.user_words)
        for at in range(space.user_words.size()):
            self._pin(space, space.user_words[at])
        self.inner._search(space, wanted)
        return self._assign_entries(space)

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        self.inner.to_tokens(space)
        return self._assign_entries(space)

    cdef int _find(self, const Letter* letters, int32_t length,
                   vector[LatticeWord]* matches) except -1 nogil:
        """Every match: from the left, and at one place from the shortest. None crosses a CUT."""
        cdef int32_t begin, end
        cdef uint32_t node, value
        for begin in range(length):
            if letters[begin].boundary == JOINED:
                continue
            node = ROOT
            end = begin
            while end == begin or letters[end].boundary != CUT:
                node = self.trie.child(node, _next_code(letters, &end))
                if node == NO_NODE:
                    break
                value = self.trie.units[node].value
                if value and letters[end].boundary != JOINED:
                    matches.push_back(
                        lattice_word(begin=begin, end=end, resume=end, entry=value - 1, tag=0)
                    )
        return 0

    cdef int _choose(self, Workspace space, const vector[LatticeWord]& matches) except -1 nogil:
        """The leftmost and longest matches that break no word of the first analysis."""
        cdef vector[int32_t] token_at  # by boundary: the token that it is inside, or -1
        cdef vector[int32_t] unknown_before = vector[int32_t](1)  # by boundary: so many tokens
        cdef vector[uint8_t] flags  # by boundary
        cdef const LatticeWord* token
        cdef size_t i
        cdef int32_t at, side
        cdef bint covers_unknown
        token_at.assign(<size_t>space.text.length + 1, -1)
        flags.assign(<size_t>space.text.length + 1, 0)
        for i in range(space.path.words.size()):
            token = &space.path.words[i]
            for at in range(token.begin + 1, token.end):
                token_at[at] = i
            unknown_before.resize(token.end + 1, unknown_before.back())
            unknown_before[token.end] += token.entry == UNKNOWN
        unknown_before.resize(space.text.length + 1, unknown_before.back())
        for i in range(matches.size()):
            flags[matches[i].end] |= ENDS_MATCH
            flags[matches[i].begin] |= BEGINS_MATCH
        for i in range(matches.size()):
            covers_unknown = unknown_before[matches[i].end] > unknown_before[matches[i].begin]
            for side in range(2):
                at = matches[i].end if side else matches[i].begin
                if token_at[at] >= 0 and not self._may_cut(
                    space.text.letters, &space.path.words[token_at[at]], &matches[i], at,
                    covers_unknown, flags[at] == (ENDS_MATCH | BEGINS_MATCH),
                ):
                    break
            else:
                if not space.user_words.empty() \
                        and space.user_words.back().begin == matches[i].begin:
                    space.user_words.pop_back()
                if space.user_words.empty() or space.user_words.back().end <= matches[i].begin:
                    space.user_words.push_back(matches[i])
        return 0

    cdef bint _may_cut(self, const Letter* letters, const LatticeWord* token,
                       const LatticeWord* match, int32_t at, bint covers_unknown,
                       bint between_matches) noexcept nogil:
        """Whether a match may begin or end at `at`, inside a token of the first analysis."""
        # What would be left over of the token.
        cdef int32_t first = token.begin if at == match.begin else at
        cdef int32_t stop = at if at == match.begin else token.end
        cdef int32_t size = match.end - match.begin
        if min(letters[at - 1].script, letters[at].script) >= LOWER:  # inside an alphabetic word
            return False
        if token.entry == UNKNOWN:
            if between_matches or not letters[at - 1].script == letters[at].script == KATAKANA:
                return True
            # Short runs of katakana turn up by accident inside loanwords.
            return min(size, stop - first) > 2 \
                and look_up(self.lexicon, letters, first, stop, False) != 0
        if token.begin <= match.begin and match.end <= token.end:
            return False
        return covers_unknown or size >= LONG_MATCH or (
            size == LONG_MATCH - 1 and letters[first].script == letters[stop - 1].script == HIRAGANA
        )

    cdef int _cut(self, const Letter* letters, LatticeWord match,
                  vector[LatticeWord]* words) except -1 nogil:
        """Add the pieces of a match; or the whole, if it has none or may not be cut there."""
        cdef size_t before = words.size()
        cdef int32_t begin, end = match.begin, length
        cdef uint32_t piece
        for piece in range(self.first_pieces[match.entry], self.first_pieces[match.entry + 1]):
            end += end < match.end and letters[end].script == SPACE
            begin, length = end, 0
            while length < self.lengths[piece] and end < match.end:
                _next_code(letters, &end)
                length += 1
            if begin == end or letters[end].boundary == JOINED:
                end = match.begin
                break
            words.push_back(lattice_word(begin=begin, end=end, resume=end, entry=piece, tag=0))
        if end != match.end:
            words.resize(before)
            words.push_back(match)
        return 0

    cdef int _pin(self, Workspace space, LatticeWord match) except -1 nogil:
        """Make the match one word, and offer the search only the tags that the user gave it."""
        cdef Letter* letters = space.text.letters
        cdef LatticeWord word = match
        cdef uint32_t entry
        cdef int32_t at
        for at in range(word.begin + 1, word.end):
            letters[at].boundary = JOINED
            if letters[at].script <= NEWLINE:
                letters[at].script = SYMBOL
        letters[word.begin].boundary = letters[word.end].boundary = CUT
        word.resume = word.end + (letters[word.end].script == SPACE)
        for entry in range(self.offsets[match.entry], self.offsets[match.entry + 1]):
            if self.tags[entry] != NO_TAG and self.stand_ins[self.tags[entry]] != UNKNOWN:
                word.tag = self.tags[entry]
                word.entry = self.stand_ins[word.tag]
                if space.generated.pinned.empty() \
                        or space.generated.pinned.back().entry != word.entry \
                        or space.generated.pinned.back().begin != word.begin:
                    space.generated.pinned.push_back(word)
        return 0

    cdef int _assign_entries(self, Workspace space) except -1 nogil:
        """Give the tokens of users' words their entries: the last that fits their tag."""
        cdef size_t i, following = 0
        cdef uint32_t spelling, entry, best
        cdef LatticeWord* token
        for i in range(space.path.words.size()):
            token = &space.path.words[i]
            while following < space.user_words.size() \
                    and space.user_words[following].begin < token.begin:
                following += 1
            if following == space.user_words.size():
                break
            if space.user_words[following].begin != token.begin \
                    or space.user_words[following].end != token.end:
                continue
            spelling = space.user_words[following].entry
            best = self.offsets[spelling]
            for entry in range(self.offsets[spelling], self.offsets[spelling + 1]):
                if self.tags[entry] == token.tag or self.tags[best] == NO_TAG:
                    best = entry
            if self.tags[best] != NO_TAG:
                token.tag = self.tags[best]
            elif token.entry == UNKNOWN:
                token.tag = self.as_noun[token.tag]
            elif not self.has_reading_or_lemma[best]:
                continue  # the lexicon knows more about it than the user said
            token.entry = FIRST_ENTRY + best
            token.flags &= STARTS_SENTENCE
        return 0
