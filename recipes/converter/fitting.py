"""Fits the converter's weights on dev: on sentences, and on the fragments that people type."""

import random
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import Any

from everyday.peers import casual_lines

import kotowari
from kotowari._convert.converter import Converter
from kotowari._evaluate.language import common_length, conversion_pairs
from kotowari._formats.corpus import Corpus
from kotowari._formats.sentence import Sentence, sentence_of
from kotowari._progress import Progress
from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass

Pairs = list[tuple[str, str]]
Settings = dict[str, Any]

_PHRASES = 1500
_NAMES = 250  # of towns, and as many surnames
_WEIGHTS = {"sentences": 1.0, "chat": 0.4, "phrases": 0.25, "pairs": 0.25, "names": 0.05}
_EXACT_WEIGHT = 0.1  # against F1
# Each weight's place in the settings, and its first step. That of words stays, and sets the scale.
_STEPS: dict[tuple[str | int, ...], float] = {
    ("powers", "connections"): 0.2,
    ("powers", "short_connections"): 0.4,
    ("powers", "letters"): 0.15,
    ("letter_bonus",): 300,
    ("powers", "classes"): 0.1,
    ("powers", "tags"): 0.1,
    ("powers", "entries"): 0.2,
    ("powers", "collocations"): 0.2,
    ("powers", "open_end"): 0.3,
    ("word_penalty",): 500,
    ("topic_costs", 0): 1500,
    ("topic_costs", 1): 400,
    ("connections", "unknown_cost"): 2000,
}
_LEAST_GAIN = 0.01  # less is noise
_SHRINKING = (1, 1, 0.5)  # of the steps, in each round


def _phrases(corpus: Corpus, size: int) -> Iterator[Sentence]:
    """Runs of so many bunsetsu."""
    for sentence in corpus.sentences:
        firsts = [*(each.first_word for each in sentence.bunsetsu), len(sentence.words)]
        for first, stop in zip(
            firsts, () if sentence.is_parenthetical else firsts[size:], strict=False
        ):
            words = [word for word in sentence.words[first:stop] if word.tag.pos != "特殊"]
            yield Sentence(words)


def _names(words: Sequence[ListedWord], generator: random.Random) -> Pairs:
    """Of each reading, the name that Mozc finds the commonest."""
    towns, surnames = {}, {}
    for word in sorted((w for w in words if w.evidence & Evidence.MOZC), key=lambda w: w.cost):
        if word.evidence & Evidence.ADDRESS:
            towns.setdefault(word.reading, word.spelling)
        elif word.word_class == WordClass.SURNAME and len(surnames) < 20 * _NAMES:
            surnames.setdefault(word.reading, word.spelling)
    return [
        pair for each in (towns, surnames) for pair in generator.sample([*each.items()], _NAMES)
    ]


def dev_pairs(
    analyzer: kotowari.Analyzer, dev: Corpus, corpora: Path, words: Sequence[ListedWord]
) -> dict[str, Pairs]:
    """The readings of the chat are model-labelled."""
    generator = random.Random(0)
    chat = [sentence_of(analyzer(line.rstrip("！？!?"))) for line in casual_lines(corpora, "dev")]
    for sentence in chat:
        for word in sentence.words[-1:]:
            word.space_after = False
    phrases, pairs = (
        sorted(set(conversion_pairs(Corpus(dev.scheme, list(_phrases(dev, size))))))
        for size in (1, 2)
    )
    return {
        "sentences": conversion_pairs(dev),
        "chat": conversion_pairs(Corpus(dev.scheme, chat))[::2],
        "phrases": generator.sample(phrases, _PHRASES),
        "names": _names(words, generator),
        "pairs": generator.sample(pairs, _PHRASES),
    }


_common_length = lru_cache(maxsize=1 << 16)(common_length)


def scores(converter: Converter, pairs: Pairs) -> tuple[float, float]:
    """F1, and the share that is exactly right."""
    common = size = exact = 0
    for kana, text in pairs:
        found = "".join([word.text for word in converter.search.paths(kana, 1)[0][1]])
        common += len(text) if found == text else _common_length(text, found)
        size += len(text) + len(found)
        exact += found == text
    return 200 * common / size, 100 * exact / len(pairs)


def _stepped(settings: Settings, place: tuple[str | int, ...], step: float) -> Settings:
    changed = holder = deepcopy(settings)
    for key in place[:-1]:
        holder = holder[key]
    value = holder[place[-1]] + step
    is_signed = place == ("word_penalty",)
    holder[place[-1]] = round(value if is_signed else max(value, 0), 3 if abs(step) < 10 else None)
    return changed


def fit_weights(
    make: Callable[[Settings], Converter], settings: Settings, dev: dict[str, Pairs], bar: Progress
) -> Settings:
    """Coordinate ascent. `make` gives the Converter that has some settings."""

    def merit(candidate: Settings) -> float:
        converter = make(candidate)
        by_set = ((weight, *scores(converter, dev[name])) for name, weight in _WEIGHTS.items())
        return sum(weight * (f1 + _EXACT_WEIGHT * exact) for weight, f1, exact in by_set)

    settings = {**settings, "topic_costs": list(settings["topic_costs"])}
    best = merit(settings)
    for shrinking in bar.track(_SHRINKING, "Fitting the weights"):
        for place, step in _STEPS.items():
            for sign in (1, -1):
                before = best
                while True:
                    tried = _stepped(settings, place, sign * shrinking * step)
                    if (value := merit(tried)) <= best + _LEAST_GAIN:
                        break
                    best, settings = value, tried
                if best > before:
                    break
    return settings
