"""The JUMAN format, and KNP, which adds lines for phrases."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from kotowari._doc.tags import Tag
from kotowari._formats.sentence import BadLine, Bunsetsu, Sentence, Word

_CELL = r"((?:\\ )+|[^ ]+|(?:\\ |[^ ])+)"
_WORD = re.compile(rf"{_CELL} {_CELL} {_CELL} ([^ ]+ \d{{1,9}}(?: [^ ]+ \d{{1,9}}){{3}})(?: |$)")
_PHRASE = re.compile(r"([*+]) (?:\d+ )?(-?\d{1,9})([DPIA])(?: |$)")
_ESCAPES = str.maketrans({" ": "\\␣", "\t": "\\t"})
_COLUMNS = 4
_KINDS = frozenset("DPIA")


def juman_tag(fields: tuple[str, ...], numbers: tuple[int, ...] = ()) -> Tag:
    return Tag(fields[0], "-".join(field for field in fields if field != "*"), fields, numbers)


def is_juman_line(line: str) -> bool:
    return line == "EOS" or bool(_WORD.match(line) or _PHRASE.match(line))


@lru_cache(maxsize=4096)
def _read_tag(columns: str) -> Tag:
    cells = columns.split(" ")
    return juman_tag(tuple(cells[::2]), tuple(map(int, cells[1::2])))


def _unescape(cell: str) -> str:
    return "\t" if cell == "\\t" else cell.replace("\\␣", " ").replace("\\ ", " ")


def read_juman(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence = Sentence()
    for line in lines:
        line = line.strip(" \t")
        if line == "EOS":
            yield sentence
            sentence = Sentence()
        elif phrase := _PHRASE.match(line):
            if phrase[1] == "*":
                sentence.bunsetsu.append(Bunsetsu(len(sentence.words), int(phrase[2]), phrase[3]))
        elif line.startswith("@ ") and _WORD.match(line, 2):
            continue  # another analysis of the word before
        elif word := _WORD.match(line):
            surface, reading, lemma = map(_unescape, word.group(1, 2, 3))
            sentence.words.append(Word(surface, _read_tag(word[4]), lemma, reading))
        elif line.startswith("#"):
            sentence.other_lines.append((len(sentence.words), line))
        elif line:
            raise BadLine(
                "expected a JUMAN word (surface, reading, lemma and four tags, each with its "
                "number), a KNP phrase or EOS"
            )
    if sentence.words:
        raise BadLine("the last sentence has no EOS; the file may be cut short")


@lru_cache(maxsize=4096)
def _write_tag(tag: Tag) -> str:
    fields = (*tag.fields, *"*" * _COLUMNS)[:_COLUMNS]
    numbers = (*tag.numbers, *[0] * _COLUMNS)
    return " ".join(f"{f.translate(_ESCAPES)} {n}" for f, n in zip(fields, numbers, strict=False))


def write_knp(sentence: Sentence) -> str:
    """Each bunsetsu is one basic phrase. Without bunsetsu, each word is one of both."""
    chunks = sentence.bunsetsu or [
        Bunsetsu(at, -1 if word.head is None else word.head, "D")
        for at, word in enumerate(sentence.words)
    ]
    lines = list(map(juman_line, sentence.words))
    for chunk in chunks:
        arc = f"{chunk.head}{chunk.relation if chunk.relation in _KINDS else 'D'}"
        lines[chunk.first_word] = f"* {arc}\n+ {arc}\n{lines[chunk.first_word]}"
    return "".join(lines) + "EOS\n"


def juman_line(word: Word) -> str:
    cells = (word.surface, word.reading or word.surface, word.lemma or word.surface)
    return f"{' '.join(cell.translate(_ESCAPES) for cell in cells)} {_write_tag(word.tag)} NIL\n"


def write_juman(sentence: Sentence) -> str:
    return "".join(map(juman_line, sentence.words)) + "EOS\n"
