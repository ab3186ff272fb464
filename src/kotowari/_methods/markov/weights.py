"""The weights with which the five models' counts are added."""

from collections.abc import Mapping, Sequence
from math import isfinite
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._errors import UsageError
from kotowari._lm.ngram_counts import find_rows
from kotowari._methods.markov.counts import MODELS, Floats, ModelCounts

PUBLISHED = "LLL=256,LPP=16,PLP=16,PPL=16,PPP=1"
_ROUNDS = 12
_STEPS_PER_ROUND = 20
_SMALLEST = 1e-4  # of the largest weight: a model that held-out text never needs keeps this
_NO_ENTRY = -1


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


class _StateSpan(NamedTuple):
    """A state over some positions. Each sentence has one position for BOS, then one a word."""

    begin: int
    end: int
    state: int
    entry: int = _NO_ENTRY  # that it emits


class _Factor(NamedTuple):
    """By arc, a probability: (numerators @ weights) / (denominators @ weights)."""

    numerators: Floats
    denominators: Floats


def _state_spans(
    counts: ModelCounts, sentences: Sequence[Sequence[int]], entry_tags: NDArray[np.int64]
) -> list[_StateSpan]:
    longest = max(map(len, counts.chunks))
    is_seen = counts.emissions.sum(axis=1) > 0
    spans = []
    at = 0
    for entries in sentences:
        spans.append(_StateSpan(at, at + 1, state=0))
        for first, entry in enumerate(entries):
            begin = at + 1 + first
            emitted = entry if is_seen[entry] else _NO_ENTRY
            spans.append(_StateSpan(begin, begin + 1, 1 + entry_tags[entry], emitted))
            for size in range(1, min(longest, len(entries) - first) + 1):
                if state := counts.chunks.get(tuple(entries[first : first + size])):
                    spans.append(_StateSpan(begin, begin + size, state))
        at += 1 + len(entries)
    return spans


class HeldOutLattice:
    """Every path of states through tagged sentences. A node covers a word or a chunk.

    A word or a pair of tags that training lacks costs nothing, since no weights could help there.
    """

    def __init__(
        self, counts: ModelCounts, sentences: Sequence[Sequence[int]], entry_tags: NDArray[np.int64]
    ) -> None:
        nodes = _state_spans(counts, sentences, entry_tags)
        length = max(node.end for node in nodes)
        ending: list[list[int]] = [[] for _ in range(length + 1)]
        for number, node in enumerate(nodes):
            ending[node.end].append(number)
        self._node_count = len(nodes)
        self._last_nodes = ending[length]

        arcs = np.array(
            [(left, right) for right, node in enumerate(nodes) for left in ending[node.begin]]
        )
        states = np.array([node.state for node in nodes])
        pair = find_rows(counts.pairs, states[arcs].astype(np.uint32))
        first_chunk_state = len(counts.states) - len(counts.chunks)
        has_no_chunk = (states[arcs] < first_chunk_state).all(axis=1)
        lefts, rights = arcs.T
        is_free = (states[rights] == 0) | (has_no_chunk & (pair < 0))
        kept = is_free | (pair >= 0)
        self._lefts, self._rights = lefts[kept], rights[kept]

        ones = np.ones(len(MODELS))
        is_free = is_free[kept, None]
        transition = _Factor(
            numerators=np.where(is_free, ones, counts.transitions[pair[kept]]),
            denominators=np.where(is_free, ones, counts.states[states[self._lefts]]),
        )
        entries = np.array([node.entry for node in nodes])[self._rights]
        emits = (entries != _NO_ENTRY)[:, None]
        emission = _Factor(
            numerators=np.where(emits, counts.emissions[entries], ones),
            denominators=np.where(emits, counts.states[states[self._rights]], ones),
        )
        self._factors = [transition, emission]

    def expectations(self, weights: Floats) -> tuple[float, Floats]:
        """The log-likelihood and the marginal of each arc, by forward-backward."""
        by_factor = [
            np.log(numerators @ weights) - np.log(denominators @ weights)
            for numerators, denominators in self._factors
        ]
        log_probabilities = np.sum(by_factor, axis=0)
        columns = self._lefts.tolist(), self._rights.tolist(), log_probabilities.tolist()
        arcs = list(zip(*columns, strict=True))
        forward = np.full(self._node_count, -np.inf)
        forward[0] = 0
        for left, right, log_probability in arcs:
            forward[right] = np.logaddexp(forward[right], forward[left] + log_probability)
        backward = np.full(self._node_count, -np.inf)
        backward[self._last_nodes] = 0
        for left, right, log_probability in reversed(arcs):
            backward[left] = np.logaddexp(backward[left], backward[right] + log_probability)
        log_likelihood = float(backward[0])
        through = forward[self._lefts] + log_probabilities + backward[self._rights]
        return log_likelihood, np.exp(through - log_likelihood)

    def improved(self, weights: Floats, marginals: Floats) -> Floats:
        """The weights appear in denominators too, so this is a minorise-maximise step."""
        from_numerators = np.zeros(len(MODELS))
        from_denominators = np.full(len(MODELS), 1e-12)
        for numerators, denominators in self._factors:
            # A factor that is 1 under any weights says nothing about them.
            expected = marginals * (numerators != denominators).any(axis=1)
            from_numerators += weights * (expected / (numerators @ weights) @ numerators)
            from_denominators += expected / (denominators @ weights) @ denominators
        better: Floats = from_numerators / from_denominators
        return np.maximum(better / max(float(better.max()), 1e-300), _SMALLEST)


def fit_weights(held_out: HeldOutLattice) -> Floats:
    """EM. The result is scaled so that PPP has weight 1, as the dictionary's counts expect."""
    weights = np.ones(len(MODELS))
    for _ in range(_ROUNDS):
        _, marginals = held_out.expectations(weights)
        for _ in range(_STEPS_PER_ROUND):
            weights = held_out.improved(weights, marginals)
    scaled: Floats = weights / weights[MODELS.index("PPP")]
    return scaled
