"""Readings beside Sudachi's and pyopenjtalk-plus's: python benchmarks/readings.py LIST...

Needs the `recipes` extra. A list is as `kotowari evaluate` takes it.
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import pyopenjtalk
import sudachipy

import kotowari
from kotowari._evaluate.readings import score_reader
from kotowari._formats.reading_list import read_reading_list
from kotowari._text.decoding import read_lines


def readers() -> dict[str, Callable[[str], str]]:
    ja, fast = kotowari.load("ja"), kotowari.load("ja-fast")
    sudachi = sudachipy.Dictionary(dict="core").tokenizer(fields={"reading_form"})
    return {
        "ja": lambda text: "".join([token.reading for token in ja(text)]),
        "ja-fast": lambda text: "".join([token.reading for token in fast(text)]),
        "Sudachi": lambda text: "".join([w.reading_form() for w in sudachi.tokenize(text)]),
        "pyopenjtalk-plus": lambda text: pyopenjtalk.g2p(text, kana=True),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", type=Path, nargs="+")
    for path in parser.parse_args().lists:
        rows = read_reading_list(read_lines(path), "\t", str(path))
        for name, read in readers().items():
            scores, _ = score_reader(read, rows)  # which also warms it up
            began = time.perf_counter()
            for row in rows:
                read(row.text)
            print(path.name, name, scores, f"{time.perf_counter() - began:.3f} s")


if __name__ == "__main__":
    main()
