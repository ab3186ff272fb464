"""A tagged sentence, as every reader gives it and every writer takes it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from kotowari._doc.doc import Doc, Span
from kotowari._doc.tags import Tag


class BadLine(Exception):
    """A reader's complaint about the line that it read last."""


@dataclass(slots=True)
class Word:
    surface: str
    tag: Tag
    lemma: str | None = None
    reading: str | None = None  # may list several, as にほん/にっぽん
    space_after: bool = False
    head: int | None = None  # the index of a word, or -1 for the root
    relation: str | None = None
    extras: tuple[str, ...] = ()  # columns that only the word's own format knows


@dataclass(slots=True)
class Bunsetsu:
    first_word: int
    head: int  # the index of a bunsetsu, or -1 for the root
    relation: str


@dataclass(slots=True)
class Phrase:
    label: str
    children: "list[Phrase | int]" = field(default_factory=list)  # phrases and indices of words


@dataclass(slots=True)
class Sentence:
    words: list[Word] = field(default_factory=list)
    bunsetsu: list[Bunsetsu] = field(default_factory=list)
    # Comments and other lines that are not words, each with the number of words before it.
    other_lines: list[tuple[int, str]] = field(default_factory=list)
    stated_text: str | None = None
    tree: Phrase | None = None

    @property
    def text(self) -> str:
        """The text that the words spell, which `spans` refers to."""
        return "".join(word.surface + " " * word.space_after for word in self.words)

    @property
    def is_aside(self) -> bool:
        """Whether it is a parenthesis that a KNP corpus cut out, often just a word's reading."""
        return any("括弧始" in line for _, line in self.other_lines)

    def spans(self) -> Iterator[tuple[int, int, Word]]:
        """The start and end of each word, without white space at its edges."""
        at = 0
        for word in self.words:
            if stripped := word.surface.strip():
                start = at + word.surface.index(stripped)
                yield start, start + len(stripped), word
            at += len(word.surface) + word.space_after


def sentence_of(tokens: Doc | Span) -> Sentence:
    text, offset = tokens.text, tokens.start if isinstance(tokens, Span) else 0
    words = [
        Word(t.surface, t._tag, t.lemma, t.reading, _is_gap(text, t.end - offset)) for t in tokens
    ]
    return Sentence(words, stated_text=text.strip())


def _is_gap(text: str, at: int) -> bool:
    return at == len(text) or text[at].isspace()
