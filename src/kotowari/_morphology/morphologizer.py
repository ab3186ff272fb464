"""Chooses a token's FEATS among those that the corpus has for its word or its tag."""

from collections.abc import Mapping, Sequence

from kotowari._doc.doc import Token
from kotowari._learn.weights import WeightTable
from kotowari._morphology.features import candidate_keys, feature_keys
from kotowari._store.arrays import Arrays
from kotowari._store.hashing import text_key
from kotowari._store.strings import Strings

Candidates = Mapping[str, Sequence[str]]  # by key, the commonest first


def candidates_of(token: Token, candidates: Candidates) -> Sequence[str]:
    return next((candidates[key] for key in candidate_keys(token) if key in candidates), ("",))


def joined_keys(keys: Sequence[int], feats: str) -> list[int]:
    """The keys of features in conjunction with one candidate."""
    own = text_key(f"={feats}")
    return [key ^ own for key in keys]


class Morphologizer:
    def __init__(self, arrays: Arrays) -> None:
        rows = [line.split("\t") for line in Strings(arrays.section("candidates"))]
        arrays.require(all(len(row) > 1 for row in rows), "candidates")
        self._candidates = {row[0]: row[1:] for row in rows}
        self._table = WeightTable(arrays.section("weights"), 1)
        self._knows_trees = bool(arrays.get("knows_trees", "B", length=1)[0])

    def feats(self, token: Token) -> str:
        candidates = candidates_of(token, self._candidates)
        if len(candidates) == 1:
            return candidates[0]
        keys = feature_keys(token, self._knows_trees and token.relation is not None)
        weights = self._table.weights
        return max(candidates, key=lambda c: sum([weights(key)[0] for key in joined_keys(keys, c)]))
