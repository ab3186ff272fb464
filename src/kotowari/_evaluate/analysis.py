"""F1 of an analysis by character span, with white space left out of every span."""

from collections import Counter
from collections.abc import Callable, Iterable

from kotowari._doc.doc import Doc
from kotowari._evaluate.parsing import TreeScores, squeezed_spans
from kotowari._formats.corpus import ENTITIES_ONLY, Corpus
from kotowari._formats.sentence import Sentence, Word, sentence_of
from kotowari._text.kana import to_hiragana

Measure = Callable[[Word], object]

_BY_FIELDS: dict[str, Measure] = {
    "pos": lambda word: word.tag.pos,
    "subpos": lambda word: word.tag.group,
    "all_tags": lambda word: word.tag.fields,
}
_TAG_MEASURES: dict[str, dict[str, Measure]] = {
    "juman": _BY_FIELDS,
    "mecab": _BY_FIELDS,
    "conllu": {"upos": lambda word: word.tag.fields[0], "xpos": lambda word: word.tag.fields[1]},
    "plain": {"tag": lambda word: word.tag.name},
}


def texts_of(gold: Corpus) -> list[str]:
    """The text as the corpus states it, unless its words spell something else (du: de le)."""
    return [
        s.stated_text
        if s.stated_text and _squeezed(s.stated_text) == _squeezed(s.text)
        else s.text.rstrip(" ")
        for s in gold.sentences
    ]


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _by_span(sentence: Sentence) -> dict[tuple[int, int], Word]:
    pairs = zip(squeezed_spans(sentence), sentence.words, strict=True)
    return {(start, end): word for (start, end), word in pairs if start < end}


def score_analysis(gold: Corpus, docs: Iterable[Doc], scheme: str) -> dict[str, float]:
    """Percentages by measure. Tags are compared only if the model's are of the corpus's kind."""
    tags = _TAG_MEASURES[gold.scheme] if scheme == gold.scheme else {}
    right = Counter(dict.fromkeys(["words", *tags], 0))
    if gold.scheme in ("juman", "mecab"):
        right["reading"] = 0
    if gold.scheme not in ("plain", ENTITIES_ONLY):
        right["lemma"] = 0
    total = 0
    trees = TreeScores()
    for sentence, doc in zip(gold.sentences, docs, strict=True):
        found = sentence_of(doc)
        wanted, got = _by_span(sentence), _by_span(found)
        trees.add(sentence, found)
        total += len(wanted) + len(got)
        for span in wanted.keys() & got.keys():
            truth, word = wanted[span], got[span]
            right["words"] += 1
            for name, measure in tags.items():
                right[name] += measure(truth) == measure(word)
            if "reading" in right:
                readings = to_hiragana(truth.reading or "")
                right["reading"] += (word.reading or word.surface) in (
                    readings,
                    *readings.split("/"),
                )
            if "lemma" in right:
                right["lemma"] += word.lemma == (truth.lemma or "_")
    return {name: round(200 * count / total, 2) for name, count in right.items()} | trees.f1()
