"""The command beside `mecab`, by format and by threads: python benchmarks/command_line.py CORPORA

Needs Debian's mecab, and pip install ipadic. With --memory it also pipes in 100 MB and 1 GB.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import accumulate, takewhile
from pathlib import Path
from statistics import median

import ipadic

from kotowari._formats.corpus import read_corpus
from kotowari._text.decoding import read_lines

BYTES = 15_000_000
SLOW_SHARE = 10  # parse and convert get one line in so many
KOTOWARI = [sys.executable, "-m", "kotowari"]
ANALYZE = [*KOTOWARI, "analyze", "--threads", "1"]
FORMATS = ("juman", "conllu", "json", "yomi", "pronunciation", "furigana", "ruby", "romaji")

Job = Callable[[], object]


def opening_lines(corpora: Path, source: str) -> list[str]:
    if source == "tests":
        splits = (read_corpus(corpora / name / "test.knp.gz") for name in ("ja-kwdlc", "ja-wac"))
        return [sentence.text for split in splits for sentence in split.sentences]
    lines = list(read_lines(corpora / "ja-raw" / f"{source}.txt.xz"))
    sizes = accumulate(len(line.encode()) + 1 for line in lines)
    return lines[: len([*takewhile(lambda size: size <= BYTES, sizes)])]


def race(jobs: dict[str, Job], rounds: int) -> None:
    """Prints the median time of each, and the first one's over it."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            began = time.perf_counter()
            job()
            times[name].append(time.perf_counter() - began)
    first = median(next(iter(times.values())))
    for name, seconds in times.items():
        print(f"{name:<26}{median(seconds):6.2f} s {first / median(seconds):5.2f}x", flush=True)
    print()


def command(*arguments: object) -> Job:
    return lambda: subprocess.run([*map(str, arguments)], stdout=subprocess.DEVNULL, check=True)


def races(folder: Path, lines: list[str]) -> dict[str, list[dict[str, Job]]]:
    text, part, kana = (folder / name for name in ("text", "part", "kana"))
    text.write_text("\n".join(lines) + "\n", encoding="utf-8")
    part.write_text("\n".join(lines[::SLOW_SHARE]) + "\n", encoding="utf-8")
    command(*ANALYZE, "-f", "yomi", part, "-o", kana)()
    dictionary = ("-r", os.devnull, "-d", ipadic.DICDIR, "-b", 1 << 20)
    peers = {
        "mecab": command("mecab", *dictionary, text),
        "ja": command(*ANALYZE, text),
        "ja-fast": command(*ANALYZE, "-m", "ja-fast", text),
        "kotowari mecab": command(*KOTOWARI, "mecab", *dictionary, text),
    }
    threads = [
        {f"{job} --threads {n}": command(*KOTOWARI, job, "--threads", n, file) for n in (1, 2)}
        for job, file in (("analyze", text), ("parse", part), ("convert", kana))
    ]
    formats = {name: command(*ANALYZE, "-f", name, text) for name in ("mecab", *FORMATS)}
    return {"peers": [peers], "formats": [formats], "threads": threads}


def peak_megabytes(file: Path, copies: int) -> float:
    """Read from /proc, as the figure that `wait` gives starts from the parent's."""
    with subprocess.Popen(ANALYZE, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        for _ in range(copies):
            process.stdin.write(file.read_bytes())
        status = Path(os.sep, "proc", str(process.pid), "status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--source", default="wiki-jaquad", help="a file of ja-raw, or tests")
    parser.add_argument("--only", choices=("peers", "formats", "threads"))
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--memory", action="store_true")
    arguments = parser.parse_args()
    lines = opening_lines(arguments.corpora, arguments.source)
    with tempfile.TemporaryDirectory() as folder:
        for name, groups in races(Path(folder), lines).items():
            for jobs in groups if arguments.only in (None, name) else ():
                race(jobs, arguments.rounds)
        text = Path(folder, "text")
        for copies in (7, 70) if arguments.memory else ():
            megabytes = text.stat().st_size * copies / 1e6
            print(f"{megabytes:,.0f} MB of input: {peak_megabytes(text, copies):.0f} MB resident")


if __name__ == "__main__":
    main()
