"""Stores a finished model in less room, so that the wheel stays within PyPI's limit.

docs/figures.md says what each step costs in accuracy.
"""

import re
from pathlib import Path
from typing import Any

import numpy as np

from kotowari._lexicon.trie import Trie
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Arrays, Buffers, ItemCode, prefixed
from kotowari._store.model_file import ModelFile, write_model
from kotowari._store.narrowing import narrowed, short_slots
from kotowari._tagging.lemma_rules import FIRST_TAG_CODE

_NGRAMS = r"(language\.\w+|converter\.(letters|katakana|spelling))\."
# The arrays that kernels read in place when they are narrow, by their type.
_NARROW: dict[ItemCode, str] = {
    "h": rf"{_NGRAMS}backoffs|converter\.connections\.costs|linear\.pair_costs",
    "H": rf"{_NGRAMS}costs|converter\.links\.(costs|priors|word_costs)",
    "I": rf"{_NGRAMS}(symbols|suffixes|children)|lexicon\.entry_glosses"
    r"|language\.\w+\.classes|converter\.links\.tail_offsets"
    r"|converter\.links\.(offsets|words|texts|tails)|(.*\.strings|normalizer\.\w+)\.offsets",
}
_SHORT_SLOT_BYTES = 6  # of a table with one weight in a row, before it is shortened
_FINGERPRINT_WIDTH = 2
# By array: the step, the numbers in a row, and how many of them are a key's fingerprint.
_ROUNDED = {
    "linear.pair_costs": (16, 1, 0),
    "linear.entry_costs": (8, 1, 0),
    "linear.edge_weights.slots": (32, 8, _FINGERPRINT_WIDTH),
}
_ROUNDED_IN_SPACED = {"linear.pair_costs": (8, 1, 0)}
# The fast parser's features whose weights are no larger than this are dropped.
_NEGLIGIBLE = {"parser.links.slots": 13, "parser.edges.slots": 16}


def round_costs(model: Path) -> None:
    """Rounds a tagger's largest tables. Do it before training anything on the tagger's output."""
    file = ModelFile(str(model))
    arrays = dict(file.arrays.verified())
    tables = _ROUNDED_IN_SPACED if file.description["spaced"] else _ROUNDED
    for name, (step, width, kept) in tables.items():
        rows = np.array(file.arrays.get(name, "h")).reshape(-1, width)
        limit = np.iinfo(np.int16).max // step
        rows[:, kept:] = np.clip(np.rint(rows[:, kept:] / step), -limit, limit) * step
        arrays[name] = rows
    write_model(model, file.description, arrays)


def compact(model: Path, output: Path) -> None:
    """An array that is compact already stays as it is."""
    file = ModelFile(str(model))
    buffers: dict[str, Any] = dict(file.arrays.verified())
    patterns = dict(_NARROW)
    if not file.description["spaced"]:
        patterns["h"] += r"|linear\.entry_costs"
    for name in list(buffers):
        if name in _NEGLIGIBLE:
            buffers[name] = _pruned(file.arrays.get(name, "h"), _NEGLIGIBLE[name])
        for code, pattern in patterns.items():
            if re.fullmatch(pattern, name):
                del buffers[name]
                buffers |= narrowed(file.arrays, name, code)
        if _has_one_weight(file.arrays, name):
            table = name.removesuffix(".slots")
            buffers[f"{table}.short_slots"] = short_slots(Arrays(buffers).section(table))
            del buffers[name]
    if not file.arrays.has("glossary.first_tag_code"):
        buffers |= prefixed("glossary", _low_tag_codes(file.arrays.section("glossary")))
    write_model(output, file.description, buffers)


def _pruned(slots: memoryview, negligible: int) -> bytes:
    rows = np.array(slots).reshape(-1, _FINGERPRINT_WIDTH + 1)
    rows[abs(rows[:, -1]) <= negligible] = 0
    return rows.tobytes()


def _has_one_weight(arrays: Arrays, name: str) -> bool:
    if not name.endswith(".slots"):
        return False
    table = arrays.section(name.removesuffix(".slots"))
    slot_count = table.get("homes", "I")[0] + 1
    return table.has("pilots") and len(table.get("slots", "B")) == slot_count * _SHORT_SLOT_BYTES


def _low_tag_codes(decoder: Arrays) -> Buffers:
    if not decoder.has("endings"):
        return {}
    rules = Trie(decoder.section("endings")).items()
    lowered = {chr(ord(key[0]) - FIRST_TAG_CODE + 1) + key[1:]: rule for key, rule in rules}
    return {**prefixed("endings", pack_trie(lowered)), "first_tag_code": np.array([1], np.uint16)}
