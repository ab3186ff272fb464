"""What the local model sees of an occurrence. Stored models depend on every key."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._store.hashing import text_key
from kotowari._text.folding import scripts
from kotowari._unknown.stream import Occurrences, TokenStream

Keys = NDArray[np.uint64]
_MAX_LENGTH = 12
_NEIGHBOURS = (
    (-1,),
    (1,),
    (-2, -1),
    (1, 2),
    (-1, 1),
)  # each gives a template of tags, and of words


def _spelling_features(word: str, spaced: bool) -> list[str]:
    sizes = range(1, 5 if spaced else 3)
    features = ["", str(min(len(word), _MAX_LENGTH))]
    features += (word[:size] if size <= len(word) else "" for size in sizes)
    features += (word[-size:] if size <= len(word) else "" for size in sizes)
    if spaced:
        tests = any(map(str.isdigit, word)), any(map(str.isupper, word)), "-" in word
        return [*features, *map(str, tests)]
    letter_scripts = scripts(word) or " "
    return [
        *features,
        letter_scripts[0],
        letter_scripts[-1],
        letter_scripts[0] + letter_scripts[-1],
        "".join(sorted(set(letter_scripts))),
    ]


def mixed(keys: Keys, values: Keys | np.uint64) -> Keys:
    keys = (keys * np.uint64(0xD6E8FEB86659FD93) + values) * np.uint64(0x9E3779B97F4A7C15)
    return keys ^ keys >> np.uint64(32)


def text_keys(texts: Sequence[str]) -> Keys:
    return np.array([*map(text_key, texts)], np.uint64)


def feature_keys(stream: TokenStream, found: Occurrences, spaced: bool) -> Keys:
    """A row for each occurrence. The tag of a neighbour that is unknown counts as one more tag."""
    features = [text for word in found.spellings for text in _spelling_features(word, spaced)]
    width = len(_spelling_features("a", spaced))
    columns = [*text_keys(features).reshape(-1, width)[found.spelling_ids].T]
    word_keys = text_keys(stream.spellings)
    tags, words = {}, {}  # by distance from the occurrence
    for distance in (-2, -1, 1, 2):
        at = found.firsts + distance if distance < 0 else found.stops + distance - 1
        # 0 is BOS or EOS, and 1 an unknown word.
        tag = np.where(stream.is_unknown[at], 1, stream.tags[at].astype(np.int64) + 2)
        tags[distance] = np.where(stream.words[at] > 0, tag, 0).astype(np.uint64)
        words[distance] = word_keys[stream.words[at]]
    for distances in _NEIGHBOURS:
        keys = np.zeros(len(found), np.uint64)
        for values in (tags, words):
            for distance in distances:
                keys = mixed(keys + np.uint64(1), values[distance])
            columns.append(keys)
    numbers = np.arange(1, len(columns) + 1, dtype=np.uint64)
    return mixed(np.column_stack(columns), numbers)
