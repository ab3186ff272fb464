"""Any tagger, with users' words on top.

A text that has none of them is analysed as ever. Otherwise that first analysis says which matches
are words, and a second search with those fixed tags their neighbours to suit.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport STARTS_SENTENCE, UNKNOWN, Doc, Glossary
from kotowari._lattice.lattice cimport Word
from kotowari._lattice.nbest cimport Spelling
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._lexicon.lexicon cimport Lexicon, first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT, Trie
from kotowari._taggers.words.items cimport look_up, lower
from kotowari._text.characters cimport (
    HIRAGANA, KATAKANA, LOWER, NEWLINE, SPACE, SYMBOL, composed,
)
from kotowari._text.folding cimport CUT, JOINED, Folded, Letter, source_of

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData

from kotowari._errors import UsageError
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Arrays
from kotowari._text.kana import standard_form, to_hiragana

cdef enum:
    FIRST_ENTRY = 1 << 24  # beyond any lexicon's
    NO_TAG = -1
    CONVINCING = 4  # letters: a match this long is no accident
    MOST_ENTRIES = 1 << 23

ANY_TAG = NO_TAG
MAX_WORD_CHARS = 1000


cdef str _key(Folded folded, str word, vector[uint32_t]* codes):
    cdef int32_t at
    folded.read(source_of(word))
    codes.clear()
    for at in range(folded.length):
        codes.push_back(lower(folded.letters[at].code))
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, codes.data(), codes.size())


@cython.final
cdef class _UserGlossary(Glossary):
    cdef Glossary inner
    cdef list entries

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.lemma(doc, index)
        form, _, _, lemma = self.entries[doc.tokens[index].entry - FIRST_ENTRY]
        return lemma or standard_form(form)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.reading(doc, index)
        form, _, reading, _ = self.entries[doc.tokens[index].entry - FIRST_ENTRY]
        return to_hiragana(standard_form(reading)) if reading else self.guess(form)

    cdef tuple features(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.features(doc, index)
        return Glossary.features(self, doc, index)

    cdef str feature_line(self, Doc doc, Py_ssize_t index):
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.feature_line(doc, index)
        return Glossary.feature_line(self, doc, index)

    cdef uint64_t fingerprint(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        if doc.tokens[index].entry < FIRST_ENTRY:
            return self.inner.fingerprint(doc, index)
        return Glossary.fingerprint(self, doc, index)

    def has_own_columns(self):
        return self.inner.has_own_columns()

    def columns_for(self, tag, str lemma, str reading):
        return self.inner.columns_for(tag, lemma, reading)

    def guess(self, str text):
        return self.inner.guess(text)


@cython.final
cdef class UserTagger(Tagger):
    """`entries` are (form, tag, reading, lemma). In a language without spaces, a word with ANY_TAG
    gets one of `noun_tags`.
    """

    cdef Tagger inner
    cdef Lexicon lexicon
    cdef Trie trie
    cdef vector[int32_t] tags  # by entry
    cdef vector[uint8_t] has_gloss
    cdef vector[int32_t] stand_ins  # by tag: a rare entry of the lexicon, to take a word's place
    cdef vector[int32_t] as_noun  # by tag

    def __init__(self, Tagger inner not None, Lexicon lexicon not None, entries, noun_tags):
        cdef Folded folded = Folded()
        cdef _UserGlossary glossary = _UserGlossary(inner.glossary.tags)
        cdef vector[uint32_t] codes
        cdef dict by_key = {}, values = {}
        cdef list same, ordered = []
        cdef Py_ssize_t at
        if len(entries) >= MOST_ENTRIES:
            raise UsageError(f"user dictionaries can have {MOST_ENTRIES:,} forms in all")
        for entry in entries:
            by_key.setdefault(_key(folded, entry[0], &codes), []).append(entry)
        by_key.pop("", None)
        for key, same in by_key.items():
            same = same[:255] if len(same) > 255 else same
            values[key] = len(ordered) << 9 | len(same)
            ordered += same
        for _, tag, reading, lemma in ordered:
            if not NO_TAG <= tag < len(lexicon.tags):
                raise IndexError("no such tag")
            self.tags.push_back(tag)
            self.has_gloss.push_back(bool(reading or lemma))
        self.trie, self.inner, self.lexicon = Trie(Arrays(pack_trie(values))), inner, lexicon
        glossary.inner, glossary.entries = inner.glossary, ordered
        self.glossary, self.spaced, self.score_per_cost = glossary, inner.spaced, \
            inner.score_per_cost
        self.stand_ins.assign(<size_t>len(lexicon.tags), UNKNOWN)
        for at in range(len(lexicon)):
            self.stand_ins[lexicon.entry_tags[at]] = at
        self.as_noun = [
            tag if self.spaced or not noun_tags or tag in noun_tags else noun_tags[0]
            for tag in range(len(lexicon.tags))
        ]

    cdef Workspace workspace(self):
        return self.inner.workspace()

    cdef Spelling spelling(self):
        return self.inner.spelling()

    cdef int _search(self, Workspace space, size_t wanted) except -1 nogil:
        cdef vector[Word] matches
        cdef vector[Letter] untouched
        cdef size_t at
        space.user_words.clear()
        space.proposals.pinned.clear()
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
        for at in range(space.user_words.size()):
            self._pin(space, space.user_words[at])
        self.inner._search(space, wanted)
        return self._name(space)

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        self.inner.to_tokens(space)
        return self._name(space)

    cdef int _find(self, const Letter* letters, int32_t length,
                   vector[Word]* matches) except -1 nogil:
        """From the left, and at one place from the shortest. `symbol` is the trie's value."""
        cdef int32_t begin, end
        cdef uint32_t node, value, code
        for begin in range(length):
            node, end = ROOT, begin
            while letters[begin].edge != JOINED and (end == begin or letters[end].edge != CUT):
                code, end = lower(letters[end].code), end + 1
                if letters[end].code in (0x3099, 0x309A) and composed(code, letters[end].code):
                    # The text of an imported dictionary keeps its voicing marks apart.
                    code, end = composed(code, letters[end].code), end + 1
                node = self.trie.child(node, code)
                if node == NO_NODE:
                    break
                value = self.trie.units[node].value
                if value and letters[end].edge != JOINED:
                    matches.push_back(Word(begin, end, end, 0, 0, 0, 0, 0, 0, value))
        return 0

    cdef int _choose(self, Workspace space, const vector[Word]& matches) except -1 nogil:
        """The leftmost and longest matches that break no word of the first analysis."""
        cdef vector[int32_t] token_at, unknown_before = vector[int32_t](1)
        cdef vector[uint8_t] touched  # by position: 1 if a match ends there, 2 if one begins
        cdef const Word* token
        cdef size_t i
        cdef int32_t at, side
        cdef bint is_new
        token_at.assign(<size_t>space.text.length + 1, -1)
        touched.assign(<size_t>space.text.length + 1, 0)
        for i in range(space.path.words.size()):
            token = &space.path.words[i]
            for at in range(token.begin + 1, token.end):
                token_at[at] = i
            unknown_before.resize(token.end + 1, unknown_before.back())
            unknown_before[token.end] += token.entry == UNKNOWN
        unknown_before.resize(space.text.length + 1, unknown_before.back())
        for i in range(matches.size()):
            touched[matches[i].end] |= 1
            touched[matches[i].begin] |= 2
        for i in range(matches.size()):
            is_new = unknown_before[matches[i].end] > unknown_before[matches[i].begin]
            for side in range(2):
                at = matches[i].end if side else matches[i].begin
                if token_at[at] >= 0 and not self._may_cut(
                    space.text.letters, &space.path.words[token_at[at]], &matches[i], at, is_new,
                    touched[at] == 3,
                ):
                    break
            else:
                if not space.user_words.empty() \
                        and space.user_words.back().begin == matches[i].begin:
                    space.user_words.pop_back()
                if space.user_words.empty() or space.user_words.back().end <= matches[i].begin:
                    space.user_words.push_back(matches[i])
        return 0

    cdef bint _may_cut(self, const Letter* letters, const Word* token, const Word* match,
                       int32_t at, bint covers_unknown, bint between_matches) noexcept nogil:
        """Whether an edge of a match may fall inside a token, and so leave part of it over."""
        cdef int32_t first = token.begin if at == match.begin else at
        cdef int32_t stop = at if at == match.begin else token.end
        cdef int32_t size = match.end - match.begin
        if min(letters[at - 1].script, letters[at].script) >= LOWER:
            return False
        if token.entry == UNKNOWN:
            return between_matches or not letters[at - 1].script == letters[at].script == KATAKANA \
                or (min(size, stop - first) > 2
                    and look_up(self.lexicon, letters, first, stop, False) != 0)
        if token.begin <= match.begin and match.end <= token.end:
            return False
        return covers_unknown or size >= CONVINCING or (
            size == CONVINCING - 1 and letters[first].script == letters[stop - 1].script == HIRAGANA
        )

    cdef int _pin(self, Workspace space, Word word) except -1 nogil:
        cdef Letter* letters = space.text.letters
        cdef uint32_t entry
        cdef int32_t at
        for at in range(word.begin + 1, word.end):
            letters[at].edge = JOINED
            if letters[at].script <= NEWLINE:
                letters[at].script = SYMBOL
        letters[word.begin].edge = letters[word.end].edge = CUT
        word.resume = word.end + (letters[word.end].script == SPACE)
        for entry in range(first_entry(word.symbol), stop_entry(word.symbol)):
            if self.tags[entry] != NO_TAG and self.stand_ins[self.tags[entry]] != UNKNOWN:
                word.entry, word.tag = self.stand_ins[self.tags[entry]], self.tags[entry]
                if space.proposals.pinned.empty() \
                        or space.proposals.pinned.back().entry != word.entry \
                        or space.proposals.pinned.back().begin != word.begin:
                    space.proposals.pinned.push_back(word)
        return 0

    cdef int _name(self, Workspace space) except -1 nogil:
        """Give the tokens of users' words their entries: the last that fits their tag."""
        cdef size_t i, following = 0
        cdef uint32_t value, entry, best
        cdef Word* token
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
            value = space.user_words[following].symbol
            best = first_entry(value)
            for entry in range(first_entry(value), stop_entry(value)):
                if self.tags[entry] == token.tag or self.tags[best] == NO_TAG:
                    best = entry
            if self.tags[best] != NO_TAG:
                token.tag = self.tags[best]
            elif token.entry == UNKNOWN:
                token.tag = self.as_noun[token.tag]
            elif not self.has_gloss[best]:
                continue  # the lexicon knows more about it than the user said
            token.entry, token.flags = FIRST_ENTRY + best, token.flags & STARTS_SENTENCE
        return 0
