"""The encoder's kernel beside SciPy's BLAS, and what entities cost: python benchmarks/encoder.py

Set OPENBLAS_NUM_THREADS=1.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.linalg.blas import sgemm, sgemv

import kotowari
from kotowari._analyzer import components_of
from kotowari._learn.int8 import VECTOR_CODES, Int8Layer, use_vector_code
from kotowari._learn.int8_packing import pack_layer
from kotowari._parsers.graph.parser import GraphParser
from kotowari._store.arrays import Arrays

ROUNDS = 9
GATES = 4 * 192
# Rows and inputs: a step of one sentence, a step of a batch, and all the words of a batch.
SHAPES = ((1, 192), (12, 192), (240, 384))
TEXT = "田中さんは先週の月曜日に、京都の古い本屋で珍しい辞書を買ったそうだ。"


def best_seconds(jobs: dict[str, Callable[[], object]], repeats: int) -> dict[str, float]:
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(ROUNDS):
        for name, job in jobs.items():
            began = time.process_time()
            for _ in range(repeats):
                job()
            best[name] = min(best[name], time.process_time() - began)
    return best


def multiply_with(code: str, layer: Int8Layer, rows: np.ndarray, results: np.ndarray) -> None:
    use_vector_code(code)
    layer.multiply(rows, results)


def race_layers() -> None:
    random = np.random.default_rng(0)
    for count, inputs in SHAPES:
        weights = random.normal(size=(GATES, inputs)).astype(np.float32)
        rows = random.normal(size=(count, inputs)).astype(np.float32)
        layer = Int8Layer(Arrays(pack_layer(weights, np.zeros(GATES, np.float32))), inputs, GATES)
        by_column, results = np.asfortranarray(weights), np.empty((count, GATES), np.float32)
        blas, given = (sgemv, rows[0]) if count == 1 else (sgemm, rows.T)
        jobs = {"BLAS": partial(blas, 1, by_column, given)}
        jobs |= {code: partial(multiply_with, code, layer, rows, results) for code in VECTOR_CODES}
        seconds = best_seconds(jobs, 2000 // count)
        ratios = (f"{code} {seconds['BLAS'] / seconds[code]:.2f}x" for code in VECTOR_CODES)
        print(f"{count} rows of {inputs}:", *ratios)


def race_entities() -> None:
    ja = kotowari.load("ja")
    model, docs = components_of(ja), [ja(TEXT) for _ in range(100)]
    without = GraphParser(
        model.file.arrays, model.tags, {**model.settings["parser"], "entities": []}
    )
    parsers = {"with": model.parser, "without": without}
    seconds = best_seconds({name: partial(p.parse_all, docs) for name, p in parsers.items()}, 1)
    print(f"entities take {1 - seconds['without'] / seconds['with']:.1%} of the parser's time")


if __name__ == "__main__":
    race_layers()
    race_entities()
