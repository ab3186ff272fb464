"""A tagged sentence, as every reader gives it and every writer takes it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate, compress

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
    canon: str | None = None  # JUMAN's 代表表記, as 子供/こども


@dataclass(slots=True)
class Bunsetsu:
    first_word: int
    head: int  # the index of a bunsetsu, or -1 for the root
    relation: str


@dataclass(slots=True)
class Entity:
    first_word: int
    stop_word: int
    label: str
    text: str  # in KNP it may be only a part of those words, as 米 is of 訪米


DOUBTFUL = "OPTIONAL"  # the label of an entity that is neither right nor wrong to find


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
    entities: list[Entity] | None = None  # None if its corpus does not mark them

    @property
    def text(self) -> str:
        """The text that the words spell, which `spans` refers to."""
        return "".join(word.surface + " " * word.space_after for word in self.words)

    @property
    def is_parenthetical(self) -> bool:
        """Whether it is a parenthesis that a KNP corpus cut out, often just a word's reading."""
        return any("括弧始" in line for _, line in self.other_lines)

    def without_blanks(self) -> "Sentence":
        """Its trees as an analyser sees them: white space is no word. The text may differ."""
        kept = [bool(word.surface.strip()) for word in self.words]
        if all(kept) or not self.bunsetsu:
            return self
        before = list(accumulate(kept, initial=0))
        chunks = [replace(chunk, first_word=before[chunk.first_word]) for chunk in self.bunsetsu]
        entities = self.entities and [
            replace(each, first_word=before[each.first_word], stop_word=before[each.stop_word])
            for each in self.entities
        ]
        return Sentence(list(compress(self.words, kept)), chunks, entities=entities)

    def spans(self) -> Iterator[tuple[int, int, Word]]:
        """The start and end of each word, without white space at its ends."""
        at = 0
        for word in self.words:
            if stripped := word.surface.strip():
                start = at + word.surface.index(stripped)
                yield start, start + len(stripped), word
            at += len(word.surface) + word.space_after


def sentence_of(tokens: Doc | Span) -> Sentence:
    text = tokens.text
    offset = tokens.start if isinstance(tokens, Span) else 0
    words = [
        Word(t.surface, t._tag, t.lemma, t.reading, _is_gap(text, t.end - offset)) for t in tokens
    ]
    sentence = Sentence(words, stated_text=text.strip())
    if words and tokens[0].relation is not None:
        _add_tree(sentence, tokens)
    if tokens._has_entities:
        first = tokens[0].index
        sentence.entities = [
            Entity(each[0].index - first, each[-1].index + 1 - first, each.label or "", each.text)
            for each in tokens.entities
        ]
    return sentence


def _add_tree(sentence: Sentence, tokens: Doc | Span) -> None:
    first = tokens[0].index
    chunks = tokens.bunsetsu
    for word, token in zip(sentence.words, tokens, strict=True):
        word.head = token.head.index - first if token.head else -1
        word.relation = token.relation
    numbers = {chunk: at for at, chunk in enumerate(chunks)}
    for chunk in chunks:
        head = numbers[chunk.head] if chunk.head else -1
        sentence.bunsetsu.append(Bunsetsu(chunk[0].index - first, head, chunk.relation or ""))


def _is_gap(text: str, at: int) -> bool:
    return at == len(text) or text[at].isspace()
