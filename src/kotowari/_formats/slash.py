"""`word/TAG` corpora: a sentence on each line."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from kotowari._doc.tags import Tag
from kotowari._formats.sentence import BadLine, Sentence, Word
from kotowari._formats.spacing import guess_spacing


@lru_cache(maxsize=4096)
def plain_tag(fields: tuple[str, ...]) -> Tag:
    return Tag(fields[0], fields[0], fields)


def is_slash_line(line: str) -> bool:
    items = line.split()
    return 2 * sum("/" in item[1:-1] for item in items) > len(items)


def read_slash(lines: Iterable[str]) -> Iterator[Sentence]:
    for line in lines:
        words = []
        for item in line.split():
            surface, _, tag = item.rpartition("/")
            if not surface or not tag:
                raise BadLine(f"expected word/TAG, found {item[:40]!r}")
            words.append(Word(surface, plain_tag((tag,))))
        if words:
            guess_spacing(words)
            yield Sentence(words)


def write_slash(sentence: Sentence) -> str:
    return " ".join(f"{word.surface}/{word.tag.name}" for word in sentence.words) + "\n"
