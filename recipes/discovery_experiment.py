"""Measure `discover` and `adapt`: python recipes/discovery_experiment.py CORPORA

First 500 nouns are taken out of the lexicon of `ja`, to see how many `discover` finds again. Then
models of KWDLC alone are adapted on Wikipedia text, and tested on WAC.
"""

import argparse
import random
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import kotowari
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._evaluate.tagging import training_tags
from kotowari._formats.corpus import Corpus, read_corpus
from kotowari._formats.word_classes import NOUNS, class_of
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import prefixed
from kotowari._store.model_file import write_model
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
        if count >= MIN_COUNT and class_of(tag) in NOUNS and ja._parts.lexicon.entries(word)
    }


def recovery(ja: kotowari.Analyzer, file: Path, path: Path, seed: int) -> None:
    removed = dict(random.Random(seed).sample([*known_nouns(ja, file).items()], REMOVED))
    kept = {key: value for key, value in ja._parts.lexicon.trie.items() if key not in removed}
    buffers = {**ja._file.arrays.verified(), **prefixed("lexicon.trie", pack_trie(kept))}
    write_model(path, ja._file.description, buffers)
    found = {new.word: new.tag for new in kotowari.discover(file, model=path)}
    in_corpus = training_tags(ja, set(removed))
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
    return 100 - score_analysis(test, analyzer._analyze(texts_of(test)), test.scheme)["subpos"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--dict", type=Path, default="/usr/share/mecab/dic/juman")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    raw, train = arguments.corpora / "ja-raw", arguments.corpora / "ja-kwdlc" / "train.knp.gz"
    test = read_corpus(arguments.corpora / "ja-wac" / "test.knp.gz")
    with tempfile.TemporaryDirectory() as folder:
        recovery(kotowari.load("ja"), raw / "wikinews.txt.xz", Path(folder, "m"), arguments.seed)
        for name, dictionaries in {"with": [arguments.dict], "without": []}.items():
            model = kotowari.train(
                train, Path(folder, name), dictionaries=dictionaries, parser=False
            )
            adapted = kotowari.adapt(
                [raw / each for each in WIKIPEDIA], Path(folder, "m"), model=model
            )
            before, after = errors(model, test), errors(adapted, test)
            print(
                f"{name} the dictionary: subpos errors {before:.2f} to {after:.2f}, "
                f"{1 - after / before:.1%} fewer"
            )


if __name__ == "__main__":
    main()
