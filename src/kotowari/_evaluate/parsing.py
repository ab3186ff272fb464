"""F1 of trees by character span."""

from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from kotowari._formats.sentence import Sentence

Extent = tuple[int, int]


def squeezed_spans(sentence: Sentence) -> list[Extent]:
    """Each word's place in the text without white space."""
    sizes = (len("".join(word.surface.split())) for word in sentence.words)
    return list(pairwise(accumulate(sizes, initial=0)))


def _claims(sentence: Sentence) -> dict[str, set[object]]:
    claims: dict[str, set[object]] = defaultdict(set)
    spans = squeezed_spans(sentence)
    for span, word in zip(spans, sentence.words, strict=True):
        if word.head is not None and span[0] < span[1]:
            head = spans[word.head] if word.head >= 0 else None
            claims["uas"].add((span, head))
            claims["las"].add((span, head, (word.relation or "_").partition(":")[0]))
    edges = [0, *(end for _, end in spans)]
    chunks = list(pairwise([*(edges[b.first_word] for b in sentence.bunsetsu), edges[-1]]))
    for chunk, bunsetsu in zip(chunks, sentence.bunsetsu, strict=True):
        claims["bunsetsu"].add(chunk)
        if 0 <= bunsetsu.head < len(chunks):
            claims["bunsetsu_heads"].add((chunk, chunks[bunsetsu.head]))
            claims["bunsetsu_kinds"].add((chunk, chunks[bunsetsu.head], bunsetsu.relation))
    return claims


class TreeScores:
    def __init__(self) -> None:
        self._right, self._wanted, self._found = Counter[str](), Counter[str](), Counter[str]()

    def add(self, gold: Sentence, found: Sentence) -> None:
        wanted, got = _claims(gold), _claims(found)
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
