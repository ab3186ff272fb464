"""The weights with which the five models' counts are added."""

from collections.abc import Mapping, Sequence
from math import isfinite

import numpy as np
from numpy.typing import NDArray

from kotowari._errors import UsageError
from kotowari._learn.tally import find_rows
from kotowari._taggers.markov.counts import MODELS, Counts, Floats

PUBLISHED = "LLL=256,LPP=16,PLP=16,PPL=16,PPP=1"
_ROUNDS = 12
_STEPS_PER_ROUND = 20
_SMALLEST = 1e-4  # of the largest weight: a model that held-out text never needs is kept faintly


def parse_weights(given: str | Mapping[str, float]) -> Floats:
    try:
        if isinstance(given, str):
            pairs = (item.split("=") for item in given.split(","))
            given = {name.strip().upper(): float(weight) for name, weight in pairs}
        is_valid = all(name in MODELS and isfinite(w) and w >= 0 for name, w in given.items())
    except ValueError:
        is_valid = False
    if isinstance(given, str) or not is_valid or not any(given.values()):
        raise UsageError(f"weights must be 'em' or like {PUBLISHED}, not {given!r}")
    return np.array([given.get(model, 0) for model in MODELS], np.float64)


class HeldOut:
    """Every state path through tagged sentences, as arcs that each cover a word or a chunk.

    A word or a pair of tags that training lacks costs nothing, since no weights could help there.
    """

    def __init__(
        self, counts: Counts, sentences: Sequence[Sequence[int]], entry_tags: NDArray[np.int64]
    ) -> None:
        longest = max(map(len, counts.chunks))
        seen = counts.emissions.sum(axis=1) > 0
        nodes: list[tuple[int, int, int, int]] = []  # begin, end, state, entry emitted or -1
        at = 0
        for words in sentences:
            nodes.append((at, at + 1, 0, -1))
            for first, entry in enumerate(words):
                begin = at + 1 + first
                nodes.append(
                    (begin, begin + 1, 1 + entry_tags[entry], entry if seen[entry] else -1)
                )
                for size in range(1, min(longest, len(words) - first) + 1):
                    if state := counts.chunks.get(tuple(words[first : first + size])):
                        nodes.append((begin, begin + size, state, -1))
            at += 1 + len(words)
        self._nodes, self._length = nodes, at
        ending: list[list[int]] = [[] for _ in range(at + 1)]
        for number, (_, end, _, _) in enumerate(nodes):
            ending[end].append(number)
        arcs = np.array([(a, b) for b, node in enumerate(nodes) for a in ending[node[0]]])
        _, ends, states, entries = np.array(nodes).T
        pair = find_rows(counts.pairs, states[arcs].astype(np.uint32))
        is_plain = ((states <= len(counts.states) - len(counts.chunks) - 1)[arcs]).all(axis=1)
        is_free = (states[arcs[:, 1]] == 0) | (is_plain & (pair < 0))
        kept = is_free | (pair >= 0)
        self._arcs, pair, is_free = arcs[kept], pair[kept], is_free[kept]
        self._ends = ends
        # Each factor of a path's probability is (numerator @ weights) / (denominator @ weights).
        ones = np.ones(len(MODELS))
        emits = (entries >= 0)[self._arcs[:, 1], None]
        self._factors = [
            (
                np.where(is_free[:, None], ones, counts.transitions[pair]),
                np.where(is_free[:, None], ones, counts.states[states[self._arcs[:, 0]]]),
            ),
            (
                np.where(emits, counts.emissions[entries[self._arcs[:, 1]]], ones),
                np.where(emits, counts.states[states[self._arcs[:, 1]]], ones),
            ),
        ]

    def expectations(self, weights: Floats) -> tuple[float, Floats]:
        """The log-likelihood, and how often each arc is used."""
        ratios = [np.log(top @ weights) - np.log(bottom @ weights) for top, bottom in self._factors]
        logs = np.sum(ratios, axis=0)
        arcs = list(zip(*self._arcs.T.tolist(), logs.tolist(), strict=True))
        forward, backward = [-np.inf] * len(self._nodes), [-np.inf] * len(self._nodes)
        forward[0] = 0.0
        last = np.flatnonzero(self._ends == self._length)
        for node in last:
            backward[node] = 0.0
        for left, right, log in arcs:
            forward[right] = np.logaddexp(forward[right], forward[left] + log)
        for left, right, log in reversed(arcs):
            backward[left] = np.logaddexp(backward[left], backward[right] + log)
        through = np.array(forward)[self._arcs[:, 0]] + logs + np.array(backward)[self._arcs[:, 1]]
        return float(backward[0]), np.exp(through - backward[0])

    def improved(self, weights: Floats, uses: Floats) -> Floats:
        """The weights appear in denominators too, so this is a minorise-maximise step."""
        credit, exposure = np.zeros(len(MODELS)), np.full(len(MODELS), 1e-12)
        for top, bottom in self._factors:
            real = uses * (top != bottom).any(axis=1)
            credit += weights * (real / (top @ weights) @ top)
            exposure += real / (bottom @ weights) @ bottom
        better: Floats = credit / exposure
        return np.maximum(better / max(float(better.max()), 1e-300), _SMALLEST)


def fit_weights(held_out: HeldOut) -> Floats:
    """EM. The result is scaled so that PPP has weight 1, as the dictionary's counts expect."""
    weights = np.ones(len(MODELS))
    for _ in range(_ROUNDS):
        uses = held_out.expectations(weights)[1]
        for _ in range(_STEPS_PER_ROUND):
            weights = held_out.improved(weights, uses)
    scaled: Floats = weights / weights[0]
    return scaled
