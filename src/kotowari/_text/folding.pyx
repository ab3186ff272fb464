"""Text as the lattice sees it: folded letters, each with its place in the original.

Folding never expands a character, so every run of letters is a slice of the original.
A run of white space is one letter, and white space at either end is dropped.
"""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND

from kotowari._text.atoms cimport join_atoms
from kotowari._text.characters cimport (
    BASE, FLAG_HALF, HIRAGANA, JOINER, MARK, NEWLINE, SELECTOR, SPACE, SYMBOL,
    Character, composed, describe,
)

from kotowari._errors import UsageError

cdef enum:
    LONG_MARK = 0x30FC  # ー

MAX_CHARS = 20_000_000


cdef Source source_of(str text) except *:
    if text is None:
        raise TypeError("expected a str, not None")
    if len(text) > MAX_CHARS:
        raise UsageError(f"one text may have {MAX_CHARS:,} characters; pass it line by line")
    return Source(PyUnicode_DATA(text), PyUnicode_KIND(text), len(text))


cdef vector[uint32_t] spans_of(words) except *:
    """The start and end of each word, in a text that joins them with spaces."""
    cdef vector[uint32_t] spans
    cdef uint32_t start = 0
    cdef str word
    for word in words:
        if not word or word.isspace():
            raise UsageError(f"word {spans.size() // 2 + 1} of {len(words)} is empty")
        spans.push_back(start)
        spans.push_back(start + len(word))
        start += len(word) + 1
    return spans


cdef class Folded:
    cdef int read(self, Source text) except -1 nogil:
        cdef uint32_t end_char = text.length
        self._begin(text)
        self._append(text, 0, text.length)
        if self.is_raw:
            return self._finish(end_char)
        if self.padded.size() > PADDING and self.padded.back().script <= NEWLINE:
            end_char = self.padded.back().start_char
            self.padded.pop_back()
        if self.pads_lines:
            self._pad_lines()
        self._finish(end_char)
        join_atoms(self.letters, self.length)
        return 0

    cdef int read_words(self, Source text, const vector[uint32_t]& spans, bint spaced) \
            except -1 nogil:
        """Read words that are already split. `spans` holds the start and end of each."""
        cdef size_t word, first, at
        self._begin(text)
        for word in range(0, spans.size(), 2):
            if spaced and word:
                self.padded.push_back(Letter(c" ", spans[word - 1], SPACE, CUT))
            first = self.padded.size()
            self._append(text, spans[word], spans[word + 1])
            for at in range(first, self.padded.size()):
                self.padded[at].edge = CUT if at == first else JOINED
                if self.padded[at].script <= NEWLINE:
                    self.padded[at].script = SYMBOL
        return self._finish(text.length)

    cdef int _begin(self, Source text) except -1 nogil:
        self.source = text
        self.padded.assign(<size_t>PADDING, Letter(c"\n", 0, NEWLINE, CUT))
        return 0

    cdef int _append(self, Source text, uint32_t start, uint32_t end) except -1 nogil:
        cdef Character now
        cdef uint32_t at, both
        cdef uint8_t edge, last_role = BASE
        cdef size_t size = self.padded.size()
        self.padded.resize(size + end - start)
        cdef Letter* last = &self.padded[size - 1]
        for at in range(start, end):
            describe(code_at(text, at), &now)
            if self.is_raw or (
                min(now.script, last.script) > NEWLINE and not now.role | last_role
                and now.folded != LONG_MARK
            ):
                last += 1
                last[0] = Letter(now.folded, at, now.script, FREE)
                continue
            edge = FREE
            if now.script <= NEWLINE:
                now.folded = c"\n" if now.script == NEWLINE else c" "
                if last.script <= NEWLINE:
                    if now.script == NEWLINE:
                        last.code, last.script = now.folded, now.script
                    continue
            elif last.script > NEWLINE and at > start:
                if now.role == SELECTOR:
                    continue
                if now.role == MARK:
                    both = composed(last.code, now.folded)
                    if both:
                        last.code = both
                        continue
                if now.role == FLAG_HALF == last_role:
                    edge, now.role = JOINED, BASE
                elif now.role == MARK or now.role == JOINER:
                    edge, now.script = JOINED, last.script
                elif last_role == JOINER and now.script == last.script:
                    edge = JOINED
                elif now.folded == LONG_MARK and last.script == HIRAGANA:
                    now.script = HIRAGANA
            if now.script == NEWLINE or last.script == NEWLINE:
                edge = CUT
            last_role = now.role
            last += 1
            last[0] = Letter(now.folded, at, now.script, edge)
        self.padded.resize(last + 1 - self.padded.data())
        return 0

    cdef int _pad_lines(self) except -1 nogil:
        cdef size_t at, size = self.padded.size(), ends = 0, to
        for at in range(<size_t>PADDING, size):
            ends += self.padded[at].script == NEWLINE
        to = size + ends * (PADDING - 1)
        self.padded.resize(to)
        while to > size:
            size -= 1
            for _ in range(<size_t>PADDING if self.padded[size].script == NEWLINE else 1):
                to -= 1
                self.padded[to] = self.padded[size]
        return 0

    cdef int _finish(self, uint32_t end_char) except -1 nogil:
        self.length = self.padded.size() - PADDING
        self.padded.resize(self.padded.size() + PADDING, Letter(c"\n", end_char, NEWLINE, CUT))
        self.letters = &self.padded[PADDING]
        return 0


def fold(str text):
    """The key under which `text` is looked up."""
    cdef Folded folded = Folded()
    folded.read(source_of(text))
    return "".join([chr(folded.letters[i].code) for i in range(folded.length)])


def scripts(str text):
    """A character for the script of each of its letters."""
    cdef Folded folded = Folded()
    folded.read(source_of(text))
    return "".join([chr(folded.letters[i].script) for i in range(folded.length)])


def atoms(str text):
    """The pieces of `text` that no model may cut, as (start, end) pairs."""
    cdef Folded folded = Folded()
    folded.read(source_of(text))
    cdef const Letter* letters = folded.letters
    edges = [i for i in range(folded.length + 1) if letters[i].edge != JOINED]
    return [
        (letters[begin].start_char, letters[end].start_char)
        for begin, end in zip(edges, edges[1:]) if letters[begin].script > NEWLINE
    ]
