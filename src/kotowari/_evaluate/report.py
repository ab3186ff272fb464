"""Every measure that applies to a model and a gold corpus."""

from functools import partial
from typing import Any

from kotowari._components import Components
from kotowari._errors import UsageError
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._evaluate.gold_morphemes import score_from_gold
from kotowari._evaluate.language import best_text, conversion_pairs, cross_entropy, score_conversion
from kotowari._evaluate.tagging import Tagging, mcnemar, score_tagging
from kotowari._formats.corpus import ENTITIES_ONLY, Corpus


def report(components: Components, gold: Corpus, other: Components | None = None) -> dict[str, Any]:
    texts = texts_of(gold)
    docs = (components.tagger.analyze([text], as_sentences=True)[0] for text in texts)
    if components.has_parser:
        # The tags that are scored stay those of plain analysis.
        parse = partial(components.parser.parse_all, as_sentences=True, keeps_tags=True)
        docs = (parse([doc])[0] for doc in docs)
    scores: dict[str, Any] = score_analysis(gold, docs, components.scheme)
    if gold.scheme == ENTITIES_ONLY:
        if "entities" not in scores or other:
            raise UsageError("IOB2 has only entities, and scores one model that finds some")
        return scores
    if components.has_parser and components.scheme == gold.scheme:
        scores |= {"gold_morphemes": found} if (found := score_from_gold(components, gold)) else {}
    if components.scheme == gold.scheme or "juman" not in (components.scheme, gold.scheme):
        tagging = Tagging.of(components, gold)
        scores["tagging"] = score_tagging(components, tagging)
        if other:
            theirs = Tagging.of(other, gold)
            accuracy = {"other_all": score_tagging(other, theirs)["all"]}
            scores["mcnemar"] = accuracy | mcnemar(tagging.verdicts, theirs.verdicts)
    elif other:
        raise UsageError("models can be compared only on a corpus with their kind of tags")
    if components.has_converter or components.is_generative:
        scores["cross_entropy"] = cross_entropy(components, texts)
    if components.has_converter and (pairs := conversion_pairs(gold)):
        scores["conversion"] = score_conversion(best_text(components), pairs)
    return scores
