"""Rounds a tagger's largest tables to fewer values, which take less room in the wheel."""

from pathlib import Path

import numpy as np

from kotowari._store.model_file import ModelFile, write_model

# By array: the step, the numbers in a row, and how many of them are a key's fingerprint.
_TABLES = {
    "linear.pair_costs": (16, 1, 0),
    "linear.entry_costs": (8, 1, 0),
    "linear.edge_weights.slots": (32, 8, 2),
}


def round_costs(model: Path) -> None:
    file = ModelFile(str(model))
    arrays = dict(file.arrays.verified())
    for name, (step, width, kept) in _TABLES.items():
        rows = np.array(file.arrays.get(name, "h")).reshape(-1, width)
        limit = np.iinfo(np.int16).max // step
        rows[:, kept:] = np.clip(np.rint(rows[:, kept:] / step), -limit, limit) * step
        arrays[name] = rows
    write_model(model, file.description, arrays)
