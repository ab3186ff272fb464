"""What the local model sees of an occurrence. Stored models depend on every key."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._learn.weights import text_key
from kotowari._text.folding import scripts
from kotowari._unknown.stream import Occurrences, Stream

Keys = NDArray[np.uint64]
_LONGEST = 12
_PLACES = ((-1,), (1,), (-2, -1), (1, 2), (-1, 1))


def _spelling_features(word: str, spaced: bool) -> list[str]:
    sizes = range(1, 5 if spaced else 3)
    features = ["", str(min(len(word), _LONGEST))]
    features += (word[:size] if size <= len(word) else "" for size in sizes)
    features += (word[-size:] if size <= len(word) else "" for size in sizes)
    if spaced:
        tests = any(map(str.isdigit, word)), any(map(str.isupper, word)), "-" in word
        return [*features, *map(str, tests)]
    kinds = scripts(word) or " "
    return [*features, kinds[0], kinds[-1], kinds[0] + kinds[-1], "".join(sorted(set(kinds)))]


def _mixed(keys: Keys, values: Keys) -> Keys:
    keys = (keys * np.uint64(0xD6E8FEB86659FD93) + values) * np.uint64(0x9E3779B97F4A7C15)
    return keys ^ keys >> np.uint64(32)


def _text_keys(texts: Sequence[str]) -> Keys:
    return np.array([*map(text_key, texts)], np.uint64)


def feature_keys(stream: Stream, found: Occurrences, spaced: bool) -> Keys:
    """A row for each occurrence. The tag of a neighbour that is unknown counts as one more tag."""
    features = [text for word in found.spellings for text in _spelling_features(word, spaced)]
    width = len(_spelling_features("a", spaced))
    columns = [*_text_keys(features).reshape(-1, width)[found.owners].T]
    word_keys, tags, words = _text_keys(stream.spellings), {}, {}
    for place in (-2, -1, 1, 2):
        at = found.firsts + place if place < 0 else found.stops + place - 1
        tag = np.where(stream.is_unknown[at], 1, stream.tags[at].astype(np.int64) + 2)
        tags[place] = np.where(stream.words[at] > 0, tag, 0).astype(np.uint64)
        words[place] = word_keys[stream.words[at]]
    for places in _PLACES:
        keys = np.zeros(len(found), np.uint64)
        for values in (tags, words):
            for place in places:
                keys = _mixed(keys + np.uint64(1), values[place])
            columns.append(keys)
    numbers = np.arange(1, len(columns) + 1, dtype=np.uint64)
    return _mixed(np.column_stack(columns), numbers)
