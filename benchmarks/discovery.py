"""Time and memory of `discover`, and of loading user words: python benchmarks/discovery.py CORPORA

Each time is also given over that of plain analysis of the same 10 million characters.
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from itertools import accumulate, takewhile
from pathlib import Path

import kotowari
from kotowari._text.decoding import read_lines

CHARS = 10_000_000
WORDS = 100_000
ROWS = {
    "word list": "{}",
    "our CSV": "{},名詞-普通名詞,よみかた",
    "Mozc": "よみかた\t{}\t人名",
    "MeCab": "{0},1,1,100,名詞,固有名詞,一般,*,*,*,{0},ヨミ,ヨミ",
}


def seconds(*arguments: object) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "kotowari", *map(str, arguments)], check=True)
    return time.perf_counter() - began


def main() -> None:
    lines = list(read_lines(Path(sys.argv[1], "ja-raw", "wiki-kyoto.txt.xz")))
    count = len([*takewhile(lambda size: size <= CHARS, accumulate(map(len, lines)))])
    letters, chance = (
        [*map(chr, (*range(0x30A2, 0x30F3), *range(0x4E00, 0x5600)))],
        random.Random(0),
    )
    words = ["".join(chance.choices(letters, k=chance.randint(2, 7))) for _ in range(WORDS)]
    with tempfile.TemporaryDirectory() as folder:
        text, out = Path(folder, "text"), Path(folder, "out")
        text.write_text("\n".join(lines[:count]), encoding="utf-8")
        plain, found = seconds("analyze", text, "-o", out), seconds("discover", text, "-o", out)
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2**20
        print(f"discover   {found:5.1f} s {found / plain:5.2f}x  {peak:.1f} GB")
        for name, row in ROWS.items():
            out.write_text("\n".join(map(row.format, words)), encoding="utf-8")
            began = time.perf_counter()
            kotowari.load("ja", user_dict=out)
            spent = time.perf_counter() - began
            print(f"{name:<10} {spent:5.2f} s {spent / plain:5.2f}x")


if __name__ == "__main__":
    main()
