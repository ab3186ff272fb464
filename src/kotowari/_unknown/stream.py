"""Analysed text as flat arrays, which take a tenth of the memory of Docs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.doc import Doc
from kotowari._text.folding import fold

TOKEN = np.dtype([("start", "u4"), ("end", "u4"), ("entry", "i4"), ("tag", "u2"), ("flags", "u2")])
Indices = NDArray[np.int64]
PADDING = 2  # blank tokens before and after each text


@dataclass
class Stream:
    """A row for each token. Word 0 is blank, and stands between texts."""

    text: str  # the texts, each followed by a line end
    spellings: list[str]  # folded, by word
    words: NDArray[np.uint32]
    tags: NDArray[np.uint16]
    is_unknown: NDArray[np.bool_]
    starts: Indices
    ends: Indices

    @staticmethod
    def of(docs: Iterable[Doc]) -> "Stream":
        ids, spellings = {"": 0}, {"": 0}
        blank = np.zeros(PADDING, TOKEN).tobytes()
        words, raw, texts, sizes = [0] * PADDING, [blank], [], [PADDING]
        for doc in docs:
            for surface in [token.surface for token in doc]:
                if surface not in ids:
                    ids[surface] = spellings.setdefault(fold(surface), len(spellings))
                words.append(ids[surface])
            words += [0] * PADDING
            raw += doc._token_bytes(), blank
            texts.append(doc.text + "\n")
            sizes.append(len(doc) + PADDING)
        tokens = np.frombuffer(b"".join(raw), TOKEN)
        offsets = np.repeat(np.cumsum([0, 0, *map(len, texts)])[:-1], sizes)
        return Stream(
            "".join(texts),
            list(spellings),
            np.array(words, np.uint32),
            tokens["tag"].copy(),
            tokens["entry"] < 0,
            offsets + tokens["start"],
            offsets + tokens["end"],
        )

    @staticmethod
    def joined(parts: Iterable["Stream"]) -> "Stream":
        """The same stream however the text was cut into parts, but for blank tokens."""
        ids, kept, offset = {"": 0}, [Stream.of([])], 0
        for part in parts:
            numbers = [ids.setdefault(spelling, len(ids)) for spelling in part.spellings]
            words = np.array(numbers, np.uint32)[part.words]
            extent = part.starts + offset, part.ends + offset
            kept.append(Stream(part.text, [], words, part.tags, part.is_unknown, *extent))
            offset += len(part.text)
        names = ("words", "tags", "is_unknown", "starts", "ends")
        columns = (np.concatenate([getattr(part, name) for part in kept]) for name in names)
        return Stream("".join(part.text for part in kept), list(ids), *columns)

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
    owners: Indices
    firsts: Indices
    stops: Indices

    @staticmethod
    def of_tokens(stream: Stream, chosen: NDArray[np.bool_]) -> "Occurrences":
        firsts = np.flatnonzero(chosen)
        firsts = firsts[np.argsort(stream.words[firsts], kind="stable")]
        words, owners = np.unique(stream.words[firsts], return_inverse=True)
        return Occurrences([stream.spellings[word] for word in words], owners, firsts, firsts + 1)

    def __len__(self) -> int:
        return len(self.owners)

    def __getitem__(self, kept: NDArray[np.bool_]) -> "Occurrences":
        return Occurrences(self.spellings, self.owners[kept], self.firsts[kept], self.stops[kept])

    def offsets(self) -> Indices:
        """Where each spelling's occurrences begin, and last where all end."""
        return np.searchsorted(self.owners, np.arange(len(self.spellings) + 1))

    def thinned(self, most: int) -> "Occurrences":
        """At most so many of each spelling, evenly spread."""
        offsets = self.offsets()
        ranks = np.arange(len(self)) - offsets[self.owners]
        return self[ranks * most % np.diff(offsets)[self.owners] < most]
