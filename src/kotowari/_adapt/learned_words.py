"""Picks the discovered words that are sure enough to join a model unreviewed.

Each test here removes a kind of word that made analysis worse: words in pieces, which the corpus
mostly means to be cut; single letters and words with hiragana, which are mostly scraps of others;
and words that the analyser usually reads in another way.
"""

from collections.abc import Sequence

from kotowari._adapt.discovery import discover_in
from kotowari._adapt.raw_text import stream_of
from kotowari._analyzer import Analyzer
from kotowari._progress import Progress
from kotowari._taggers.user_entries import Entry
from kotowari._text.batches import Workers
from kotowari._text.kana import is_hiragana

_MIN_COUNT = 3
_LEAST_SHARE = 0.6  # of the places where it would be used, that already had it as one word


def learned_words(
    analyzer: Analyzer, batches: Sequence[list[str]], progress: Progress, workers: Workers
) -> list[Entry]:
    ids = {tag.name: at for at, tag in reversed([*enumerate(analyzer._tags)])}
    counts = {
        (
            new.word,
            ids[new.tag],
            new.reading if new.reading_source == "brackets" else "",
            "",
        ): new.count
        for new in discover_in(analyzer, batches, _MIN_COUNT, progress, workers)
        if len(new.pieces) == 1 < len(new.word)
        and not any(map(is_hiragana, new.word.replace("ー", "")))
    }
    progress.begin("Trying the new words")
    trial = stream_of(Analyzer._of(analyzer._parts, [*analyzer._added, *counts]), batches, workers)
    uses = dict(zip(trial.spellings, trial.counts().tolist(), strict=True))
    return [
        entry for entry, count in counts.items() if count >= _LEAST_SHARE * uses.get(entry[0], 0)
    ]
