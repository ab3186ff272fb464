"""Time from import to the first analysed sentence, beside fugashi with unidic-lite.

    pip install fugashi unidic-lite
    python benchmarks/startup.py

Each is run in a fresh process, in turns. The figure is the median, without Python's own start.
"""

import statistics
import subprocess
import sys

ROUNDS = 21
PEER = "fugashi unidic-lite"
PROGRAMS = {
    "kotowari ja": "import kotowari; [t.pos for t in kotowari.load('ja')(TEXT)]",
    PEER: "import fugashi; [w.feature.pos1 for w in fugashi.Tagger()(TEXT)]",
}
TIMED = """
import time
TEXT = "東京の大学で言語を学んだ。"
began = time.perf_counter()
{}
print(time.perf_counter() - began)
"""


def seconds(program: str) -> float:
    return float(subprocess.check_output([sys.executable, "-c", TIMED.format(program)]))


def main() -> None:
    rounds = [{name: seconds(code) for name, code in PROGRAMS.items()} for _ in range(ROUNDS)]
    medians = {name: statistics.median(times[name] for times in rounds) for name in PROGRAMS}
    for name, median in medians.items():
        print(f"{name:<22}{1000 * median:6.1f} ms {median / medians[PEER]:5.2f}x")


if __name__ == "__main__":
    main()
