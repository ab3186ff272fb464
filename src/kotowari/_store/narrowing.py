"""Stores arrays in fewer bytes, as NarrowArray and WeightTable can read them."""

import numpy as np

from kotowari._store.arrays import LARGEST_STEP, Arrays, Buffers, ItemCode

_SHORT_SLOT = [0, 2]  # of a slot's three int16: the low half of the fingerprint, and the weight


def narrowed(arrays: Arrays, name: str, code: ItemCode) -> Buffers:
    """The arrays that take the place of `name`, with the same numbers."""
    wide = np.array(arrays.get(name, code))
    values = wide.astype(np.int64)
    step = int(np.gcd.reduce(values)) or 1
    if step > LARGEST_STEP:
        step = int(np.gcd(step, LARGEST_STEP))
    byte = np.iinfo(np.int8 if code == "h" else np.uint8)
    counts = values // step
    if np.all((byte.min <= counts) & (counts <= byte.max)):
        width, stored = 1, counts.astype(byte.dtype).tobytes()
    elif code == "I" and values.max() < 1 << 16:
        width, step, stored = 2, 1, values.astype(np.uint16).tobytes()
    elif code == "I" and values.max() < 1 << 24:
        width, step, stored = 3, 1, wide.view(np.uint8).reshape(-1, 4)[:, :3].T.tobytes()
    else:
        return {name: wide}
    return {f"{name}.narrow": stored, f"{name}.layout": np.array([width, step], np.int32)}


def short_slots(table: Arrays) -> bytes:
    """The slots of a WeightTable that has one weight in a row, with fingerprints of 16 bits.

    One key in 32,768 that the table lacks then gets another's weight.
    """
    return np.array(table.get("slots", "h")).reshape(-1, 3)[:, _SHORT_SLOT].tobytes()
