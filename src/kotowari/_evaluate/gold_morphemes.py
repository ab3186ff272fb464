"""Parsing from a corpus's own words and tags."""

from collections.abc import Sequence
from math import log
from typing import Any

from kotowari._components import Components
from kotowari._doc.doc import Doc
from kotowari._evaluate.parsing import TreeScores
from kotowari._formats.corpus import Corpus
from kotowari._formats.sentence import Sentence, sentence_of
from kotowari._methods.structural.parser import StructuralParser
from kotowari._parsers.trees import head_final_tree


def score_from_gold(components: Components, gold: Corpus) -> dict[str, Any]:
    parser = components.parser
    scores = TreeScores()
    examples = []
    for sentence in gold.sentences:
        words = [(start, end, word.tag) for start, end, word in sentence.spans()]
        tagged = components.retagger.doc(sentence.text, words)
        [doc] = parser.parse_all([tagged], as_sentences=True, keeps_tags=True)
        scores.add(sentence, sentence_of(doc))
        if len(doc) == len((plain := sentence.without_blanks()).words):
            examples.append((doc, plain))
    if isinstance(parser, StructuralParser):
        return {**scores.f1(), **_as_published(parser, examples)}
    return scores.f1()


def _as_published(
    parser: StructuralParser, examples: Sequence[tuple[Doc, Sentence]]
) -> dict[str, Any]:
    """The last two morphemes of a sentence have only one choice, and are left out."""
    right = 0
    next_right = 0  # by the baseline, in which each morpheme depends on the next
    total = 0
    characters = 0
    nats = 0.0
    for doc, sentence in examples:
        heads = head_final_tree(sentence, [parser.is_function(token._tag) for token in doc])
        for token, head in zip(doc[:-2], heads or (), strict=False):
            right += token.head is not None and token.head.index == head
            next_right += head == token.index + 1
            total += 1
        if heads and (score := parser.tree_score(doc, heads)) is not None:
            nats -= score
            characters += len(doc.text.strip()) + 1
    if not total or not characters:
        return {}
    return {
        "morpheme_heads": round(100 * right / total, 2),
        "next_morpheme": round(100 * next_right / total, 2),
        "tree_cross_entropy": round(nats / log(2) / characters, 3),
    }
