"""Every measure that applies to a model and a gold corpus."""

from typing import Any

from kotowari._analyzer import Analyzer
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._evaluate.language import conversion_pairs, cross_entropy, score_conversion
from kotowari._formats.corpus import Corpus


def report(analyzer: Analyzer, gold: Corpus) -> dict[str, Any]:
    texts = texts_of(gold)
    scores: dict[str, Any] = score_analysis(gold, analyzer.pipe(texts), analyzer._scheme)
    if analyzer._has_converter:
        scores["cross_entropy"] = cross_entropy(analyzer, texts)
        if pairs := conversion_pairs(gold):
            scores["conversion"] = score_conversion(analyzer, pairs)
    return scores
