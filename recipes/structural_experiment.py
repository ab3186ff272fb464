"""Repeat the table and curve of Mori et al.: python recipes/structural_experiment.py CORPORA

Prints Markdown, for 1,072 sentences of KWDLC and for all. Ends by rescoring conversion candidates.
"""

import argparse
import tempfile
import time
from functools import cache
from pathlib import Path

import kotowari
from kotowari._analyzer import components_of
from kotowari._evaluate.gold_morphemes import score_from_gold
from kotowari._evaluate.language import best_text, conversion_pairs, score_conversion
from kotowari._formats.corpus import Corpus, read_corpus
from kotowari._formats.juman import write_knp
from kotowari._formats.sentence import Sentence

PUBLISHED_SIZE = 1072
CANDIDATES = 10
WEIGHTS = (0.03, 0.1, 0.3, 1)


def trained(sentences: list[Sentence], path: Path, **options: str) -> kotowari.Analyzer:
    corpus = path.with_suffix(".knp")
    corpus.write_text("".join(write_knp(each) for each in sentences), encoding="utf-8")
    return kotowari.train(corpus, path, **options)


def row(sentences: list[Sentence], test: Corpus, path: Path, lexicalise: str) -> kotowari.Analyzer:
    began = time.perf_counter()
    model = trained(sentences, path, method="structural", lexicalise=lexicalise)
    seconds = time.perf_counter() - began
    scores = score_from_gold(components_of(model), test)
    words = components_of(model).file.description["settings"]["trees"]["lexicalised_words"]
    cells = [scores[name] for name in ("tree_cross_entropy", "morpheme_heads", "next_morpheme")]
    print("", len(sentences), lexicalise, words, *cells, round(seconds), "", sep=" | ", flush=True)
    return model


def rescore(
    name: str, converter: kotowari.Analyzer, rescorer: kotowari.Analyzer, dev: Corpus, test: Corpus
) -> None:
    candidates = cache(lambda kana: converter.convert(kana, CANDIDATES))
    rescorer.score = cache(rescorer.score)  # each weight asks about the same texts

    def scores(corpus: Corpus, weight: float) -> dict[str, float]:
        return score_conversion(
            lambda kana: rescorer.rescore(candidates(kana), weight)[0].text,
            conversion_pairs(corpus),
        )

    weight = max(WEIGHTS, key=lambda weight: scores(dev, weight)["f1"])
    before, after = (
        score_conversion(best_text(components_of(converter)), conversion_pairs(test)),
        scores(test, weight),
    )
    cells = [each[measure] for each in (before, after) for measure in ("f1", "exact")]
    print("", name, weight, *cells, "", sep=" | ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    source = parser.parse_args().corpora / "ja-kwdlc"
    train, dev, test = (read_corpus(source / f"{x}.knp.gz") for x in ("train", "dev", "test"))
    print(
        "| sentences | lexicalised | words | cross-entropy | accuracy | next morpheme | seconds |"
    )
    with tempfile.TemporaryDirectory() as folder:
        for size in (PUBLISHED_SIZE, len(train.sentences)):
            for divisor in (64, 16, 4):
                row(train.sentences[: size // divisor], test, Path(folder, "m"), "selective")
            for lexicalise in ("none", "all", "selective"):
                rescorer = row(train.sentences[:size], test, Path(folder, "m"), lexicalise)
        print("\n| converter | weight | F1 | exact | F1 rescored | exact rescored |")
        ngram = trained(train.sentences, Path(folder, "ngram"), method="ngram")
        rescore("ngram on KWDLC", ngram, rescorer, dev, test)
        rescore("ja", kotowari.load("ja"), rescorer, dev, test)


if __name__ == "__main__":
    main()
