"""Picks the discovered words that are sure enough to join a model unreviewed.

Each test here removes a kind of word that made analysis worse: collocations, which the corpus
mostly means to be cut; single letters and words with hiragana, which are mostly fragments of
others; and words that the analyser usually reads in another way.
"""

from collections.abc import Sequence

from kotowari._adapt.discovery import NewWord, discover_in
from kotowari._adapt.raw_text import stream_of
from kotowari._components import Components
from kotowari._progress import Progress
from kotowari._text.batches import Workers
from kotowari._text.kana import is_hiragana
from kotowari._user_words.entries import UserEntry

_MIN_COUNT = 3
_MIN_AGREEMENT = 0.6  # of the places where it would be used, those that already had it as one word


def learned_words(
    components: Components, batches: Sequence[list[str]], progress: Progress, workers: Workers
) -> list[UserEntry]:
    tag_ids = {tag.name: at for at, tag in reversed([*enumerate(components.tags)])}

    def entry_of(new: NewWord) -> UserEntry:
        reading = new.reading if new.reading_source == "brackets" else ""
        return UserEntry(new.word, tag_ids[new.tag], reading)

    found = list(filter(_is_safe, discover_in(components, batches, _MIN_COUNT, progress, workers)))
    progress.begin("Trying the new words")
    with_found = components.with_entries([*components.added, *map(entry_of, found)])
    trial = stream_of(with_found, batches, workers)
    uses = dict(zip(trial.spellings, trial.counts().tolist(), strict=True))
    return [entry_of(new) for new in found if new.count >= _MIN_AGREEMENT * uses.get(new.word, 0)]


def _is_safe(new: NewWord) -> bool:
    has_hiragana = any(map(is_hiragana, new.word.replace("ー", "")))
    return len(new.pieces) == 1 and len(new.word) > 1 and not has_hiragana
