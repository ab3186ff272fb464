"""Analysed text as flat arrays, which take a tenth of the memory of Docs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.doc import Doc
from kotowari._text.folding import fold

# The layout of TokenData in _doc/doc.pxd.
_TOKEN = np.dtype([("start", "u4"), ("end", "u4"), ("entry", "i4"), ("tag", "u2"), ("flags", "u2")])
Indices = NDArray[np.int64]
PADDING = 2  # blank tokens before and after each text


@dataclass
class TokenStream:
    """A row for each token. Word 0 is blank, and stands between texts."""

    text: str  # the texts, each followed by a line end
    spellings: list[str]  # folded, by word
    words: NDArray[np.uint32]
    tags: NDArray[np.uint16]
    is_unknown: NDArray[np.bool_]
    starts: Indices
    ends: Indices

    @staticmethod
    def of(docs: Iterable[Doc]) -> "TokenStream":
        ids = {"": 0}  # by surface
        spellings = {"": 0}
        blank = np.zeros(PADDING, _TOKEN).tobytes()
        words = [0] * PADDING
        raw = [blank]
        texts = []
        sizes = [PADDING]
        for doc in docs:
            for surface in [token.surface for token in doc]:
                if surface not in ids:
                    ids[surface] = spellings.setdefault(fold(surface), len(spellings))
                words.append(ids[surface])
            words += [0] * PADDING
            raw += doc._token_bytes(), blank
            texts.append(doc.text + "\n")
            sizes.append(len(doc) + PADDING)
        tokens = np.frombuffer(b"".join(raw), _TOKEN)
        offsets = np.repeat(np.cumsum([0, 0, *map(len, texts)])[:-1], sizes)
        return TokenStream(
            text="".join(texts),
            spellings=list(spellings),
            words=np.array(words, np.uint32),
            tags=tokens["tag"].copy(),
            is_unknown=tokens["entry"] < 0,
            starts=offsets + tokens["start"],
            ends=offsets + tokens["end"],
        )

    @staticmethod
    def joined(parts: Iterable["TokenStream"]) -> "TokenStream":
        """The same stream however the text was cut into parts, but for blank tokens."""
        ids = {"": 0}
        shifted = [TokenStream.of([])]
        offset = 0
        for part in parts:
            numbers = [ids.setdefault(spelling, len(ids)) for spelling in part.spellings]
            words = np.array(numbers, np.uint32)[part.words]
            starts, ends = part.starts + offset, part.ends + offset
            shifted.append(replace(part, spellings=[], words=words, starts=starts, ends=ends))
            offset += len(part.text)
        return TokenStream(
            text="".join(part.text for part in shifted),
            spellings=list(ids),
            words=np.concatenate([part.words for part in shifted]),
            tags=np.concatenate([part.tags for part in shifted]),
            is_unknown=np.concatenate([part.is_unknown for part in shifted]),
            starts=np.concatenate([part.starts for part in shifted]),
            ends=np.concatenate([part.ends for part in shifted]),
        )

    def counts(self) -> Indices:
        return np.bincount(self.words, minlength=len(self.spellings))

    def where(self, by_word: Sequence[bool] | NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each token, what `by_word` says of its word. It is false for blanks."""
        found: NDArray[np.bool_] = np.asarray(by_word, bool)[self.words] & (self.words > 0)
        return found


@dataclass
class Occurrences:
    """Stretches of a stream's tokens, each an occurrence of one of `spellings`, in that order."""

    spellings: list[str]
    spelling_ids: Indices
    firsts: Indices  # the first token of each
    stops: Indices  # the token after its last

    @staticmethod
    def of_tokens(stream: TokenStream, chosen: NDArray[np.bool_]) -> "Occurrences":
        firsts = np.flatnonzero(chosen)
        firsts = firsts[np.argsort(stream.words[firsts], kind="stable")]
        words, spelling_ids = np.unique(stream.words[firsts], return_inverse=True)
        return Occurrences(
            [stream.spellings[word] for word in words], spelling_ids, firsts, firsts + 1
        )

    def __len__(self) -> int:
        return len(self.spelling_ids)

    def __getitem__(self, kept: NDArray[np.bool_]) -> "Occurrences":
        return Occurrences(
            self.spellings, self.spelling_ids[kept], self.firsts[kept], self.stops[kept]
        )

    def offsets(self) -> Indices:
        """Where each spelling's occurrences begin, and last where all end."""
        return np.searchsorted(self.spelling_ids, np.arange(len(self.spellings) + 1))

    def thinned(self, most: int) -> "Occurrences":
        """At most so many of each spelling, evenly spread."""
        offsets = self.offsets()
        ranks = np.arange(len(self)) - offsets[self.spelling_ids]
        return self[ranks * most % np.diff(offsets)[self.spelling_ids] < most]
