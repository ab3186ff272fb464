"""Trains λ, the affinity of two tags for occurrences of one spelling."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from kotowari._learn.maxent import Floats
from kotowari._unknown.sampler import DAMPING, estimate, gibbs
from kotowari._unknown.stream import Indices

_STEPS = 15
_SWEEPS = 30
_VARIANCE = 0.05  # of the prior: the published 1 fits the sampling noise


@dataclass
class Groups:
    """Occurrences with their log p0 and gold tags, which `offsets` cuts into spellings."""

    logs: Floats
    gold: Indices
    offsets: Indices

    def __getitem__(self, kept: np.typing.NDArray[np.bool_]) -> "Groups":
        sizes = np.diff(self.offsets)
        rows = np.repeat(kept, sizes)
        return Groups(self.logs[rows], self.gold[rows], np.append(0, np.cumsum(sizes[kept])))

    def gold_pairs(self) -> Floats:
        sizes = np.diff(self.offsets)
        counts = np.zeros((len(sizes), self.logs.shape[1]))
        np.add.at(counts, (np.repeat(np.arange(len(sizes)), sizes), self.gold), 1)
        damped = counts * np.maximum(sizes - 1.0, 1)[:, None] ** -DAMPING
        pairs: Floats = (damped.T @ counts - np.diag(damped.sum(axis=0))) / 2
        return pairs


def exact_pairs(groups: Groups, affinities: Floats) -> tuple[float, Floats]:
    """What `estimate` estimates, for spellings that occur exactly twice."""
    first, second, boosts = np.exp(groups.logs[::2]), np.exp(groups.logs[1::2]), np.exp(affinities)
    normalisers = ((first @ boosts) * second).sum(axis=1)
    pairs = (first / normalisers[:, None]).T @ second * boosts
    return float(np.log(normalisers).sum()), (pairs + pairs.T) / 2


def fit_affinities(groups: Groups, seed: int) -> Floats:
    """L-BFGS on the likelihood under a Gaussian prior. The random numbers are fixed.

    λ is a matrix plus one value on all its diagonal, so that rare tags too attract themselves.
    """
    width, sizes = groups.logs.shape[1], np.diff(groups.offsets)
    twos, more, gold = groups[sizes == 2], groups[sizes > 2], groups.gold_pairs()
    upper, copies = np.triu_indices(width), 2 - np.eye(width)
    scale = 1 / np.sqrt(1 / _VARIANCE + np.append((gold * copies)[upper], gold.trace()) / 10)

    def matrix(point: Floats) -> Floats:
        values, half = np.clip(point * scale, -15, 15), np.zeros((width, width))
        half[upper] = values[:-1]
        return np.asarray(half + np.triu(half, 1).T + values[-1] * np.eye(width))

    def loss(point: Floats) -> tuple[float, Floats]:
        affinities, values = matrix(point), point * scale
        exact = exact_pairs(twos, affinities)
        sampled = estimate(more.logs, more.offsets, affinities, more.gold, _SWEEPS, seed)
        value = (
            exact[0] + sampled[0] - (gold * affinities).sum() + values @ values / (2 * _VARIANCE)
        )
        excess = exact[1] + sampled[1] - gold
        gradient = np.append((excess * copies)[upper], excess.trace()) + values / _VARIANCE
        return value, gradient * scale

    def fitness(point: Floats) -> float:
        shares = gibbs(repeated.logs, repeated.offsets, matrix(point), _SWEEPS, seed + 1)
        return float(np.sqrt(shares[np.arange(len(shares)), repeated.gold]).sum())

    points, repeated = [np.zeros(len(scale))], groups[sizes > 1]
    optimize.minimize(
        loss,
        points[0],
        jac=True,
        method="L-BFGS-B",
        options={"maxiter": _STEPS, "maxfun": 2 * _STEPS},
        callback=lambda point: points.append(point.copy()),
    )
    # The estimates are noisy, so the last step may not be the best.
    return matrix(max(points, key=fitness))
