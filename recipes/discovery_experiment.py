"""Measure `discover` and `adapt`: python recipes/discovery_experiment.py CORPORA

First 500 nouns are taken out of the lexicon of `ja`, to see how many `discover` finds again. Then
models of KWDLC alone are adapted on Wikipedia text, and tested on WAC. `--only` runs one half.
"""

import argparse
import random
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from ja_types import add_type_classifier

import kotowari
from kotowari._adapt.type_classifier import SECTION, TypeClassifier
from kotowari._adapt.type_training import write_without
from kotowari._analyzer import components_of
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._evaluate.tagging import training_tags
from kotowari._formats.corpus import Corpus, read_corpus
from kotowari._formats.word_classes import NOUNS, class_of
from kotowari._text.decoding import read_lines
from kotowari._text.folding import fold

REMOVED = 500
MIN_COUNT = 5
WIKIPEDIA = ("wiki-jaquad.txt.xz", "wiki-ner.txt.xz", "wiki-kyoto.txt.xz")


def known_nouns(ja: kotowari.Analyzer, file: Path) -> dict[str, str]:
    """Each frequent noun with the tag that `ja` mostly gives it, so a model-labelled one."""
    tags = defaultdict(Counter)
    for doc in ja.pipe(read_lines(file)):
        for token in doc:
            if not token.is_unknown:
                tags[fold(token.surface)][token.tag] += 1
    usual = {word: counts.most_common(1)[0] for word, counts in sorted(tags.items())}
    return {
        word: tag
        for word, (tag, count) in usual.items()
        if count >= MIN_COUNT and class_of(tag) in NOUNS and components_of(ja).lexicon.entries(word)
    }


def recovery(ja: kotowari.Analyzer, file: Path, folder: Path, seed: int) -> None:
    removed = dict(random.Random(seed).sample([*known_nouns(ja, file).items()], REMOVED))
    write_without(components_of(ja), set(removed), path := folder / "without")
    if components_of(ja).file.arrays.has(SECTION):
        # Trained again, so that it has learnt neither from these nouns nor from this text.
        others = [each for each in sorted(file.parent.glob("*.txt.xz")) if each != file]
        gazetteer = TypeClassifier.unpack(components_of(ja)).gazetteer
        add_type_classifier(path, gazetteer, others, path := folder / "retrained")
    found = {new.word: new.tag for new in kotowari.discover(file, model=path)}
    in_corpus = training_tags(components_of(ja), set(removed))
    print(f"{len(found):,} words listed")
    for name, words in {
        "all": [*removed],
        "not in train": [w for w in removed if not in_corpus[w]],
    }.items():
        back = [word for word in words if word in found]
        right = sum(found[word] == removed[word] for word in back)
        print(
            f"{name}: {len(words)} removed, {len(back) / len(words):.1%} found, "
            f"{right / len(back):.1%} of those tagged right"
        )


def errors(analyzer: kotowari.Analyzer, test: Corpus) -> float:
    return 100 - score_analysis(test, analyzer.pipe(texts_of(test)), test.scheme)["subpos"]


def adaptation(corpora: Path, dictionary: Path, folder: Path) -> None:
    train = corpora / "ja-kwdlc" / "train.knp.gz"
    test = read_corpus(corpora / "ja-wac" / "test.knp.gz")
    texts = [corpora / "ja-raw" / each for each in WIKIPEDIA]
    for name, dictionaries in {"with": [dictionary], "without": []}.items():
        model = kotowari.train(train, folder / name, dictionaries=dictionaries, parser=False)
        adapted = kotowari.adapt(texts, folder / "adapted", model=model)
        before, after = errors(model, test), errors(adapted, test)
        print(
            f"{name} the dictionary: subpos errors {before:.2f} to {after:.2f}, "
            f"{1 - after / before:.1%} fewer"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--dict", type=Path, default="/usr/share/mecab/dic/juman")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=("discover", "adapt"))
    parser.add_argument("--model", default="ja", help="whose nouns are taken out")
    arguments = parser.parse_args()
    if arguments.only != "adapt":
        news = arguments.corpora / "ja-raw" / "wikinews.txt.xz"
        with tempfile.TemporaryDirectory() as folder:
            recovery(kotowari.load(arguments.model), news, Path(folder), arguments.seed)
    if arguments.only != "discover":
        with tempfile.TemporaryDirectory() as folder:
            adaptation(arguments.corpora, arguments.dict, Path(folder))


if __name__ == "__main__":
    main()
