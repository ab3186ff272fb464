"""The romaji of running text, with spaces between words and capitals for names."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from kotowari._doc.doc cimport Doc
from kotowari._doc.token_cache cimport TokenMap, doc_of
from kotowari._store.hashing cimport mix

import re
from functools import cache

from kotowari._doc.romaji import as_written, space_between, traits_of
from kotowari._text.furigana import KANA
from kotowari._text.romanization import romanize

cdef enum:
    KEPT_SPACES = 1 << 17

_STARTS_SYLLABLE = re.compile("(?![ぁぃぅぇぉゃゅょゎ])[あ-ん]")
cdef dict _spaces = {}  # by a hash of all that `space_between` depends on


@cython.final
@cython.no_gc
cdef class _Word:
    """Sounds that are written without a space. It never changes."""

    cdef str sounds, letters
    cdef Py_UCS4 last_sound
    cdef bint is_name, ends_in_kana


cdef _Word _word(str sounds, bint is_name, style):
    """Without a style it stays as it is written."""
    cdef _Word word = _Word.__new__(_Word)
    word.sounds, word.is_name = sounds, is_name
    word.last_sound = sounds[len(sounds) - 1] if sounds else 0
    word.ends_in_kana = "ぁ" <= word.last_sound <= "ん" or bool(KANA.match(chr(word.last_sound)))
    word.letters = sounds if style is None else romanize(sounds, style)
    if is_name:
        word.letters = " ".join([part[:1].upper() + part[1:] for part in word.letters.split(" ")])
    return word


@cython.final
@cython.no_gc
cdef class _Piece:
    """A token's Traits, with what is written for it where it stands alone."""

    cdef _Word word, copula  # the second may be None
    cdef uint64_t kind
    cdef bint is_silent, opens, is_odd_quote, starts_with_kana, is_copula, may_change_previous

    def __init__(self, token, style):
        traits = traits_of(token)
        self.kind = <uint64_t><Py_ssize_t>hash(traits.kind)
        self.is_silent, self.is_copula = traits.is_silent, traits.is_copula
        self.opens, self.is_odd_quote = traits.opens, traits.is_odd_quote
        self.starts_with_kana = traits.starts_with_kana
        self.may_change_previous = \
            traits.is_name or traits.is_copula or not _STARTS_SYLLABLE.match(traits.sounds)
        if traits.is_silent:
            self.word = _word(token.surface, False, None)
        else:
            self.word = _word(traits.sounds, traits.is_name, style)
            self.copula = _word(traits.copula, False, style) if traits.copula else None


@cache
def _piece_maker(style):
    return lambda token: _Piece(token, style)


cdef str _space(Doc doc, size_t left_at, size_t at, _Piece left, _Piece piece, _Word last,
                bint opens):
    cdef Py_UCS4 last_sound = last.last_sound if last.last_sound in " っ" else 0
    key = mix(mix(left.kind, piece.kind), <uint32_t>last_sound << 1 | opens)
    space = _spaces.get(key)
    if space is None:
        if len(_spaces) > KEPT_SPACES:
            _spaces.clear()
        sounds = piece.word.sounds + (piece.copula.sounds if piece.copula is not None else "")
        space = _spaces[key] = space_between(doc[left_at], doc[at], last.sounds, sounds, opens)
    return space


cdef inline bint _joins(_Word last, _Piece piece):
    """Whether two neighbours must be spelled as one, because either may change the other."""
    if not (last.ends_in_kana and piece.starts_with_kana):
        return False
    return piece.may_change_previous or last.is_name or last.last_sound in "っん" or not last.letters


def forget_spaces():
    _spaces.clear()


cdef inline int _write(list parts, str before, _Word word) except -1:
    if word is not None and word.letters:
        parts.append(before)
        parts.append(word.letters)
    return 0


def text_romaji(tokens, style, TokenMap each not None):
    cdef size_t at, first, left_at = 0
    cdef Doc doc = doc_of(tokens, &first)
    cdef list pieces = each.values(_piece_maker(style), doc, first, first + len(tokens))
    cdef list parts = []
    cdef _Piece piece, left = None
    cdef _Word last = None  # it is not written yet, as the next token may join it
    cdef str gap, before, before_last = ""
    cdef uint32_t start, end = 0
    cdef bint opens, in_quotes = False, left_opens = False
    for at in range(first, first + len(pieces)):
        piece, start = <_Piece>pieces[at - first], doc.tokens[at].start_char
        gap = as_written(doc.text[end:start]) if at > first and end < start else ""
        end = doc.tokens[at].end_char
        if not piece.word.sounds and piece.copula is None:
            continue
        opens = piece.opens and not piece.is_silent
        if piece.is_odd_quote and not piece.is_silent:
            opens = in_quotes = not in_quotes
        if piece.is_silent:
            before = gap or " "
        elif left is None or (left_opens and not gap):
            before = ""
        elif gap:
            before = gap
        elif left.is_silent:
            before = " " if opens or doc.text[start].isalnum() else ""
        else:
            before = _space(doc, left_at, at, left, piece, last, opens)
        if not before and last is not None and _joins(last, piece):
            last = _word(last.sounds + piece.word.sounds, last.is_name,
                         None if left.is_silent else style)
        else:
            _write(parts, before_last, last)
            before_last, last = before, piece.word
        if piece.copula is not None:
            _write(parts, before_last, last)
            before_last, last = " ", piece.copula
        if piece.is_copula and "であ" in last.sounds:
            last = _word(last.sounds.replace("であ", "で あ"), last.is_name, style)
        left, left_at, left_opens = piece, at, opens and end - start == 1
    _write(parts, before_last, last)
    return "".join(parts).strip(" ")
