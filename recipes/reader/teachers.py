"""Has other analysers read raw text aloud. What they agree on is a model-labelled reading."""

import json
import random
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import islice
from pathlib import Path

from kotowari._readings.training.labels import Labels
from kotowari._store.atomic import replacing
from kotowari._text.decoding import read_lines

# A token that is not all kana: its start, its end and its reading in katakana.
ReadToken = tuple[int, int, str]

# How many sentences of each file are read.
SAMPLES = {
    "ja-raw/blog-baldanders": 8_000,
    "ja-raw/chat-hotels": 12_000,
    "ja-raw/chat-multiparty": 16_000,
    "ja-raw/chat-persona": 50_000,
    "ja-raw/common-voice": 9_000,
    "ja-raw/ict-white-paper": 8_000,
    "ja-raw/jglue": 24_000,
    "ja-raw/manual-rails": 4_000,
    "ja-raw/tanaka": 60_000,
    "ja-raw/wiki-jaquad": 80_000,
    "ja-raw/wiki-kyoto": 15_000,
    "ja-raw/wiki-ner": 6_000,
    "ja-raw/wikinews": 18_000,
    "ja-raw-more/everyday-jcm": 24_000,
    "ja-raw-more/fiction-aozora": 8_000,
    "ja-raw-more/fiction-scp-jp": 18_000,
    "ja-raw-more/reviews-quasi": 10_000,
}
_LONGEST_SENTENCE = 160
_OVERLAP = 14  # letters in a row that a sentence may not share with the JSUT lists
_NUMERAL = re.compile(r"[\d〇一二三四五六七八九十百千万何]")
_NEEDS_READING = re.compile("[^ぁ-ヿ、。]")


@cache
def teachers() -> dict[str, Callable[[str], Iterable[ReadToken]]]:
    import fugashi
    import onnxruntime
    import pyopenjtalk
    import sudachipy
    import unidic_lite

    # Its idle threads would spin, and take five times the work's own time.
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    onnxruntime.InferenceSession = partial(onnxruntime.InferenceSession, sess_options=options)
    sudachi = sudachipy.Dictionary(dict="core").tokenizer()
    mecab = fugashi.Tagger(f'-d "{unidic_lite.DICDIR}" -r "{unidic_lite.DICDIR}/mecabrc"')

    def by_open_jtalk(text: str) -> Iterator[ReadToken]:
        words = pyopenjtalk.run_frontend(text)
        return _placed(text, [(w["string"], _as_spelled(w["read"], w["pron"])) for w in words])

    def by_sudachi(text: str) -> Iterator[ReadToken]:
        words = sudachi.tokenize(text)
        return ((w.begin(), w.end(), w.reading_form()) for w in words if not w.is_oov())

    def by_unidic(text: str) -> Iterator[ReadToken]:
        return _placed(text, [(w.surface, w.feature.kana or "") for w in mecab(text)])

    return {"open_jtalk": by_open_jtalk, "sudachi": by_sudachi, "unidic": by_unidic}


def _as_spelled(reading: str, pronunciation: str) -> str:
    """Open JTalk shows a counter's sound change only in the pronunciation: ヒキ, said ビキ."""
    pronunciation = pronunciation.replace("’", "")
    if len(reading) != len(pronunciation):
        return pronunciation
    return "".join(
        spelled if said == "ー" or spelled + said in "ハワ ヘエ ヲオ ヅズ ヂジ イユ" else said
        for spelled, said in zip(reading, pronunciation, strict=True)
    )


def _placed(text: str, words: list[tuple[str, str]]) -> Iterator[ReadToken]:
    """Find (surface, reading) pairs in the text. Those that a teacher rewrote are left out."""
    narrow = "".join(unicodedata.normalize("NFKC", letter)[0] for letter in text)
    at = 0
    for surface, reading in words:
        surface = unicodedata.normalize("NFKC", surface)
        start = narrow.find(surface, at, at + len(surface) + 12)
        skips_a_word = start > at and re.search("[ぁ-ヿ]", narrow[at:start])
        if start >= 0 and not (skips_a_word and re.fullmatch("[〇一-九十百千万億点]+", surface)):
            at = start + len(surface)
            yield start, at, reading


def read_by_all(text: str) -> dict[str, list[ReadToken]]:
    return {
        name: [token for token in teacher(text) if _NEEDS_READING.search(text[token[0] : token[1]])]
        for name, teacher in teachers().items()
    }


def _shingles(text: str) -> set[str]:
    plain = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text)))
    return {plain[at : at + _OVERLAP] for at in range(max(1, len(plain) - _OVERLAP + 1))}


@cache
def _evaluation_shingles(corpora: Path) -> set[str]:
    lists = (corpora / f"ja-readings/jsut-{split}.tsv" for split in ("dev", "test"))
    return {
        each for path in lists for row in read_lines(path) for each in _shingles(row.split("\t")[0])
    }


def is_free_to_use(corpora: Path, text: str) -> bool:
    """Some of JSUT's sentences are in the raw text, and no model may learn from them."""
    return _evaluation_shingles(corpora).isdisjoint(_shingles(text))


def shuffled(corpora: Path, name: str) -> Iterator[str]:
    lines = [line.strip() for line in read_lines(corpora / f"{name}.txt.xz")]
    random.Random(0).shuffle(lines)
    return (each for each in lines if len(each) <= _LONGEST_SENTENCE and re.search("[一-鿿]", each))


def sample(corpora: Path, name: str) -> Iterator[str]:
    return (line for line in shuffled(corpora, name) if is_free_to_use(corpora, line))


def read_sample(corpora: Path, folder: Path, name: str) -> Path:
    """A file in `folder` with a sentence and its readings on each line. It is made only once."""
    path = folder / f"{Path(name).name}.jsonl"
    if not path.exists():
        with replacing(path) as stream:
            for text in islice(sample(corpora, name), SAMPLES[name]):
                row = json.dumps([text, read_by_all(text)], ensure_ascii=False)
                stream.write(f"{row}\n".encode())
    return path


class Agreement:
    """The labels of one sentence. Where the analysers differ, either leading one may be right."""

    def __init__(
        self, text: str, tokens: dict[str, list[ReadToken]], overruled: Sequence[int]
    ) -> None:
        """`overruled` are the places of letters that have a better label elsewhere."""
        self.text = text
        self._overruled = overruled
        self._labels = {name: Labels(text, each) for name, each in tokens.items()}

    def readings(self, start: int, end: int) -> list[str]:
        if any(start <= at < end for at in self._overruled):
            return []
        first = self._labels["open_jtalk"].readings(start, end)
        if _NUMERAL.search(self.text, start, end):  # the others know no sound changes
            return first
        second = self._labels["sudachi"].readings(start, end)
        if first == second:
            return first
        others = [self._labels[name].readings(start, end) for name in ("unidic", "lexicon")]
        return first if first and first in others and second not in others else first + second
