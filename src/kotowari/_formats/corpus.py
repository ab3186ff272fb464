"""Reads tagged corpora in any format that we know, found from the content."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from kotowari._doc.tags import Tag
from kotowari._errors import FileError, UsageError
from kotowari._formats import brackets, cabocha, conllu, iob2, juman, slash
from kotowari._formats.sentence import BadLine, Sentence
from kotowari._text.decoding import StrPath, display_name, read_lines

SAMPLE_LINES = 200
ENTITIES_ONLY = "iob2"  # the scheme of a corpus that has no tags


@dataclass(frozen=True)
class Format:
    name: str
    scheme: str | None  # what the fields of its tags mean; None if their number tells
    recognises: Callable[[str], bool]
    read: Callable[[Iterable[str]], Iterator[Sentence]]


_FORMATS = (
    Format("IOB2", ENTITIES_ONLY, iob2.is_iob2_line, iob2.read_iob2),
    Format("CoNLL-U", "conllu", conllu.is_conllu_line, conllu.read_conllu),
    Format("KNP or JUMAN", "juman", juman.is_juman_line, juman.read_juman),
    Format("CaboCha", None, cabocha.is_cabocha_line, cabocha.read_cabocha),
    Format("brackets", "plain", brackets.is_bracket_line, brackets.read_brackets),
    Format("word/TAG", "plain", slash.is_slash_line, slash.read_slash),
)
TAG_MAKERS: dict[str, Callable[[tuple[str, ...]], Tag]] = {
    "conllu": conllu.conllu_tag,
    "juman": juman.juman_tag,
    "mecab": juman.juman_tag,
    "plain": slash.plain_tag,
}


@dataclass
class Corpus:
    scheme: str
    sentences: list[Sentence]

    @property
    def is_spaced(self) -> bool:
        gaps = [word.space_after for s in self.sentences for word in s.words[:-1]]
        return 3 * sum(gaps) > len(gaps)


def read_corpus(path: StrPath, encoding: str | None = None) -> Corpus:
    return corpus_of(read_lines(path, encoding), display_name(path))


def corpus_of(lines: Iterator[str], name: str, alternative: str = "") -> Corpus:
    """`alternative` is what else the file could have been, for the message if it is neither."""
    sample = list(islice(lines, SAMPLE_LINES))
    found = max(_FORMATS, key=lambda format: sum(map(format.recognises, sample)))
    if not any(map(found.recognises, sample)):
        known = ", ".join(format.name for format in _FORMATS)
        first = next((number for number, line in enumerate(sample, 1) if line.strip()), None)
        cause = f"not a tagged corpus ({known})" + (alternative and f", nor {alternative}")
        raise FileError(name, cause if first else "is empty", first)
    number = 0

    def counted() -> Iterator[str]:
        nonlocal number
        for line in chain(sample, lines):
            number += 1
            yield line

    try:
        sentences = [sentence for sentence in found.read(counted()) if sentence.text.strip()]
    except BadLine as error:
        raise FileError(name, str(error), number) from None
    if not sentences:
        raise FileError(name, "has no words")
    if any(sentence.entities for sentence in sentences):
        for sentence in sentences:
            sentence.entities = sentence.entities or []
    is_juman = len(sentences[0].words[0].tag.fields) == 4
    return Corpus(found.scheme or ("juman" if is_juman else "mecab"), sentences)


def _kind_of_tags(corpus: Corpus) -> tuple[str, int]:
    return corpus.scheme, len(corpus.sentences[0].words[0].tag.fields)


def merge_corpora(corpora: Sequence[Corpus], paths: Sequence[StrPath]) -> Corpus:
    if not corpora:
        raise UsageError("name at least one corpus")
    for corpus, path in zip(corpora, paths, strict=True):
        if _kind_of_tags(corpus) != _kind_of_tags(corpora[0]):
            cause = f"its tags are of another kind than those of {display_name(paths[0])}"
            raise FileError(display_name(path), cause)
    return Corpus(corpora[0].scheme, [s for corpus in corpora for s in corpus.sentences])
