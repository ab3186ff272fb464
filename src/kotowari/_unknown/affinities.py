"""Trains λ, the affinity of two tags for occurrences of one spelling."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from kotowari._learn.maxent import Floats
from kotowari._unknown.sampler import DAMPING, estimate, gibbs
from kotowari._unknown.stream import Indices

_ITERATIONS = 15
_SWEEPS = 30
_VARIANCE = 0.05  # of the prior: the published 1 fits the sampling noise


@dataclass
class GoldOccurrences:
    """Occurrences with their log p0 and gold labels, which `offsets` cuts into spellings."""

    log_probs: Floats
    gold: Indices
    offsets: Indices

    def __getitem__(self, kept: np.typing.NDArray[np.bool_]) -> "GoldOccurrences":
        sizes = np.diff(self.offsets)
        rows = np.repeat(kept, sizes)
        return GoldOccurrences(
            self.log_probs[rows], self.gold[rows], np.append(0, np.cumsum(sizes[kept]))
        )

    def gold_pairs(self) -> Floats:
        """The damped counts of pairs of labels. A pair counts half in each order."""
        sizes = np.diff(self.offsets)
        counts = np.zeros((len(sizes), self.log_probs.shape[1]))
        np.add.at(counts, (np.repeat(np.arange(len(sizes)), sizes), self.gold), 1)
        damped = counts * np.maximum(sizes - 1.0, 1)[:, None] ** -DAMPING
        pairs: Floats = (damped.T @ counts - np.diag(damped.sum(axis=0))) / 2
        return pairs


def exact_pairs(occurrences: GoldOccurrences, affinities: Floats) -> tuple[float, Floats]:
    """What `estimate` estimates, for spellings that occur exactly twice."""
    first, second = np.exp(occurrences.log_probs[::2]), np.exp(occurrences.log_probs[1::2])
    factors = np.exp(affinities)
    normalisers = ((first @ factors) * second).sum(axis=1)
    pairs = (first / normalisers[:, None]).T @ second * factors
    return float(np.log(normalisers).sum()), (pairs + pairs.T) / 2


def fit_affinities(occurrences: GoldOccurrences, seed: int) -> Floats:
    """L-BFGS on the likelihood under a Gaussian prior. The random numbers are fixed.

    λ is a matrix plus one value on all its diagonal, so that rare tags too attract themselves.
    """
    width = occurrences.log_probs.shape[1]
    sizes = np.diff(occurrences.offsets)
    twice = occurrences[sizes == 2]
    more = occurrences[sizes > 2]
    repeated = occurrences[sizes > 1]
    gold = occurrences.gold_pairs()
    upper = np.triu_indices(width)
    copies = 2 - np.eye(width)  # how often each parameter stands in the symmetric matrix
    # L-BFGS gets few iterations, so each parameter is scaled by a guess at its curvature.
    scale = 1 / np.sqrt(1 / _VARIANCE + np.append((gold * copies)[upper], gold.trace()) / 10)

    def matrix(point: Floats) -> Floats:
        values = np.clip(point * scale, -15, 15)
        half = np.zeros((width, width))
        half[upper] = values[:-1]
        return np.asarray(half + np.triu(half, 1).T + values[-1] * np.eye(width))

    def loss(point: Floats) -> tuple[float, Floats]:
        affinities = matrix(point)
        values = point * scale
        exact_normaliser, exact_counts = exact_pairs(twice, affinities)
        sampled_normaliser, sampled_counts = estimate(
            more.log_probs, more.offsets, affinities, more.gold, _SWEEPS, seed
        )
        penalty = values @ values / (2 * _VARIANCE)
        value = exact_normaliser + sampled_normaliser - (gold * affinities).sum() + penalty
        excess = exact_counts + sampled_counts - gold
        gradient = np.append((excess * copies)[upper], excess.trace()) + values / _VARIANCE
        return value, gradient * scale

    def fitness(point: Floats) -> float:
        marginals = gibbs(repeated.log_probs, repeated.offsets, matrix(point), _SWEEPS, seed + 1)
        return float(np.sqrt(marginals[np.arange(len(marginals)), repeated.gold]).sum())

    points = [np.zeros(len(scale))]
    optimize.minimize(
        loss,
        points[0],
        jac=True,
        method="L-BFGS-B",
        options={"maxiter": _ITERATIONS, "maxfun": 2 * _ITERATIONS},
        callback=lambda point: points.append(point.copy()),
    )
    # The estimates are noisy, so the last step may not be the best.
    return matrix(max(points, key=fitness))
