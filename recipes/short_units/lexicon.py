"""UniDic's words, with the tags and lemmas that the treebank would give them."""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import log
from typing import NamedTuple

from word_list.sources import unidic_rows

from kotowari._formats.mecab import DictionaryWord
from kotowari._formats.sentence import Sentence
from kotowari._text.folding import fold
from kotowari._text.kana import is_katakana

_PRODUCTIVE_SHARE = 0.1  # of an XPOS's lemmas: a UPOS that so many have is open to all
_COST_SCALE = 1.5  # the trainer looks at costs in steps of 1,000
_PLAIN_FORMS = ("終止形-一般", "連体形-一般")
_AUXILIARY = re.compile("非自立可能|助動詞")
_RARE_FORM = re.compile("融合|(終止|連体|未然)形-.音便|ウ音便|省略|補助|已然|ク語法")
_COMMON_COUNT = 30  # in raw text: such a word keeps its rare forms


class UnidicWord(NamedTuple):
    surface: str
    xpos: str
    conjugation: str
    form: str
    base: str  # the dictionary form, in this spelling
    lexeme: str  # the same for all spellings
    origin: str
    cost: int


def xpos_of(levels: Sequence[str]) -> str:
    return "-".join(level for level in levels[:4] if level != "*")


def unidic_words() -> Iterator[UnidicWord]:
    rows = unidic_rows()
    for row, cells in zip(rows, csv.reader(row.features for row in rows), strict=True):
        surface, base = fold(row.surface), fold(cells[10])
        yield UnidicWord(surface, xpos_of(cells), *cells[4:6], base, cells[7], cells[12], row.cost)


class Conventions:
    """Where the treebank adds to UniDic, or departs from it."""

    def __init__(self, gold: Sequence[Sentence], words: Sequence[UnidicWord]) -> None:
        seen = Counter((fold(w.surface), *w.tag.fields, w.lemma) for s in gold for w in s.words)
        bases = defaultdict(set)
        for word in words:
            bases[word.surface, word.xpos].add(word.base)
        lemmas: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        kinds: dict[str, Counter[str]] = defaultdict(Counter)
        for (surface, upos, xpos, lemma), count in seen.items():
            kinds[xpos][upos] += 1
            listed = bases.get((surface, xpos), ())
            if len(listed) == 1 and lemma and _AUXILIARY.search(xpos):
                lemmas[next(iter(listed)), xpos][lemma] += count
        self._lemmas = {key: votes.most_common(1)[0][0] for key, votes in lemmas.items()}
        self._upos = {
            xpos: [u for u, n in votes.most_common() if n >= _PRODUCTIVE_SHARE * votes.total()]
            for xpos, votes in kinds.items()
        }

    def upos(self, xpos: str) -> list[str]:
        """The commonest first."""
        return self._upos.get(xpos, [])

    def lemma(self, base: str, xpos: str) -> str:
        """です is だ there, and 出来る is できる."""
        return self._lemmas.get((base, xpos), base)


def dictionary(
    words: Sequence[UnidicWord],
    conventions: Conventions,
    counts: Mapping[tuple[str, str, str], int],
) -> list[DictionaryWord]:
    """`counts` are those of `word_counts`."""
    by_base: Counter[tuple[str, str]] = Counter()
    for (base, _, pos), count in counts.items():
        by_base[fold(base), pos] += count
    rows = []
    for word in words:
        count = by_base[word.base, word.xpos.partition("-")[0]]
        if not _is_useful(word, count):
            continue
        is_plain = word.form in _PLAIN_FORMS
        notes = f"{word.origin} {'終止連体' if is_plain else word.form}"
        rows += [
            DictionaryWord(
                surface=word.surface,
                fields=(upos, word.xpos),
                lemma=conventions.lemma(word.base, word.xpos),
                reading=None,  # the reader is that of `ja`
                cost=int(word.cost * _COST_SCALE),
                source=f"unidic-{min(int(log(1 + count, 3) + 0.5), 7)}",
                notes=notes,
            )
            for upos in conventions.upos(word.xpos)
        ]
    return rows


def _is_useful(word: UnidicWord, count: int) -> bool:
    """Most of UniDic is forms of verbs that nobody writes."""
    if not word.xpos.startswith(("動詞", "形容詞")) or count >= _COMMON_COUNT:
        return True
    is_clipped = word.form == "意志推量形" and not word.surface.endswith("う")  # 行こ, 行こっ
    if word.conjugation.startswith("文語") or _RARE_FORM.search(word.form) or is_clipped:
        return False
    return count > 0 or not (is_katakana(word.surface) or word.form in ("命令形", "意志推量形"))
