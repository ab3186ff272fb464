"""Tells new words from fragments of words, and from what the analyser rightly builds of parts."""

import re
from enum import IntEnum
from itertools import pairwise

import numpy as np

from kotowari._adapt.collocations import Collocation
from kotowari._adapt.listed import Listings
from kotowari._components import Components
from kotowari._formats.word_classes import NOUNS, class_of
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, is_kanji, is_katakana
from kotowari._unknown.stream import Indices, TokenStream

_MOSTLY = 0.75  # of a word's occurrences
_CHECKED_OCCURRENCES = 8
_LOOKAHEAD = 3  # letters
_SHORTEST_LOANWORD = 3
_NUMBER = re.compile("[0-9〇一二三四五六七八九十百千万億数何]+")
_FOREIGN_BEFORE = re.compile("[A-Za-z][ ./:_-]{1,2}$")
_FOREIGN_AFTER = re.compile("[ ./:_=-]{1,2}[A-Za-z0-9]")


class Novelty(IntEnum):
    """In the order in which words are listed."""

    NEW = 0
    DOUBTFUL = 1  # may be a slip of the keys, or part of a quotation or an address
    REGULAR = 2  # a number with its counter, or a plain compound
    FRAGMENT = 3


class NoveltyJudge:
    def __init__(self, components: Components, stream: TokenStream, listings: Listings) -> None:
        self._lexicon = components.lexicon
        arrays = components.file.arrays.section("lexicon")
        size = len(self._lexicon)
        self._seen = arrays.get("seen", "B", length=size) if arrays.has("seen") else None
        self._spaced = components.spaced
        self._stream = stream
        self._verdicts: dict[tuple[int, int], Novelty] = {}
        self._listings = listings
        self._classes = [class_of(tag.name) for tag in components.tags]
        is_nominal = np.isin(np.array(self._classes, str), [*NOUNS, "number", "prefix"])
        touches = np.append(stream.ends[:-1] == stream.starts[1:], False)
        self._leads_on = is_nominal[stream.tags] & touches & (stream.words > 0)

    def of(self, word: str, found: Collocation) -> Novelty:
        """`found` is the usual way in which the analyser cuts the word."""
        key = int(found.firsts[0]), found.size
        if key not in self._verdicts:
            self._verdicts[key] = self._judge(word, found)
        return self._verdicts[key]

    def _judge(self, word: str, found: Collocation) -> Novelty:
        stream = self._stream
        tokens = range(found.firsts[0], found.firsts[0] + found.size)
        pieces = [stream.spellings[stream.words[at]] for at in tokens]
        if self._spaced:
            is_plain = not stream.is_unknown[tokens].any()
            return Novelty.REGULAR if is_plain else Novelty.NEW
        firsts = found.firsts[:: -(-len(found.firsts) // _CHECKED_OCCURRENCES)]
        is_listed = bool(self._listings.of(word))
        if self._is_fragment(word, pieces, firsts, is_listed):
            return Novelty.FRAGMENT
        if self._is_quantity(word, tokens) or self._is_compound(pieces, tokens, is_listed):
            return Novelty.REGULAR
        return Novelty.DOUBTFUL if self._is_doubtful(word, firsts, found.size) else Novelty.NEW

    def _class_at(self, token: int) -> str | None:
        name: str | None = self._classes[self._stream.tags[token]]
        return name

    def _is_fragment(self, word: str, pieces: list[str], firsts: Indices, is_listed: bool) -> bool:
        stream = self._stream
        lasts = firsts + len(pieces) - 1
        if len(pieces) > 1:
            for ends, affix in (firsts, "suffix"), (lasts, "prefix"):
                if _mostly([self._class_at(at) == affix for at in ends]):
                    return True
            # One kanji that hangs on the word before is a suffix, whatever its tag: 英語版, 3塁打.
            follows = self._leads_on[firsts - 1].tolist()
            if len(pieces[0]) == 1 and is_kanji(pieces[0]) and _mostly(follows):
                return True
        places = zip(stream.starts[firsts].tolist(), stream.ends[lasts].tolist(), strict=True)
        return not is_listed and _mostly([self._runs_on(word, *place) for place in places])

    def _runs_on(self, word: str, start: int, end: int) -> bool:
        """Whether the text here has a listed word that only begins with this one: 縞模|様."""
        text = fold(self._stream.text[start : end + _LOOKAHEAD])
        return not word.isascii() and any(
            listing.length > len(word) for listing in self._listings.at_start(text)
        )

    def _is_quantity(self, word: str, tokens: range) -> bool:
        if len(tokens) > 1 and any(self._class_at(at) == "number" for at in tokens):
            return True
        if not (number := _NUMBER.match(word)):
            return False
        counter = word[number.end() :]
        return not counter or any(
            self._classes[self._lexicon.tag_of(entry)] == "suffix"
            for entry in self._lexicon.entries(counter)
        )

    def _is_compound(self, pieces: list[str], tokens: range, is_listed: bool) -> bool:
        """Whether it is cut into real words, and not into scraps that happen to be known."""
        if len(pieces) == 1:
            return False
        if self._stream.is_unknown[tokens].any():
            # A new word with a title or the like, which is listed alone: ズンドコ大臣.
            return not self._stream.is_unknown[tokens[-1]] and _is_titled(*pieces[-2:])
        if any(self._has_scrap(*pair) for pair in pairwise(pieces)):
            return False
        has_affix = any(self._class_at(at) in ("prefix", "suffix") for at in tokens)
        return is_listed or max(map(len, pieces)) > 1 or (has_affix and len(pieces) == 2)

    def _has_scrap(self, left: str, right: str) -> bool:
        """A short run of katakana is a known word mostly by accident, unless it is a common one."""
        short = [piece for piece in (left, right) if len(piece) < _SHORTEST_LOANWORD]
        return is_katakana(left + right) and (
            len(short) == 2 or not all(len(p) > 1 and self._is_in_corpus(p) for p in short)
        )

    def _is_in_corpus(self, word: str) -> bool:
        return any(self._seen is None or self._seen[entry] for entry in self._lexicon.entries(word))

    def _is_doubtful(self, word: str, firsts: Indices, size: int) -> bool:
        if not word.isascii():
            return is_hiragana(word) and "ー" not in word
        stream = self._stream
        starts, ends = stream.starts[firsts].tolist(), stream.ends[firsts + size - 1].tolist()
        return _mostly(
            [
                bool(
                    _FOREIGN_BEFORE.search(stream.text[max(start - 3, 0) : start])
                    or _FOREIGN_AFTER.match(stream.text, end)
                )
                for start, end in zip(starts, ends, strict=True)
            ]
        )


def _mostly(verdicts: list[bool]) -> bool:
    return sum(verdicts) >= _MOSTLY * len(verdicts)


def _is_titled(name: str, title: str) -> bool:
    return len(name) > 1 and is_kanji(title) and (len(title) > 1 or not is_kanji(name[-1]))
