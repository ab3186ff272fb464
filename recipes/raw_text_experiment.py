"""Repeat Mori and Itoh's experiment on KWDLC and WAC: what is a raw sentence worth?

    pip install '.[plot]'
    python recipes/raw_text_experiment.py CORPORA

A class bigram model learns from a quarter of the training sentences with their tags, then from
the others as raw text. It is set against models that have the tags of those sentences too.
Prints a Markdown table for the test splits, and draws docs/images/raw-text.png.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from ja import read_split
from matplotlib.figure import Figure

import kotowari
from kotowari._analyzer import components_of
from kotowari._evaluate.report import report
from kotowari._formats.corpus import Corpus
from kotowari._formats.juman import write_juman

QUARTERS = 4
FILTERS = {
    "raw, filtered": kotowari.ConfidenceFilter(),
    "raw, filtered but not by lead": kotowari.ConfidenceFilter(min_lead=None),
}
RUN = 20  # neighbouring sentences, mostly of one document, stay together
MEASURES = ("bits a character", "analysis F1", "conversion F1")


def measure(analyzer: kotowari.Analyzer, test: Corpus) -> tuple[float, float, float]:
    scores = report(components_of(analyzer), test)
    return scores["cross_entropy"], scores["subpos"], scores["conversion"]["f1"]


def run(corpora: Path, dictionary: Path, folder: Path) -> dict[str, list[tuple[float, ...]]]:
    """For each way to learn, a row for each amount of text: sentences, then the measures."""
    train, test = read_split(corpora, "train"), read_split(corpora, "test")
    curves: dict[str, list[tuple[float, ...]]] = {"tagged": []}
    tagged, raw = [], []
    sentences = 0
    for quarter in range(QUARTERS):
        part = [s for at, s in enumerate(train.sentences) if at // RUN % QUARTERS == quarter]
        sentences += len(part)
        tagged.append(folder / f"{quarter}.juman")
        tagged[-1].write_text("".join(map(write_juman, part)), encoding="utf-8")
        model = kotowari.train(
            tagged, folder / f"{quarter}", method="ngram", dictionaries=dictionary
        )
        curves["tagged"].append((sentences, *measure(model, test)))
        if quarter == 0:
            first = model
            curves["raw"] = curves["tagged"][:]
            continue
        raw.append(folder / f"{quarter}.txt")
        raw[-1].write_text("".join(s.text + "\n" for s in part), encoding="utf-8")
        adapted = kotowari.adapt(raw, folder / "adapted", model=first, new_words=False)
        curves["raw"].append((sentences, *measure(adapted, test)))
    for name, limits in FILTERS.items():
        try:
            adapted = kotowari.adapt(
                raw, folder / "filtered", model=first, confident=limits, new_words=False
            )
        except kotowari.KotowariError as error:
            print(f"{name}: {str(error).rpartition(': ')[2]}\n")
            continue
        [record] = components_of(adapted).file.description["adapted_on"]
        print(f"{name}: {record['sentences']:,} sentences pass\n")
        curves[name] = [curves["raw"][0], (sentences, *measure(adapted, test))]
    return curves


def worth(curves: dict[str, list[tuple[float, ...]]], column: int) -> float:
    """The tagged sentences that gain as much as all the raw ones, for each raw sentence."""
    tagged, reached = np.array(curves["tagged"]), curves["raw"][-1]
    sign = np.sign(tagged[-1, column] - tagged[0, column])
    equal = np.interp(sign * reached[column], sign * tagged[:, column], tagged[:, 0])
    return float((equal - tagged[0, 0]) / (reached[0] - tagged[0, 0]))


def plot_curves(curves: dict[str, list[tuple[float, ...]]], path: Path) -> None:
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    for column, axes in enumerate(figure.subplots(1, len(MEASURES)), 1):
        for (name, rows), style in zip(curves.items(), ("o-", "s-", "^:", "v:"), strict=False):
            axes.plot([row[0] for row in rows], [row[column] for row in rows], style, label=name)
        axes.set(title=MEASURES[column - 1], xlabel="sentences; the first quarter is tagged")
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--dict", type=Path, default="/usr/share/mecab/dic/juman")
    parser.add_argument(
        "--plot", type=Path, default=Path(__file__).parent / "../docs/images/raw-text.png"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        curves = run(arguments.corpora, arguments.dict, Path(folder))
    print(f"| tagged | raw | {' | '.join(MEASURES)} |\n|{' --: |' * 5}")
    quarter = curves["tagged"][0][0]
    for name, rows in curves.items():
        for size, *scores in rows if name == "tagged" else rows[1:]:
            sizes = f"{size:,} | 0" if name == "tagged" else f"{quarter:,} | {size - quarter:,}"
            cells = " | ".join(f"{score:.2f}" for score in scores)
            print(f"| {sizes}{name.removeprefix('raw').removeprefix('tagged')} | {cells} |")
    print()
    for column, name in enumerate(MEASURES, 1):
        print(f"For {name}, a raw sentence is worth {worth(curves, column):.2f} tagged ones.")
    plot_curves(curves, arguments.plot)


if __name__ == "__main__":
    main()
