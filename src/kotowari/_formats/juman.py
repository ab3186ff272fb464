"""The JUMAN format, and KNP, which adds lines for phrases."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate

from kotowari._doc.tags import Tag
from kotowari._formats.sentence import BadLine, Bunsetsu, Entity, Sentence, Word

_CELL = r"((?:\\ )+|[^ ]+|(?:\\ |[^ ])+)"
_WORD = re.compile(rf"{_CELL} {_CELL} {_CELL} ([^ ]+ \d{{1,9}}(?: [^ ]+ \d{{1,9}}){{3}})(?: |$)")
_PHRASE = re.compile(r"(?P<level>[*+]) (?:\d+ )?(?P<head>-?\d{1,9})(?P<relation>[DPIA])(?: |$)")
_ENTITY = re.compile(r"<NE:([A-Z_]+):([^>]+)>")
_NOT_IN_FEATURES = re.compile(r'[<>"\s]')  # KNP has no way to escape them
_ESCAPES = str.maketrans({" ": "\\␣", "\t": "\\t"})
_COLUMNS = 4
_RELATIONS = frozenset("DPIA")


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


def _entities(words: list[Word], phrases: list[tuple[int, str]]) -> Iterator[Entity]:
    """An entity is named on the line of the basic phrase in which it ends."""
    text = "".join(word.surface for word in words)
    starts = list(accumulate((len(word.surface) for word in words), initial=0))
    stops = [first for first, _ in phrases[1:]] + [len(words)]
    for (first, line), stop in zip(phrases, stops, strict=True):
        for label, name in _ENTITY.findall(line):
            start = text.find(name, max(starts[first] - len(name) + 1, 0), starts[stop])
            if start >= 0:
                end = start + len(name)
                yield Entity(bisect_right(starts, start) - 1, bisect_left(starts, end), label, name)


def read_juman(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence = Sentence()
    phrases: list[tuple[int, str]] = []  # the first word and the line of each basic phrase
    for line in lines:
        line = line.strip(" \t")
        if line == "EOS":
            if any("<NE:" in each for _, each in phrases):
                sentence.entities = list(_entities(sentence.words, phrases))
            yield sentence
            sentence, phrases = Sentence(), []
        elif phrase := _PHRASE.match(line):
            if phrase["level"] == "*":
                head, relation = int(phrase["head"]), phrase["relation"]
                sentence.bunsetsu.append(Bunsetsu(len(sentence.words), head, relation))
            else:
                phrases.append((len(sentence.words), line))
        elif line.startswith("@ ") and _WORD.match(line, 2):
            continue  # another analysis of the word before
        elif word := _WORD.match(line):
            *cells, tag = word.groups()
            surface, reading, lemma = map(_unescape, cells)
            sentence.words.append(Word(surface, _read_tag(tag), lemma, reading))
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
    features = [""] * len(chunks)
    firsts = [chunk.first_word for chunk in chunks]
    for each in sentence.entities or ():
        name = "".join(word.surface for word in sentence.words[each.first_word : each.stop_word])
        if not _NOT_IN_FEATURES.search(name):
            features[bisect_left(firsts, each.stop_word) - 1] += f"<NE:{each.label}:{name}>"
    for chunk, own in zip(chunks, features, strict=True):
        arc = f"{chunk.head}{chunk.relation if chunk.relation in _RELATIONS else 'D'}"
        lines[chunk.first_word] = f"* {arc}\n+ {arc}{own and ' '}{own}\n{lines[chunk.first_word]}"
    return "".join(lines) + "EOS\n"


def juman_line(word: Word) -> str:
    cells = (word.surface, word.reading or word.surface, word.lemma or word.surface)
    spellings = " ".join(cell.translate(_ESCAPES) for cell in cells)
    semantics = f'"代表表記:{word.canon}"' if word.canon else "NIL"
    return f"{spellings} {_write_tag(word.tag)} {semantics}\n"


def write_juman(sentence: Sentence) -> str:
    return "".join(map(juman_line, sentence.words)) + "EOS\n"
