"""Would more evidence find more entities? python recipes/entity_experiment.py CORPORA

On the dev splits, words that `ja` leaves outside any entity are made one in two ways: if the word
list has them as a name of just one class, or if they are an entity elsewhere in their document.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from ja import SOURCES
from word_list.merging import merged_words

import kotowari
from kotowari._evaluate.parsing import TreeScores
from kotowari._formats.corpus import read_corpus
from kotowari._formats.sentence import Entity, Sentence, sentence_of
from kotowari._readings.training.listed_words import ListedWord, WordClass

LABELS = {
    WordClass.SURNAME: "PERSON",
    WordClass.GIVEN_NAME: "PERSON",
    WordClass.PERSON: "PERSON",
    WordClass.PLACE: "LOCATION",
    WordClass.ORGANISATION: "ORGANIZATION",
}
MOST_WORDS = 6  # of a name


def listed_names(words: Iterable[ListedWord]) -> dict[str, str]:
    labels = defaultdict(set)
    for word in words:
        labels[word.spelling].add(LABELS.get(word.word_class))
    only = ((text, found.pop()) for text, found in labels.items() if len(found) == 1)
    return {text: label for text, label in only if label and len(text) > 2}


def with_names(sentence: Sentence, names: Mapping[str, str]) -> Sentence:
    entities, words = list(sentence.entities or ()), sentence.words
    for first in range(len(words)):
        for stop in range(min(first + MOST_WORDS, len(words)), first, -1):
            text = "".join(word.surface for word in words[first:stop])
            is_free = all(each.stop_word <= first or stop <= each.first_word for each in entities)
            if text in names and is_free and words[first].tag.pos == "名詞":
                entities.append(Entity(first, stop, names[text], text))
    return replace(sentence, entities=entities)


def document_of(sentence: Sentence) -> str:
    return re.sub(r"-\d\d?(-\d\d)?( .*)?$", "", sentence.other_lines[0][1])


def f1(gold: Iterable[Sentence], found: Iterable[Sentence]) -> float:
    scores = TreeScores()
    for pair in zip(gold, found, strict=True):
        scores.add(*pair)
    return scores.f1()["entities"]


def main() -> None:
    corpora, ja = Path(sys.argv[1]), kotowari.load("ja")
    names = listed_names(merged_words(corpora))
    for source in SOURCES:
        gold = read_corpus(corpora / source / "dev.knp.gz").sentences
        found = [*map(sentence_of, ja.pipe((each.text for each in gold), parse=True))]
        documents = [*map(document_of, gold)]
        seen = defaultdict(dict)
        for document, sentence in zip(documents, found, strict=True):
            seen[document] |= {each.text: each.label for each in sentence.entities or ()}
        listed = (with_names(each, names) for each in found)
        agreed = map(with_names, found, (seen[document] for document in documents))
        print(f"{source}: {f1(gold, found)}; list {f1(gold, listed)}; document {f1(gold, agreed)}")


if __name__ == "__main__":
    main()
