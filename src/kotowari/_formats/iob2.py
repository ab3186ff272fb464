"""IOB2: a word and its label on each line, as `Kyoto B-LOC`. It has entities, and no tags."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from kotowari._formats.sentence import BadLine, Entity, Sentence, Word
from kotowari._formats.slash import plain_tag

_LABEL = r"(?P<label>O|[BI]-\S+)"
# Numbered, as Universal NER has it; or with the label last, as CoNLL-2003 has.
_NUMBERED = re.compile(rf"\d+\t(?P<word>[^\t]+)\t{_LABEL}(?:\t[^\t]*){{0,2}}")
_PLAIN = re.compile(rf"(?P<word>\S+)(?:[ \t]+\S+){{0,2}}[ \t]+{_LABEL}")
_TEXT = "# text = "
_NO_TAG = plain_tag(("_",))


def is_iob2_line(line: str) -> bool:
    line = line.strip()
    return bool(_NUMBERED.fullmatch(line) or _PLAIN.fullmatch(line))


def entities_of(words: Sequence[Word], labels: Sequence[str]) -> list[Entity]:
    """An I- that goes on from no entity of its type begins one."""
    spans: list[tuple[int, int, str]] = []
    for at, label in enumerate(labels):
        if label.startswith("I-") and spans and spans[-1][1:] == (at, label[2:]):
            spans[-1] = spans[-1][0], at + 1, label[2:]
        elif label.startswith(("B-", "I-")) and label[2:]:
            spans.append((at, at + 1, label[2:]))
    return [
        Entity(first, stop, label, "".join(word.surface for word in words[first:stop]))
        for first, stop, label in spans
    ]


def iob2_labels(sentence: Sentence) -> list[str]:
    """By word."""
    labels = ["O"] * len(sentence.words)
    for each in sentence.entities or ():
        for at in range(each.first_word, each.stop_word):
            labels[at] = f"{'B' if at == each.first_word else 'I'}-{each.label}"
    return labels


def read_iob2(lines: Iterable[str]) -> Iterator[Sentence]:
    words: list[Word] = []
    labels: list[str] = []
    text: str | None = None
    for line in chain(lines, [""]):
        line = line.strip()
        if row := _NUMBERED.fullmatch(line) or _PLAIN.fullmatch(line):
            if row["word"] != "-DOCSTART-":
                words.append(Word(row["word"], _NO_TAG, space_after=True))
                labels.append(row["label"])
        elif line.startswith(_TEXT):
            text = line.removeprefix(_TEXT)
        elif line and not line.startswith("#"):
            raise BadLine("expected a word and its label: O, B-TYPE or I-TYPE")
        elif not line and words:
            yield Sentence(words, stated_text=text, entities=entities_of(words, labels))
            words, labels, text = [], [], None
