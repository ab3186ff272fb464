"""Each command at 1 and 10 times a usual size: python benchmarks/scaling.py CORPORA

A ratio of 10 is linear. Start-up makes it less, and so does streaming, for memory.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

import kotowari
from kotowari._formats.corpus import read_corpus
from kotowari._formats.juman import write_knp
from kotowari._text.decoding import read_lines

# A child's peak memory starts from its parent's, so a small process stands between.
MEASURED = """
import resource, subprocess, sys
command = [sys.executable, "-m", "kotowari", *sys.argv[1:]]
subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def made_up(number: int) -> str:
    return "".join("カキクケコサシスセソ"[int(digit)] for digit in f"{number:06}")


def measure(arguments: list[str]) -> tuple[float, float]:
    began = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-c", MEASURED, *arguments])
    return time.perf_counter() - began, int(peak) / 1024


def main() -> None:
    corpora, ja = Path(sys.argv[1]), kotowari.load("ja")
    lines = list(islice(read_lines(corpora / "ja-raw" / "wiki-jaquad.txt.xz"), 20_000))
    kana = ["".join(token.reading for token in ja(line)) for line in lines[:2000]]
    trees = [*map(write_knp, read_corpus(corpora / "ja-kwdlc" / "train.knp.gz").sentences)]

    def text(times: int) -> str:
        return "\n".join(lines[: 2000 * times])

    def sentence(times: int) -> str:
        return text(times).replace("\n", "").replace("。", "、")

    jobs: dict[str, Callable[[int], str]] = {
        "analyze FILE": text,
        "analyze FILE --lines": sentence,
        "analyze FILE --unwrap": text,
        "analyze FILE -f json": text,
        "analyze FILE --lines -f romaji": sentence,
        "analyze --user-dict FILE": lambda times: "\n".join(map(made_up, range(10_000 * times))),
        "mecab FILE": text,
        "analyze FILE --global": text,
        "analyze FILE --nbest 10": lambda times: "\n".join(lines[: 100 * times]),
        "parse FILE": text,
        "parse FILE --lines": sentence,
        "parse FILE -m ja-fast": text,
        "parse FILE --lines -m ja-ud": sentence,
        "parse FILE --lines -m en": lambda times: "the cat of a dog saw me and " * 1000 * times,
        "convert FILE": lambda times: "\n".join(kana[: 200 * times]),
        "discover FILE": text,
        "adapt FILE -o OUT": text,
        "train FILE -o OUT": lambda times: "".join(trees[: 300 * times]),
        "evaluate FILE": lambda times: "".join(trees[: 300 * times]),
    }
    print("| command | seconds | at 10 times | MB | at 10 times |\n| --- |" + " --: |" * 4)
    with tempfile.TemporaryDirectory() as folder:
        names = {name: os.path.join(folder, name) for name in ("FILE", "OUT")}
        for command, make in jobs.items():
            runs = []
            takes_threads = command.startswith(("analyze", "parse", "convert"))
            words = (command + " --threads 1" * takes_threads).split()
            for times in (1, 10):
                Path(names["FILE"]).write_text(make(times), encoding="utf-8")
                runs.append(measure([names.get(word, word) for word in words]))
            (seconds, size), (later, larger) = runs
            cells = f"{seconds:.1f} | {later / seconds:.1f}x | {size:.0f} | {larger / size:.1f}x"
            print(f"| `{command}` | {cells} |", flush=True)


if __name__ == "__main__":
    main()
