"""Lists the words of a text that a model lacks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import log

import numpy as np

from kotowari._adapt.pieces import Run, sticky_runs
from kotowari._adapt.raw_text import stream_of
from kotowari._analyzer import Analyzer
from kotowari._formats.user_dictionary import write_csv
from kotowari._formats.word_classes import NOUNS, class_of
from kotowari._learn.maxent import Floats
from kotowari._progress import Progress
from kotowari._text.batches import ONE_THREAD, Workers
from kotowari._text.display import printable
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, to_hiragana
from kotowari._unknown.stream import Indices, Occurrences, Stream

_JUDGED_OCCURRENCES = 12  # of one word
_LOCAL_SHARE = 0.2  # the sampler may never leave one tag, so the local model ranks the others
_TRUST = 0.7
_LISTED_TAGS = 3
_EXAMPLES = 3
_CONTEXT_CHARS = 18
_LONGEST_WORD = 60
_COVERED_SHARE = 0.9  # of a word's occurrences that lie in longer ones, for it to be left out
_COMPOUND_DISCOUNT = 0.35  # a compound of known words is seldom analysed wrongly
_ADDRESS = re.compile("://|@")
_BRACKETED = re.compile("[」』]?[（(]([ぁ-ゖァ-ヺー][ぁ-ゖァ-ヺー・ 　]{1,40})[、,，;；/）)]")


@dataclass(frozen=True)
class NewWord:
    """A word that `discover` found. `Analyzer.with_words` takes a list of these."""

    __module__ = "kotowari"
    word: str
    count: int
    tags: tuple[tuple[str, float], ...]  # with their probabilities, the likeliest first
    reading: str  # in hiragana; empty if there is none
    reading_source: str  # "kana", "brackets", "guess" or ""
    pieces: tuple[str, ...]  # as the analyser mostly cuts it
    examples: tuple[str, ...]

    @property
    def tag(self) -> str:
        return self.tags[0][0]


def new_words_csv(words: Iterable[NewWord]) -> str:
    header = ["word", "tag", "reading", "count", "probability", "other_tags", "reading_source"]
    header += ["pieces", *(f"example_{n}" for n in range(1, _EXAMPLES + 1))]
    rows = (
        [
            *(w.word, w.tag, w.reading, w.count, round(w.tags[0][1], 2)),
            "; ".join(f"{tag} {chance:.2f}" for tag, chance in w.tags[1:]),
            *(w.reading_source, " + ".join(w.pieces)),
            *(*w.examples, *[""] * (_EXAMPLES - len(w.examples))),
        ]
        for w in words
    )
    return write_csv([header, *rows])


def find_new_words(
    analyzer: Analyzer, stream: Stream, min_count: int, progress: Progress
) -> list[NewWord]:
    """The most frequent and most certain first."""
    progress.begin("Finding new words")
    runs = _candidates(analyzer, stream, min_count)
    owners = [np.full(len(run.firsts), at) for at, same in enumerate(runs.values()) for run in same]
    if not owners:
        return []
    firsts = np.concatenate([run.firsts for same in runs.values() for run in same])
    sizes = np.concatenate([np.full(len(r.firsts), r.size) for same in runs.values() for r in same])
    found = Occurrences(list(runs), np.concatenate(owners), firsts, firsts + sizes)
    progress.begin("Tagging new words")
    chances, offsets = _tag_chances(analyzer, stream, found), found.offsets()
    names = [analyzer._tags[tag].name for tag in analyzer._parts.unknown.open_tags]
    starts, ends, ranked = stream.starts[found.firsts], stream.ends[found.stops - 1], []
    for at, (word, same) in enumerate(runs.items()):
        own, usual = slice(offsets[at], offsets[at + 1]), max(same, key=lambda run: len(run.firsts))
        tokens = slice(usual.firsts[0], usual.firsts[0] + usual.size)
        pieces = tuple(stream.spellings[each] for each in stream.words[tokens])
        score = log(1 + len(ends[own])) * usual.cohesion
        if not stream.is_unknown[tokens].any() and max(map(len, pieces)) > 1:
            score *= _COMPOUND_DISCOUNT
        best = np.argsort(-chances[at], kind="stable")[:_LISTED_TAGS]
        new = NewWord(
            word,
            len(ends[own]),
            tuple((names[lane], round(float(chances[at, lane]), 3)) for lane in best),
            *_reading(analyzer, word, pieces, stream.text, ends[own]),
            pieces,
            _examples(stream.text, starts[own], ends[own]),
        )
        ranked.append((-score, word, new))
    return [new for *_, new in sorted(ranked, key=lambda row: row[:2])]


def _candidates(analyzer: Analyzer, stream: Stream, min_count: int) -> dict[str, list[Run]]:
    """By spelling. The analyser may cut one word in different ways in different places."""
    is_open = np.array([class_of(tag.name) in NOUNS for tag in analyzer._tags])
    runs: dict[str, list[Run]] = defaultdict(list)
    is_inside = np.zeros(len(stream.words), bool)
    for run in sticky_runs(stream, is_open, min_count):
        first = run.firsts[0]
        spelling = fold(stream.text[stream.starts[first] : stream.ends[first + run.size - 1]])
        runs[spelling].append(run)
        is_inside[run.firsts[:, None] + np.arange(run.size)] = True
    unknown = Occurrences.of_tokens(stream, stream.is_unknown)
    for spelling, firsts in zip(
        unknown.spellings, np.split(unknown.firsts, unknown.offsets()[1:-1]), strict=False
    ):
        if is_inside[firsts].mean() < _COVERED_SHARE:
            runs[spelling].append(Run(firsts, 1, 1.0))
    return {
        spelling: same
        for spelling, same in sorted(runs.items())
        if sum(len(run.firsts) for run in same) >= min_count and _is_new(analyzer, spelling)
    }


def _is_new(analyzer: Analyzer, word: str) -> bool:
    if not 1 < len(word) + (word >= "\u3400") <= _LONGEST_WORD or _ADDRESS.search(word):
        return False
    if not any(c.isalpha() and not c.isnumeric() and c != "ー" for c in word):
        return False
    lexicon = analyzer._parts.lexicon
    return not (lexicon.entries(word) or lexicon.entries(word.lower())) and word == printable(word)


def _tag_chances(analyzer: Analyzer, stream: Stream, found: Occurrences) -> Floats:
    model, judged = analyzer._parts.unknown, found.thinned(_JUDGED_OCCURRENCES)
    logs, offsets = model.informed_logs(stream, judged, _TRUST), judged.offsets()
    mixed = (1 - _LOCAL_SHARE) * model.shares(logs, judged) + _LOCAL_SHARE * np.exp(logs)
    chances: Floats = np.add.reduceat(mixed, offsets[:-1]) / np.diff(offsets)[:, None]
    return chances


def _reading(
    analyzer: Analyzer, word: str, pieces: Sequence[str], text: str, ends: Indices
) -> tuple[str, str]:
    if is_hiragana(plain := to_hiragana(word).replace("・", "")):
        return plain, "kana"
    guess = analyzer._tagger.guess_reading(word)
    for given, _ in Counter(_bracketed(text, ends.tolist())).most_common():
        reading = to_hiragana(given)
        # A known word in katakana is a remark, such as a country.
        is_remark = (
            reading not in (given, guess)
            and not word.isascii()
            and ((len(pieces) > 1 and len(pieces[0]) > 1) or analyzer._parts.lexicon.entries(given))
        )
        if not is_remark and _may_be_reading(word, reading, guess):
            return reading, "brackets"
    return (guess, "guess") if is_hiragana(guess) else ("", "")


def _bracketed(text: str, ends: Sequence[int]) -> Iterator[str]:
    for end in ends:
        if match := _BRACKETED.match(text, end):
            yield re.sub("[・ 　]", "", match[1])


def _may_be_reading(word: str, reading: str, guess: str) -> bool:
    """Brackets also hold remarks, and the readings of longer names that end in this word."""
    kana = [
        re.escape(c) if is_hiragana(c) else ".{0,3}" if c.isascii() else ".{1,4}"
        for c in to_hiragana(word)[:12]
    ]
    fits = len(word) > 12 or re.fullmatch("".join(kana), reading)
    return bool(fits) and (
        word.isascii() or not is_hiragana(guess) or len(reading) <= len(guess) + 2
    )


def _examples(text: str, starts: Indices, ends: Indices) -> tuple[str, ...]:
    examples = []
    for at in sorted({len(starts) * n // _EXAMPLES for n in range(_EXAMPLES)}):
        start, end = int(starts[at]), int(ends[at])
        before = text[max(0, start - _CONTEXT_CHARS) : start].rpartition("\n")[2]
        after = text[end : end + _CONTEXT_CHARS].partition("\n")[0]
        examples.append(printable(f"{before}{text[start:end]}{after}".strip()))
    return tuple(dict.fromkeys(examples))


def discover_in(
    analyzer: Analyzer,
    batches: Iterable[list[str]],
    min_count: int,
    progress: Progress,
    workers: Workers = ONE_THREAD,
) -> list[NewWord]:
    _ = analyzer._parts.unknown  # refuse a model without one before the long part
    return find_new_words(analyzer, stream_of(analyzer, batches, workers), min_count, progress)
