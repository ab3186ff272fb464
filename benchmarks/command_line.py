"""The command beside `mecab`, and two threads beside one: python benchmarks/command_line.py CORPORA

Needs Debian's mecab and mecab-jumandic-utf8. With --memory it also pipes in 100 MB and 1 GB.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable
from itertools import accumulate, takewhile
from pathlib import Path

import kotowari
from kotowari._text.decoding import read_lines

ROUNDS = 9
BYTES = 10_000_000
OURS = [sys.executable, "-m", "kotowari", "analyze", "-f", "mecab"]
MECAB = ["mecab", "-d", "/var/lib/mecab/dic/juman-utf8"]


def ten_megabytes(corpora: Path) -> list[str]:
    lines = list(read_lines(corpora / "ja-raw" / "wiki-jaquad.txt.xz"))
    sizes = accumulate(len(line.encode()) + 1 for line in lines)
    return lines[: len([*takewhile(lambda size: size <= BYTES, sizes)])]


def race(jobs: dict[str, Callable[[], object]]) -> None:
    """Prints the best time of each, and the first one's over it."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            began = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - began)
    for name, seconds in best.items():
        print(f"{name:<26}{seconds:6.2f} s {next(iter(best.values())) / seconds:5.2f}x", flush=True)


def command(*arguments: object) -> Callable[[], object]:
    return lambda: subprocess.run([*map(str, arguments)], stdout=subprocess.DEVNULL, check=True)


def peak_megabytes(file: Path, copies: int) -> float:
    """Read from /proc, as the figure that `wait` gives starts from the parent's."""
    with subprocess.Popen(OURS, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        for _ in range(copies):
            process.stdin.write(file.read_bytes())
        status = Path(os.sep, "proc", str(process.pid), "status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--memory", action="store_true")
    arguments = parser.parse_args()
    lines, ja = ten_megabytes(arguments.corpora), kotowari.load("ja")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "text")
        file.write_text("\n".join(lines) + "\n", encoding="utf-8")
        race(
            {
                "mecab": command(*MECAB, file),
                "kotowari": command(*OURS, file),
                "kotowari --threads 2": command(*OURS, "--threads", 2, file),
                "kotowari -m ja-fast": command(*OURS, "-m", "ja-fast", file),
            }
        )
        race({f"pipe(threads={n})": lambda n=n: deque(ja.pipe(lines, n), 0) for n in (1, 2)})
        for copies in (10, 100) if arguments.memory else ():
            print(f"{10 * copies:,} MB of input: {peak_megabytes(file, copies):.0f} MB resident")


if __name__ == "__main__":
    main()
