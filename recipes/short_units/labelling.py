"""Model-labelled sentences: those that UniDic and Sudachi cut and tag alike."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from everyday.peers import sudachi, unidic

from kotowari._formats.conllu import conllu_tag
from kotowari._formats.mecab import split_features
from kotowari._formats.sentence import Sentence, Word
from kotowari._lattice.tagger import Tagger
from kotowari._text.folding import fold

from .lexicon import Conventions, xpos_of

_MAX_CHARS = 150
_MIN_CORRECTIONS = 3
_CORRECTED_SHARE = 0.7


class PeerWord(NamedTuple):
    start: int
    end: int
    xpos: str
    base: str


Peer = Callable[[str], Iterator[PeerWord]]


def _by_unidic(text: str) -> Iterator[PeerWord]:
    at = 0
    for word in unidic()(text):
        start = at + len(word.white_space)
        at = start + len(word.surface)
        cells = split_features(word.feature_raw)
        yield PeerWord(start, at, xpos_of(cells), word.surface if word.is_unk else cells[10])


def _by_sudachi(text: str) -> Iterator[PeerWord]:
    for word in sudachi().tokenize(text):
        yield PeerWord(word.begin(), word.end(), xpos_of(word.part_of_speech()), "")


class Labeller:
    """`tagger` has learned from `gold` alone. It supplies UPOS, which the peers lack."""

    def __init__(self, tagger: Tagger, gold: Sequence[Sentence], conventions: Conventions) -> None:
        self._tagger = tagger
        self._conventions = conventions
        self._corrections = [_corrections(peer, gold) for peer in (_by_unidic, _by_sudachi)]
        self._upos: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for sentence in gold:
            for word in sentence.words:
                self._upos[word.surface, word.tag.name][word.tag.pos] += 1

    def sentences(self, lines: Iterable[str]) -> Iterator[Sentence]:
        for text in map(fold, lines):
            if 0 < len(text) <= _MAX_CHARS and len(text.split()) == 1:
                words = self._agreed(text)
                if words and all(self._conventions.upos(word.xpos) for word in words):
                    yield self._sentence(text, words)

    def _agreed(self, text: str) -> list[PeerWord]:
        ours, theirs = (
            [
                w._replace(xpos=known.get((text[w.start : w.end], w.xpos), w.xpos))
                for w in peer(text)
            ]
            for peer, known in zip((_by_unidic, _by_sudachi), self._corrections, strict=True)
        )
        return ours if [w[:3] for w in ours] == [w[:3] for w in theirs] else []

    def _sentence(self, text: str, words: list[PeerWord]) -> Sentence:
        tokens = self._tagger.tag([text[word.start : word.end] for word in words], 1)[0]
        sentence = Sentence()
        for token, (_, _, xpos, base) in zip(tokens, words, strict=True):
            upos = token.pos
            if token.tag != xpos:
                seen = self._upos.get((token.surface, xpos))
                upos = seen.most_common(1)[0][0] if seen else self._conventions.upos(xpos)[0]
            lemma = self._conventions.lemma(fold(base), xpos)
            sentence.words.append(Word(token.surface, conllu_tag((upos, xpos)), lemma))
        return sentence


def _corrections(peer: Peer, gold: Sequence[Sentence]) -> dict[tuple[str, str], str]:
    """By word and the peer's tag, the tag that the treebank nearly always has in its place."""
    votes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for sentence in gold:
        text = sentence.text
        wanted = {(start, end): word.tag.name for start, end, word in sentence.spans()}
        for start, end, xpos, _ in peer(text):
            if (start, end) in wanted:
                votes[text[start:end], xpos][wanted[start, end]] += 1
    return {
        key: xpos
        for key, counts in votes.items()
        for xpos, count in counts.most_common(1)
        if count >= max(_MIN_CORRECTIONS, _CORRECTED_SHARE * counts.total())
    }
