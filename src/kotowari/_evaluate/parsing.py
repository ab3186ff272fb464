"""F1 of trees and entities by character span."""

from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from kotowari._formats.sentence import DOUBTFUL, Sentence

Extent = tuple[int, int]


def squeezed_spans(sentence: Sentence) -> list[Extent]:
    """Each word's place in the text without white space."""
    sizes = (len("".join(word.surface.split())) for word in sentence.words)
    return list(pairwise(accumulate(sizes, initial=0)))


def _scored_items(sentence: Sentence) -> dict[str, set[object]]:
    """By measure, the arcs or spans that it compares."""
    items: dict[str, set[object]] = defaultdict(set)
    spans = squeezed_spans(sentence)
    for span, word in zip(spans, sentence.words, strict=True):
        start, end = span
        if word.head is not None and start < end:
            head = spans[word.head] if word.head >= 0 else None
            items["uas"].add((span, head))
            items["las"].add((span, head, (word.relation or "_").partition(":")[0]))
    boundaries = [0, *(end for _, end in spans)]
    extents = list(
        pairwise([*(boundaries[b.first_word] for b in sentence.bunsetsu), boundaries[-1]])
    )
    for extent, bunsetsu in zip(extents, sentence.bunsetsu, strict=True):
        items["bunsetsu"].add(extent)
        if 0 <= bunsetsu.head < len(extents):
            items["bunsetsu_heads"].add((extent, extents[bunsetsu.head]))
            items["bunsetsu_kinds"].add((extent, extents[bunsetsu.head], bunsetsu.relation))
    return items


def _entity_items(sentence: Sentence, doubtful: set[str]) -> set[object]:
    """KNP may name only a part of a word, so the text is compared too."""
    spans = squeezed_spans(sentence)
    return {
        (spans[each.first_word][0], "".join(each.text.split()), each.label)
        for each in sentence.entities or ()
        if each.text not in doubtful
    }


class TreeScores:
    def __init__(self) -> None:
        self._right = Counter[str]()
        self._wanted = Counter[str]()
        self._found = Counter[str]()

    def add(self, gold: Sentence, found: Sentence) -> None:
        wanted, got = _scored_items(gold), _scored_items(found)
        if gold.entities is not None and found.entities is not None:
            doubtful = {each.text for each in gold.entities if each.label == DOUBTFUL}
            wanted["entities"] = _entity_items(gold, doubtful)
            got["entities"] = _entity_items(found, doubtful)
        for measure in {**wanted, **got}:
            self._right[measure] += len(wanted[measure] & got[measure])
            self._wanted[measure] += len(wanted[measure])
            self._found[measure] += len(got[measure])

    def f1(self) -> dict[str, float]:
        """Percentages of the measures that both sides have."""
        return {
            measure: round(200 * right / (self._wanted[measure] + self._found[measure]), 2)
            for measure, right in self._right.items()
            if self._wanted[measure] and self._found[measure]
        }
