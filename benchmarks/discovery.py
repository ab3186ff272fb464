"""Time and memory of `discover`: python benchmarks/discovery.py CORPORA

The time is also given over that of plain analysis of the same 10 million characters.
"""

import resource
import subprocess
import sys
import tempfile
import time
from itertools import accumulate, takewhile
from pathlib import Path

from kotowari._text.decoding import read_lines

CHARS = 10_000_000


def seconds(*arguments: object) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "kotowari", *map(str, arguments)], check=True)
    return time.perf_counter() - began


def main() -> None:
    lines = list(read_lines(Path(sys.argv[1], "ja-raw", "wiki-kyoto.txt.xz")))
    count = len([*takewhile(lambda size: size <= CHARS, accumulate(map(len, lines)))])
    with tempfile.TemporaryDirectory() as folder:
        text, out = Path(folder, "text"), Path(folder, "out")
        text.write_text("\n".join(lines[:count]), encoding="utf-8")
        plain, found = seconds("analyze", text, "-o", out), seconds("discover", text, "-o", out)
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2**20
        print(f"discover   {found:5.1f} s {found / plain:5.2f}x  {peak:.1f} GB")


if __name__ == "__main__":
    main()
