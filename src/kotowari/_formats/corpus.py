"""Reads tagged corpora in any format that we know, found from the content."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from kotowari._doc.tags import Tag
from kotowari._errors import FileError, UsageError
from kotowari._formats import brackets, conllu, juman, slash
from kotowari._formats.sentence import BadLine, Sentence
from kotowari._text.decoding import StrPath, display_name, read_lines

_SAMPLE_LINES = 200


@dataclass(frozen=True)
class Format:
    name: str
    scheme: str  # what the fields of its tags mean
    recognises: Callable[[str], bool]
    read: Callable[[Iterable[str]], Iterator[Sentence]]


_FORMATS = (
    Format("CoNLL-U", "conllu", conllu.is_conllu_line, conllu.read_conllu),
    Format("KNP or JUMAN", "juman", juman.is_juman_line, juman.read_juman),
    Format("brackets", "plain", brackets.is_bracket_line, brackets.read_brackets),
    Format("word/TAG", "plain", slash.is_slash_line, slash.read_slash),
)
TAG_MAKERS: dict[str, Callable[[tuple[str, ...]], Tag]] = {
    "conllu": conllu.conllu_tag,
    "juman": juman.juman_tag,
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
    name = display_name(path)
    lines = read_lines(path, encoding)
    sample = list(islice(lines, _SAMPLE_LINES))
    found = max(_FORMATS, key=lambda format: sum(map(format.recognises, sample)))
    if not any(map(found.recognises, sample)):
        known = ", ".join(format.name for format in _FORMATS)
        first = next((number for number, line in enumerate(sample, 1) if line.strip()), None)
        raise FileError(name, f"not a tagged corpus ({known})" if first else "is empty", first)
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
    return Corpus(found.scheme, sentences)


def merge_corpora(corpora: Sequence[Corpus], paths: Sequence[StrPath]) -> Corpus:
    if not corpora:
        raise UsageError("name at least one corpus")
    for corpus, path in zip(corpora, paths, strict=True):
        if corpus.scheme != corpora[0].scheme:
            cause = f"its tags are of another kind than those of {display_name(paths[0])}"
            raise FileError(display_name(path), cause)
    return Corpus(corpora[0].scheme, [s for corpus in corpora for s in corpus.sentences])
