"""Accuracy on words that are already split, as the literature on tagging reports it."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from kotowari._components import Components
from kotowari._formats.corpus import Corpus
from kotowari._text.folding import fold

_CONFUSIONS = 10


@dataclass
class Tagging:
    """By gold word: its text, its tag, and the model's tag, or "" in a sentence not accepted."""

    words: list[str]
    gold: list[str]
    given: list[str]
    sentences: int
    accepted: int

    @staticmethod
    def of(components: Components, corpus: Corpus) -> "Tagging":
        result = Tagging(words=[], gold=[], given=[], sentences=len(corpus.sentences), accepted=0)
        for sentence in corpus.sentences:
            words = [word for _, _, word in sentence.spans()]
            doc = components.tagger.tag([word.surface for word in words], 1)[0]
            result.words += (word.surface for word in words)
            result.gold += (word.tag.name for word in words)
            result.given += (token.tag for token in doc)
            result.accepted += doc.accepted
        return result

    @property
    def verdicts(self) -> list[bool]:
        return [gold == given for gold, given in zip(self.gold, self.given, strict=True)]


def _percent(right: int, total: int) -> float | None:
    return round(100 * right / total, 2) if total else None


def training_tags(components: Components, words: set[str]) -> dict[str, list[str]]:
    """The tags that each word had in the training corpus, the commonest first."""
    arrays = components.file.arrays.section("lexicon")
    lexicon = components.lexicon
    seen = arrays.get("seen", "B", length=len(lexicon)) if arrays.has("seen") else None
    return {
        word: [
            lexicon.tags[lexicon.tag_of(entry)].name
            for entry in lexicon.entries(fold(word))
            if seen is None or seen[entry]
        ]
        for word in words
    }


def score_tagging(components: Components, tagging: Tagging) -> dict[str, Any]:
    """Accuracies count the accepted sentences only.

    KW are the words that the training corpus has, and UW the rest. Of KW, KT had their gold tag
    there, and UT did not.
    """
    known = training_tags(components, set(tagging.words))
    totals = Counter[str]()
    right = Counter[str]()
    confusions = Counter[str]()
    for word, gold, given in zip(tagging.words, tagging.gold, tagging.given, strict=True):
        totals["baseline"] += 1
        right["baseline"] += gold == (known[word] or [components.tags[0].name])[0]
        if not given:
            continue
        kinds = ("KW", "KT" if gold in known[word] else "UT") if known[word] else ("UW",)
        for kind in ("all", *kinds):
            totals[kind] += 1
            right[kind] += gold == given
        if gold != given:
            confusions[f"{gold} as {given}"] += 1
    scores = {kind: _percent(right[kind], totals[kind]) for kind in ("all", "KW", "KT", "UT", "UW")}
    return {
        **scores,
        "acceptance": _percent(tagging.accepted, tagging.sentences),
        "baseline": _percent(right["baseline"], totals["baseline"]),
        "unknown_share": _percent(totals["UW"], totals["all"]),
        "confusions": dict(confusions.most_common(_CONFUSIONS)),
    }


def mcnemar(first: list[bool], second: list[bool]) -> dict[str, Any]:
    """The exact two-sided test on the items that just one of two models gets right."""
    from scipy.stats import binomtest

    pairs = Counter(zip(first, second, strict=True))
    wins, losses = pairs[True, False], pairs[False, True]
    p = binomtest(wins, wins + losses).pvalue if wins + losses else 1.0
    return {"only_this_right": wins, "only_other_right": losses, "p": float(f"{p:.3g}")}
