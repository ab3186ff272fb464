"""The local and joint models together, as a model file holds them."""

from dataclasses import dataclass

import numpy as np

from kotowari._errors import UsageError
from kotowari._learn.maxent import Floats
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._unknown.features import feature_keys
from kotowari._unknown.local import LocalModel
from kotowari._unknown.sampler import anneal, gibbs
from kotowari._unknown.stream import Indices, Occurrences, TokenStream

SWEEPS = 100
DECODERS = ("gibbs", "annealing")
_UNIT = 1024  # an affinity of 1, as stored


@dataclass
class UnknownModel:
    open_tags: Indices  # by label: its tag
    local: LocalModel
    affinities: Floats
    spaced: bool

    def local_log_probs(self, stream: TokenStream, found: Occurrences) -> Floats:
        return self.local.log_probabilities(feature_keys(stream, found, self.spaced))

    def informed_log_probs(self, stream: TokenStream, found: Occurrences, trust: float) -> Floats:
        """With `trust` nats for the tagger's own tag of the last token, as it sees more context."""
        votes = stream.tags[found.stops - 1, None] == self.open_tags
        log_probs = self.local_log_probs(stream, found) + trust * votes
        return np.asarray(log_probs - np.log(np.exp(log_probs).sum(axis=1, keepdims=True)))

    def marginals(self, log_probs: Floats, found: Occurrences, seed: int = 0) -> Floats:
        """By occurrence and label, the marginal probability in the joint model."""
        return gibbs(log_probs, found.offsets(), self.affinities, SWEEPS, seed)

    def decode(self, log_probs: Floats, found: Occurrences, decoder: str, seed: int) -> Indices:
        """A tag for each occurrence."""
        if decoder not in DECODERS:
            raise UsageError(f"unknown decoder {decoder!r}; choose from {', '.join(DECODERS)}")
        if not 0 <= seed < 1 << 64:
            raise UsageError(f"the seed must be from 0 to 2**64 - 1, not {seed}")
        if decoder == "annealing":
            return self.open_tags[anneal(log_probs, found.offsets(), self.affinities, SWEEPS, seed)]
        labels: Indices = self.marginals(log_probs, found, seed).argmax(axis=1)
        return self.open_tags[labels]

    def pack(self) -> Buffers:
        return {
            "open_tags": self.open_tags.astype(np.uint16),
            "affinities": np.rint(self.affinities * _UNIT).astype(np.int16),
            **prefixed("local", self.local.pack()),
        }

    @staticmethod
    def unpack(arrays: Arrays, tag_count: int, spaced: bool) -> "UnknownModel":
        tags = np.array(arrays.get("open_tags", "H", below=tag_count), np.int64)
        arrays.require(len(tags) > 0, "open_tags")
        affinities = np.array(arrays.get("affinities", "h", length=len(tags) ** 2)) / _UNIT
        local = LocalModel.unpack(arrays.section("local"), len(tags))
        return UnknownModel(tags, local, affinities.reshape(len(tags), -1), spaced)
