"""Every measure that applies to a model and a gold corpus."""

from typing import Any

from kotowari._analyzer import Analyzer
from kotowari._errors import UsageError
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._evaluate.gold_morphemes import score_from_gold
from kotowari._evaluate.language import best_text, conversion_pairs, cross_entropy, score_conversion
from kotowari._evaluate.tagging import Tagging, mcnemar, score_tagging
from kotowari._formats.corpus import Corpus


def report(analyzer: Analyzer, gold: Corpus, other: Analyzer | None = None) -> dict[str, Any]:
    texts = texts_of(gold)
    docs = analyzer._analyze(texts, as_sentences=True, parses="parser" in analyzer._parts.settings)
    scores: dict[str, Any] = score_analysis(gold, docs, analyzer._scheme)
    if "parser" in analyzer._parts.settings and analyzer._scheme == gold.scheme:
        scores |= {"gold_morphemes": found} if (found := score_from_gold(analyzer, gold)) else {}
    if analyzer._scheme == gold.scheme or "juman" not in (analyzer._scheme, gold.scheme):
        tagging = Tagging.of(analyzer, gold)
        scores["tagging"] = score_tagging(analyzer, tagging)
        if other:
            theirs = Tagging.of(other, gold)
            accuracy = {"other_all": score_tagging(other, theirs)["all"]}
            scores["mcnemar"] = accuracy | mcnemar(tagging.verdicts, theirs.verdicts)
    elif other:
        raise UsageError("models can be compared only on a corpus with their kind of tags")
    if "converter" in analyzer._parts.settings or analyzer._is_generative:
        scores["cross_entropy"] = cross_entropy(analyzer, texts)
    if "converter" in analyzer._parts.settings and (pairs := conversion_pairs(gold)):
        scores["conversion"] = score_conversion(best_text(analyzer), pairs)
    return scores
