"""What the type classifier sees of a word. Stored models depend on every key."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from kotowari._adapt.gazetteer import FLAGS, Gazetteer, flags_of
from kotowari._adapt.listed import Listing, Listings
from kotowari._components import Components
from kotowari._learn.maxent import Floats
from kotowari._text.folding import scripts
from kotowari._unknown.features import Keys, mixed, text_keys
from kotowari._unknown.stream import Indices, Occurrences, TokenStream

BIAS = ""  # the feature that every word has
_MAX_LENGTH = 8
_CONTEXT_SCALE = 0.6  # there are many templates, and they overlap
_CONTEXT_POWER = 0.3  # one する in ten uses says half as much as ten
_LISTED_SCALE = 2.0
_CUE_SCALE = 3.0
_CUE_SHARES = (0.02, 0.1, 0.2, 0.3, 0.45)
# Words that show the kind of the noun before them. Apart, each is too rare to learn from.
_CUES = {
    "verbal noun": "する すれば しろ せよ せず さ せ し した して したら したり しよう "
    "できる でき できた できて できれば 出来る 出来 出来た 出来て",
    "person": "さん 氏 君 くん ちゃん 様 さま 殿 先生",
}


@dataclass
class Features:
    """The cells of a sparse matrix that has a row for each word and a column for each key."""

    rows: Indices
    keys: Keys
    values: Floats

    @staticmethod
    def joined(parts: Sequence["Features"]) -> "Features":
        return Features(
            np.concatenate([part.rows for part in parts]),
            np.concatenate([part.keys for part in parts]),
            np.concatenate([part.values for part in parts]),
        )

    def matrix(self, rows: int, keys: Keys) -> sparse.csr_array:
        """With the columns of `keys`, which are sorted."""
        at = np.searchsorted(keys, self.keys)
        kept = (np.append(keys, np.uint64(0))[at] == self.keys) & (at < len(keys))
        return sparse.csr_array((self.values[kept], (self.rows[kept], at[kept])), (rows, len(keys)))


def text_features(components: Components, stream: TokenStream, found: Occurrences) -> Features:
    """The spelling, which counts once however often the word occurs, and a bag of contexts."""
    contexts = _context_keys(components, stream, found)
    return Features.joined(
        [
            _binary([[*_spelling_features(word)] for word in found.spellings], 1.0),
            _binary(_cue_features(stream, found), _CUE_SCALE),
            *(_bag(found, mixed(each, np.uint64(at))) for at, each in enumerate(contexts, 1)),
        ]
    )


def list_features(words: Sequence[str], listings: Listings, gazetteer: Gazetteer) -> Features:
    """The classes that the word list gives. A word that it lacks has no features here."""
    flags = flags_of(gazetteer, words)
    rows = [[*_classes(w, listings.of(w), each)] for w, each in zip(words, flags, strict=True)]
    return _binary(rows, _LISTED_SCALE)


def cue_shares(stream: TokenStream, found: Occurrences) -> dict[str, Floats]:
    """By kind of noun and word: the share of its occurrences that stand before a cue."""
    shares = {}
    for kind, text in _CUES.items():
        cues = set(text.split())
        is_cue = np.array([word in cues for word in stream.spellings])[stream.words[found.stops]]
        shares[kind] = np.bincount(found.spelling_ids, is_cue) / np.diff(found.offsets())
    return shares


def _cue_features(stream: TokenStream, found: Occurrences) -> list[list[str]]:
    shares = cue_shares(stream, found)
    return [
        [f"cue {kind} {low}" for kind in shares for low in _CUE_SHARES if shares[kind][at] >= low]
        for at in range(len(found.spellings))
    ]


def _binary(texts: Sequence[Sequence[str]], value: float) -> Features:
    distinct = [sorted(set(row)) for row in texts]
    rows = np.repeat(np.arange(len(texts)), [*map(len, distinct)])
    keys = text_keys([text for row in distinct for text in row])
    return Features(rows, keys, np.full(len(rows), value))


def _shape(word: str) -> str:
    """The scripts of its first and last letters."""
    letters = scripts(word) or " "
    return letters[0] + letters[-1]


def _spelling_features(word: str) -> Iterator[str]:
    shape = _shape(word)
    yield from (BIAS, f"shape {shape}", f"length {shape}{min(len(word), _MAX_LENGTH)}")
    for size in range(1, min(len(word), 4)):
        yield from (f"first {word[:size]}", f"last {word[-size:]}")
    yield from (f"has {letter}" for letter in word)


def _classes(word: str, listings: Sequence[Listing], flags: int) -> Iterator[str]:
    if flags:
        yield f"flags {_shape(word)}{flags}"
        yield from (f"flag {flag}" for flag in FLAGS if flags & flag)
    if listings:
        yield f"roles {sorted({listing.role for listing in listings})} {flags}"
    for _, role, evidence in listings:
        yield f"role {role}"
        yield f"sources {role} {evidence.bit_count() // 2}"


def _context_keys(components: Components, stream: TokenStream, found: Occurrences) -> list[Keys]:
    """For each template, a key for each occurrence."""
    word_keys = text_keys(stream.spellings)
    tag_keys = text_keys([tag.name for tag in components.tags])
    # A tag without its inflected form, so that する, した and して are one piece of evidence.
    kind_keys = text_keys(["-".join(tag.fields[:3]) for tag in components.tags])
    shapes = text_keys([*map(_shape, found.spellings)])[found.spelling_ids]

    def word(at: Indices) -> Keys:
        return word_keys[stream.words[at]]

    def kind(at: Indices) -> Keys:
        return kind_keys[stream.tags[at]] * (stream.words[at] > 0)

    before, after = found.firsts - 1, found.stops
    own = mixed(tag_keys[stream.tags[after - 1]], (after - before > 2).astype(np.uint64))
    return [
        own,
        mixed(own, shapes),
        mixed(own, kind(after)),
        word(before),
        word(after),
        kind(before),
        kind(after),
        mixed(kind(after), shapes),
        mixed(word(before - 1), word(before)),
        mixed(word(after), word(after + 1)),
        mixed(word(after), kind(after + 1)),
        mixed(kind(before - 1), word(before)),
    ]


def _bag(found: Occurrences, keys: Keys) -> Features:
    """A root of each context's share of a word's occurrences, so that a rare one still tells."""
    distinct, columns = np.unique(keys, return_inverse=True)
    cells, counts = np.unique(found.spelling_ids * len(distinct) + columns, return_counts=True)
    rows, columns = np.divmod(cells, len(distinct))
    shares = counts / np.diff(found.offsets())[rows]
    return Features(rows, distinct[columns], _CONTEXT_SCALE * shares**_CONTEXT_POWER)
