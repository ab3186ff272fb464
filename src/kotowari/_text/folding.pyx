"""Text as the lattice sees it: folded letters, each with its place in the original.

Folding never expands a character, so every run of letters is a slice of the original.
A run of white space is one letter, and white space at either end is dropped.
"""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND

from kotowari._text.atoms cimport join_atoms
from kotowari._text.characters cimport (
    BASE, FLAG_HALF, HIRAGANA, JOINER, MARK, NEWLINE, SELECTOR, SPACE, SYMBOL, Character, composed,
    describe,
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
    return Source(data=PyUnicode_DATA(text), kind=PyUnicode_KIND(text), length=len(text))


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


cdef inline Letter _padding_at(uint32_t start_char) noexcept nogil:
    return Letter(code=c"\n", start_char=start_char, script=NEWLINE, boundary=CUT)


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
        join_atoms(text, self.letters, self.length)
        return 0

    cdef int read_words(self, Source text, const vector[uint32_t]& spans, bint spaced) \
            except -1 nogil:
        """Read words that are already split. `spans` holds the start and end of each."""
        cdef size_t word, first, at
        self._begin(text)
        for word in range(0, spans.size(), 2):
            if spaced and word:
                self.padded.push_back(
                    Letter(code=c" ", start_char=spans[word - 1], script=SPACE, boundary=CUT)
                )
            first = self.padded.size()
            self._append(text, spans[word], spans[word + 1])
            for at in range(first, self.padded.size()):
                self.padded[at].boundary = CUT if at == first else JOINED
                if self.padded[at].script <= NEWLINE:
                    self.padded[at].script = SYMBOL
        return self._finish(text.length)

    cdef int _begin(self, Source text) except -1 nogil:
        self.source = text
        self.padded.assign(<size_t>PADDING, _padding_at(0))
        return 0

    cdef int _append(self, Source text, uint32_t start, uint32_t end) except -1 nogil:
        cdef Character now
        cdef uint32_t at, composite
        cdef uint8_t boundary, last_role = BASE
        cdef size_t size = self.padded.size()
        self.padded.resize(size + end - start)
        cdef Letter* last = &self.padded[size - 1]
        for at in range(start, end):
            describe(code_at(text, at), &now)
            # Most characters do not interact with the one before.
            if self.is_raw or (
                min(now.script, last.script) > NEWLINE and not now.role | last_role
                and now.folded != LONG_MARK
            ):
                last += 1
                last[0] = Letter(code=now.folded, start_char=at, script=now.script, boundary=FREE)
                continue
            boundary = FREE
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
                    composite = composed(last.code, now.folded)
                    if composite:
                        last.code = composite
                        continue
                if now.role == FLAG_HALF == last_role:
                    boundary = JOINED
                    now.role = BASE  # a third half begins another flag
                elif now.role == MARK or now.role == JOINER:
                    boundary = JOINED
                    now.script = last.script
                elif last_role == JOINER and now.script == last.script:
                    boundary = JOINED
                elif now.folded == LONG_MARK and last.script == HIRAGANA:
                    now.script = HIRAGANA
            if now.script == NEWLINE or last.script == NEWLINE:
                boundary = CUT
            last_role = now.role
            last += 1
            last[0] = Letter(code=now.folded, start_char=at, script=now.script, boundary=boundary)
        self.padded.resize(last + 1 - self.padded.data())
        return 0

    cdef int _pad_lines(self) except -1 nogil:
        cdef size_t at, copies, to, size = self.padded.size(), line_ends = 0
        for at in range(<size_t>PADDING, size):
            line_ends += self.padded[at].script == NEWLINE
        to = size + line_ends * (PADDING - 1)
        self.padded.resize(to)
        while to > size:
            size -= 1
            copies = <size_t>PADDING if self.padded[size].script == NEWLINE else 1
            for _ in range(copies):
                to -= 1
                self.padded[to] = self.padded[size]
        return 0

    cdef int _finish(self, uint32_t end_char) except -1 nogil:
        self.length = self.padded.size() - PADDING
        self.padded.resize(self.padded.size() + PADDING, _padding_at(end_char))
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
    boundaries = [i for i in range(folded.length + 1) if letters[i].boundary != JOINED]
    return [
        (letters[begin].start_char, letters[end].start_char)
        for begin, end in zip(boundaries, boundaries[1:]) if letters[begin].script > NEWLINE
    ]
