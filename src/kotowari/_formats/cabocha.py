"""The format of `cabocha -f1`: MeCab's, with a line before each bunsetsu."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from kotowari._doc.tags import Tag
from kotowari._formats.juman import juman_tag
from kotowari._formats.mecab import FeatureLayout, feature_layout, split_features
from kotowari._formats.sentence import BadLine, Bunsetsu, Sentence, Word
from kotowari._formats.universal_tags import is_auxiliary
from kotowari._text.kana import to_hiragana

_CHUNK = re.compile(
    r"\* +(?P<id>\d{1,9}) +(?P<head>-?\d{1,9})(?P<kind>[A-Z]{1,2})(?: +\d+/\d+.*| +-?\d.*)?"
)
_CHUNK_WITH_WORDS = re.compile(r"\* \d+ -?\d+[A-Z]+ \d+/\d+")
_WORD = re.compile(r"[^\t]+\t[^\t,]+,[^\t]*,")
_MARKS = frozenset(("特殊", "記号", "補助記号", "空白"))
_FUNCTION_WORDS = frozenset(("助詞", "助動詞", "判定詞", "接尾辞"))
_UNTAGGED = Tag("", "", ())


def is_cabocha_line(line: str) -> bool:
    return line == "EOS" or bool(_WORD.match(line) or _CHUNK_WITH_WORDS.match(line))


def read_cabocha(lines: Iterable[str]) -> Iterator[Sentence]:
    """The longest features tell the dictionary, since an unknown word has fewer columns."""
    sentences = list(_untagged_sentences(lines))
    words = [word for sentence in sentences for word in sentence.words]
    columns = max((word.extras for word in words), key=len, default=())
    layout = feature_layout(list(columns), max(len(columns) - 2, 1))
    for word in words:
        _interpret(word, layout)
    return iter(sentences)


def _untagged_sentences(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence = Sentence()
    for line in lines:
        line = line.rstrip(" \t")
        words, chunks = sentence.words, sentence.bunsetsu
        surface, tab, rest = line.partition("\t")
        if line.lstrip() == "EOS":
            if any(not -1 <= chunk.head < len(chunks) for chunk in chunks):
                raise BadLine("a head in the sentence that ends here is no bunsetsu of it")
            yield sentence
            sentence = Sentence()
        elif found := _CHUNK.fullmatch(line.lstrip()):
            if int(found["id"]) != len(chunks):
                raise BadLine(f"expected bunsetsu number {len(chunks)}, found {found['id']}")
            chunks.append(Bunsetsu(len(words), int(found["head"]), found["kind"]))
        elif surface and tab:
            try:  # a third column has named entities
                features = split_features(rest.partition("\t")[0])
            except csv.Error as error:
                raise BadLine(f"the features are not CSV: {error}") from None
            if len(features) < 2:
                raise BadLine("expected features with commas between them after the tab")
            words.append(Word(surface.strip(" ") or surface, _UNTAGGED, extras=tuple(features)))
        elif line.lstrip().startswith("#"):
            sentence.other_lines.append((len(words), line))
        elif line.strip():
            raise BadLine("expected a word, a tab and its features; a CaboCha bunsetsu; or EOS")
    if sentence.words:
        raise BadLine("the last sentence has no EOS; the file may be cut short")


_shared_tag = lru_cache(maxsize=4096)(juman_tag)


def _interpret(word: Word, layout: FeatureLayout) -> None:
    def column(at: int) -> str | None:
        return word.extras[at] if at < len(word.extras) and word.extras[at] not in "*" else None

    word.tag = _shared_tag(tuple(column(at) or "*" for at in range(layout.tag_width)))
    word.lemma = column(layout.lemma_at) or word.surface
    reading = column(layout.reading_at)
    word.reading = to_hiragana(reading) if reading else None


def write_cabocha(sentence: Sentence, word_lines: Sequence[str]) -> str:
    """Every arc is D, as in CaboCha, and scores 0. Without bunsetsu, each word is one."""
    chunks = sentence.bunsetsu or [
        Bunsetsu(at, -1 if word.head is None else word.head, "D")
        for at, word in enumerate(sentence.words)
    ]
    firsts = [*(chunk.first_word for chunk in chunks), len(sentence.words)]
    lines = []
    for number, (first, stop) in enumerate(pairwise(firsts)):
        content, function = _main_words(sentence.words[first:stop])
        lines.append(f"* {number} {chunks[number].head}D {content}/{function} 0.000000\n")
        lines += word_lines[first:stop]
    return "".join(lines) + "EOS\n"


def _main_words(words: Sequence[Word]) -> tuple[int, int]:
    """The places in a bunsetsu of its last content word, and of its last word but for marks."""
    places = [at for at, word in enumerate(words) if word.tag.pos not in _MARKS] or [0]
    content = [at for at in places if not _is_function_word(words[at].tag)] or [0]
    return content[-1], places[-1]


def _is_function_word(tag: Tag) -> bool:
    return tag.pos in _FUNCTION_WORDS or is_auxiliary(tag)
