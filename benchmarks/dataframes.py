"""Ways to analyse a column of pandas and of Polars: python benchmarks/dataframes.py CORPORA

Needs pip install pandas polars.
"""

import sys
from itertools import islice
from pathlib import Path

import pandas as pd
import polars as pl
from command_line import race

import kotowari
from kotowari._text.decoding import read_lines

ROWS = 100_000
ROUNDS = 5


def main() -> None:
    ja = kotowari.load("ja")
    texts = list(islice(read_lines(Path(sys.argv[1], "ja-raw", "chat-persona.txt.xz")), ROWS))
    pandas, polars = pd.Series(texts), pl.Series(texts)
    words = pl.List(pl.String)

    def tags(doc: kotowari.Doc) -> list[str]:
        return [token.pos for token in doc]

    splits = {
        "no frame": lambda: [ja.split(text) for text in texts],
        "pandas, a list": lambda: pd.Series([ja.split(text) for text in pandas.tolist()]),
        "pandas, map": lambda: pandas.map(ja.split),
        "Polars, a list": lambda: pl.Series([ja.split(t) for t in polars.to_list()], dtype=words),
        "Polars, map_elements": lambda: polars.map_elements(ja.split, return_dtype=words),
        "Polars, joined": lambda: pl.Series(
            [" ".join(ja.split(text)) for text in polars.to_list()]
        ).str.split(" "),
    }
    race(splits, ROUNDS)
    tagging = {
        "tags, pandas map": lambda: pandas.map(lambda text: tags(ja(text))),
        "tags, pipe": lambda: pd.Series([tags(doc) for doc in ja.pipe(pandas.tolist())]),
        "tags, pipe with 2 threads": lambda: pd.Series(
            [tags(doc) for doc in ja.pipe(pandas.tolist(), threads=2)]
        ),
    }
    race(tagging, ROUNDS)


if __name__ == "__main__":
    main()
