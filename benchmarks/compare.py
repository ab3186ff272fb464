"""Accuracy, speed, start-up, memory and size beside the peers: python benchmarks/compare.py CORPORA

Installs the peers with pip, prints Markdown, and draws accuracy against speed. Vibrato also needs
Debian's mecab-jumandic-utf8. Jagger is left out: its package has no model, and cannot train one.
"""

import argparse
import statistics
import subprocess
import sys
import time
from itertools import accumulate, pairwise
from pathlib import Path

from tools import PACKAGES, TOOLS

from kotowari._formats.corpus import read_corpus

ROUNDS = 15
REFERENCE = "MeCab ipadic"
PLOT = Path(__file__).resolve().parent.parent / "docs" / "images" / "race.png"
FRESH_PROCESS = """
import sys, time
sys.path.insert(0, {folder!r})
from tools import TOOLS
began = time.perf_counter()
tags = TOOLS[{name!r}][0]()[1]
tags("東京の大学で言語を学んだ。")
seconds = time.perf_counter() - began
for line in sys.stdin:
    tags(line.strip())
print(seconds, next(x for x in open("/proc/self/status") if "VmHWM" in x).split()[1])
"""


def spans(words: list[str]) -> set[tuple[int, int]]:
    return set(
        pairwise(accumulate((len("".join(w.split())) for w in words if w.strip()), initial=0))
    )


def word_f1(split, gold: list[list[str]]) -> float:
    pairs = [(spans(words), spans(split("".join(words)))) for words in gold]
    return 200 * sum(len(a & b) for a, b in pairs) / sum(len(a) + len(b) for a, b in pairs)


def fresh(name: str, lines: list[str]) -> tuple[float, float]:
    """Milliseconds to the first sentence, and megabytes resident after all of them."""
    program = FRESH_PROCESS.format(folder=str(Path(__file__).resolve().parent), name=name)

    def run(text: str) -> list[float]:
        printed = subprocess.check_output([sys.executable, "-c", program], input=text.encode())
        return [*map(float, printed.split())]

    seconds, kilobytes = run("\n".join(lines))
    if seconds < 1:
        seconds = statistics.median(run("")[0] for _ in range(ROUNDS))
    return 1000 * seconds, kilobytes / 1024


def plot(points: dict[str, tuple[float, float]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure((6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for name, point in points.items():
        colour = "#2f6f9f" if name.startswith("Kotowari") else "#7b8794"
        axes.scatter(*point, s=60, color=colour)
        lift = -16 if name.startswith("Vibrato") else 9  # it has MeCab's accuracy
        axes.annotate(name, point, (0, lift), textcoords="offset points", ha="center", color=colour)
    axes.set(
        xlabel=f"speed of splitting, times that of {REFERENCE}", ylabel="word F1 on KWDLC test"
    )
    axes.margins(0.15, 0.2)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=120)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--plot", type=Path, default=PLOT)
    arguments = parser.parse_args()
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "matplotlib", *PACKAGES], check=True
    )
    web, wiki = (read_corpus(arguments.corpora / x / "test.knp.gz") for x in ("ja-kwdlc", "ja-wac"))
    gold = [[word.surface for word in sentence.words] for sentence in web.sentences]
    lines = [sentence.text for sentence in web.sentences + wiki.sentences]
    tools = {}
    for name, (start, _) in TOOLS.items():
        try:
            tools[name] = start()
        except (ImportError, OSError, ValueError) as error:
            print(f"{name}: left out ({error})", file=sys.stderr)
    best = {name: [float("inf")] * 2 for name in tools}
    for _ in range(ROUNDS):
        for name, tool in tools.items():
            for task in range(2):
                began = time.perf_counter()
                for line in lines:
                    tool[task](line)
                best[name][task] = min(best[name][task], time.perf_counter() - began)

    print(f"{REFERENCE}: {sum(map(len, lines)) / best[REFERENCE][0]:,.0f} characters a second\n")
    print("| tool | word F1 | split | tags | start-up, ms | resident, MB | size, MB |")
    print("| --- |" + " --: |" * 6)
    points = {}
    for name, (split, _, files) in tools.items():
        ratios = [theirs / ours for theirs, ours in zip(best[REFERENCE], best[name], strict=True)]
        if TOOLS[name][1]:
            points[name] = ratios[0], word_f1(split, gold)
        sizes = (*fresh(name, lines), sum(file.stat().st_size for file in files) / 2**20)
        cells = [f"{points[name][1]:.2f}" if name in points else "", *(f"{x:.1f}" for x in ratios)]
        print("|", " | ".join([name, *cells, *(f"{x:,.0f}" for x in sizes)]), "|", flush=True)
    plot(points, arguments.plot)


if __name__ == "__main__":
    main()
