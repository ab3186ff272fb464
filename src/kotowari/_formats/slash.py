"""`word/TAG` corpora: a sentence on each line."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from kotowari._doc.tags import Tag
from kotowari._formats.sentence import BadLine, Sentence, Word

# The format does not say where the text had spaces. These scripts are written without them:
# Thai and Lao, Burmese, Khmer, kana and Han.
_UNSPACED = re.compile(
    "[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3001-\u30ff\u3400-\u9fff\U00020000-\U0003ffff]"
)


@lru_cache(maxsize=4096)
def plain_tag(fields: tuple[str, ...]) -> Tag:
    return Tag(fields[0], fields[0], fields)


def is_slash_line(line: str) -> bool:
    items = line.split()
    return 2 * sum("/" in item[1:-1] for item in items) > len(items)


def read_slash(lines: Iterable[str]) -> Iterator[Sentence]:
    for line in lines:
        words = []
        spaced = not _UNSPACED.search(line)
        for item in line.split():
            surface, _, tag = item.rpartition("/")
            if not surface or not tag:
                raise BadLine(f"expected word/TAG, found {item[:40]!r}")
            words.append(Word(surface, plain_tag((tag,)), space_after=spaced))
        if words:
            yield Sentence(words)


def write_slash(sentence: Sentence) -> str:
    return " ".join(f"{word.surface}/{word.tag.name}" for word in sentence.words) + "\n"
