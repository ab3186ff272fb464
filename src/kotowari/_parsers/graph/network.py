"""The encoder and its heads in PyTorch, for training. `encoder.pyx` and `parser.pyx` mirror it."""

from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, dropout, relu

from kotowari._learn.int8_packing import pack_layer
from kotowari._parsers.graph.decoding import DISTANCES, distance_bucket
from kotowari._parsers.graph.entities import POSITIONS
from kotowari._parsers.graph.examples import IGNORED, Example, Numbering
from kotowari._parsers.graph.inputs import ATTRIBUTE_NAMES, FIRST_ROW
from kotowari._parsers.graph.parser import MAX_WORDS
from kotowari._parsers.graph.word_vectors import WordVectors
from kotowari._store.arrays import Buffers, prefixed

_WIDTHS = (64, 48, 32, 16, 16, 16, 48, 16)  # by attribute
_ARC_SIZE, _RELATION_SIZE = 128, 64
_ATTRIBUTE_DROPOUT, _DROPOUT = 0.18, 0.25
_LARGEST_VALUE = 15  # of a stored embedding: few values compress well
_IMPOSSIBLE = -1e4
_MASKED_SHARE, _GUESS_WEIGHT = 0.12, 0.5
_ENTITY_WEIGHT = 1.5
_GUESSED_WORDS, _GUESS_SIZE = 4000, 96


class Arcs(NamedTuple):
    """By sentence and word, the root first."""

    scores: Tensor  # and by head
    as_dependent: Tensor  # for the relation
    as_head: Tensor


class Network(nn.Module):
    def __init__(
        self, numbering: Numbering, vectors: WordVectors, layers: int, hidden: int, seed: int
    ) -> None:
        super().__init__()
        torch.manual_seed(seed)
        self.numbering = numbering
        self.tables = nn.ModuleList(
            nn.Embedding(len(keys) + FIRST_ROW, width)
            for keys, width in zip(numbering.keys, _WIDTHS, strict=True)
        )
        frozen, *learned = (self._table(at) for at in range(len(_WIDTHS)))
        for table in learned:
            nn.init.normal_(table, std=0.3)
        frozen.requires_grad_(False)
        frozen[:FIRST_ROW], frozen[FIRST_ROW:] = 0, torch.from_numpy(vectors.values)
        sizes = [sum(_WIDTHS), *[2 * hidden] * (layers - 1)]
        self.layers = nn.ModuleList(
            nn.LSTM(size, hidden, batch_first=True, bidirectional=True) for size in sizes
        )
        self.classes = nn.Linear(2 * hidden, len(numbering.classes) or 2)
        self.entities = nn.Linear(2 * hidden, 1 + POSITIONS * len(numbering.entities))
        unit = 4 * hidden if numbering.has_bunsetsu else 2 * hidden
        self.roles = nn.Linear(unit, 2 * (_ARC_SIZE + _RELATION_SIZE))
        self.queries = nn.Linear(_ARC_SIZE, _ARC_SIZE + DISTANCES)
        self.relations = nn.Linear(3 * _RELATION_SIZE, len(numbering.relations))
        # A rarer word is guessed as one class, the last. Guessing is only for training.
        ranks = np.concatenate([[_GUESSED_WORDS] * FIRST_ROW, vectors.ranks])
        self.guessed_words = torch.from_numpy(ranks).long().clamp(max=_GUESSED_WORDS)
        self.guesses = nn.Sequential(
            nn.Linear(2 * hidden, _GUESS_SIZE), nn.Linear(_GUESS_SIZE, _GUESSED_WORDS + 1)
        )
        offsets = range(-MAX_WORDS, MAX_WORDS + 1)
        self.buckets = torch.tensor([distance_bucket(offset) for offset in offsets])

    def _table(self, at: int) -> Tensor:
        return self.tables[at].get_parameter("weight")

    def encode(self, rows: Tensor, masked: Tensor | None = None) -> Tensor:
        """Each layer after the first adds to its input, so that a deep stack learns quickly.

        Nothing is seen of the words that are `masked`.
        """
        embedded = [table(rows[..., at]) for at, table in enumerate(self.tables)]
        if self.training:
            kept = torch.rand(*rows.shape) >= _ATTRIBUTE_DROPOUT
            kept[..., -1] = kept[..., -2]  # the group would give the tag away
            if masked is not None:
                kept[masked] = False
            factors = kept / (1 - _ATTRIBUTE_DROPOUT)
            embedded = [each * factors[..., at, None] for at, each in enumerate(embedded)]
        states = torch.cat(embedded, dim=-1)
        for at, layer in enumerate(self.layers):
            outputs, _ = layer(self._dropped(states, _DROPOUT if at else _DROPOUT / 2))
            states = states + outputs if at else outputs
        return self._dropped(states)

    def _dropped(self, states: Tensor, rate: float = _DROPOUT) -> Tensor:
        """The same units for all words of a sentence, which takes few random numbers."""
        return states * dropout(torch.ones_like(states[:, :1]), rate, self.training)

    def score_arcs(self, states: Tensor, classes: Tensor) -> Arcs:
        """A bunsetsu, which `classes` start, is the states of its first and last words."""
        count = states.shape[1]
        units, numbers = states, torch.arange(count).expand(len(states), -1)
        is_possible = ~torch.eye(count, dtype=torch.bool)[None]
        if self.numbering.has_bunsetsu:
            starts = classes == 1
            following = torch.where(starts, numbers, count).roll(-1, 1)
            following[:, -1] = count
            lasts = following.flip(1).cummin(1).values.flip(1) - 1
            units = torch.cat([states, _gathered(states, lasts)], dim=-1)
            numbers = starts.cumsum(1)
            is_possible = starts[:, None] & (numbers[:, None] > numbers[..., None])
        sizes = [_ARC_SIZE, _ARC_SIZE, _RELATION_SIZE, _RELATION_SIZE]
        roles = self._dropped(relu(self.roles(units)), _DROPOUT / 2)
        dependents, heads, as_dependent, as_head = torch.split(roles, sizes, dim=-1)
        queries, by_distance = self.queries(dependents).split([_ARC_SIZE, DISTANCES], dim=-1)
        buckets = self.buckets[numbers[:, None] - numbers[..., None] + MAX_WORDS]
        buckets[..., 0] = distance_bucket(0)  # the root is at no distance
        arcs = (queries @ heads.transpose(1, 2)).float() + by_distance.gather(2, buckets)
        return Arcs(arcs.masked_fill(~is_possible, _IMPOSSIBLE), as_dependent, as_head)

    def score_relations(self, arcs: Arcs, heads: Tensor) -> Tensor:
        as_head = _gathered(arcs.as_head, heads.clamp(min=0))
        pairs = torch.cat([arcs.as_dependent, as_head, arcs.as_dependent * as_head], dim=-1)
        scores: Tensor = self.relations(pairs)
        return scores

    def loss(self, batch: Example, masks: bool) -> Tensor:
        """Summed over the words. If it `masks` some, it also guesses them from the others."""
        rows, heads, relations, classes, entities = (torch.from_numpy(a).long() for a in batch)
        masked = torch.rand(heads.shape) < _MASKED_SHARE * masks
        masked[:, 0] = False
        states = self.encode(rows, masked)
        arcs = self.score_arcs(states, classes)
        loss = _loss(self.classes(states), classes) + _loss(arcs.scores, heads)
        loss += _loss(self.score_relations(arcs, heads), relations)
        loss += _ENTITY_WEIGHT * _loss(self.entities(states), entities)
        if masked.any():
            wanted = self.guessed_words[rows[masked][:, 0]]
            loss += _GUESS_WEIGHT * _loss(self.guesses(states[masked]), wanted)
        return loss

    @torch.no_grad()
    def labelled(self, batch: Example) -> Example:
        """With the likeliest label in each place, which need not make a tree."""
        was_training = self.training
        self.eval()
        states = self.encode(torch.from_numpy(batch.rows).long())
        classes = self.classes(states).argmax(-1)
        if self.numbering.has_bunsetsu:
            classes[:, 1] = 1
        classes[:, 0] = IGNORED
        arcs = self.score_arcs(states, classes)
        heads = arcs.scores.argmax(-1)
        heads[:, 0] = IGNORED
        if self.numbering.has_bunsetsu:
            heads[(classes != 1) | (arcs.scores.amax(-1) == _IMPOSSIBLE)] = IGNORED
        relations = self.score_relations(arcs, heads).argmax(-1)
        relations[heads <= 0] = IGNORED
        self.train(was_training)
        entities = self.entities(states).argmax(-1)
        entities[:, 0] = IGNORED
        return Example(batch.rows, *(a.numpy() for a in (heads, relations, classes, entities)))

    def pack(self) -> tuple[dict[str, Any], Buffers]:
        """The settings and arrays of a GraphParser."""
        weights = {name: each.detach().numpy() for name, each in self.state_dict().items()}
        buffers: dict[str, Any] = {}
        for at, name in enumerate(ATTRIBUTE_NAMES):
            table = weights[f"tables.{at}.weight"]
            scales = np.maximum(abs(table).max(axis=1), 1e-6) / _LARGEST_VALUE
            own = {
                "keys": self.numbering.keys[at].astype(np.uint32),
                "rows": np.rint(table / scales[:, None]).astype(np.int8),
                "scales": scales.astype(np.float32),
            }
            buffers |= prefixed(f"tables.{name}", own)
        for at in range(len(self.layers)):
            for side, suffix in (("forward", "l0"), ("backward", "l0_reverse")):
                for part, name in (("input", "ih"), ("state", "hh")):
                    pair = (weights[f"layers.{at}.{k}_{name}_{suffix}"] for k in ("weight", "bias"))
                    buffers |= prefixed(f"layers.{at}.{side}.{part}", pack_layer(*pair))
        for name in ("classes", "entities", "roles", "queries", "relations"):
            if name == "entities" and not self.numbering.entities:
                continue
            buffers |= prefixed(
                name, pack_layer(weights[f"{name}.weight"], weights[f"{name}.bias"])
            )
        settings = {
            "bunsetsu": self.numbering.has_bunsetsu,
            "relations": self.numbering.relations,
            "classes": self.numbering.classes,
            "entities": self.numbering.entities,
            "widths": _WIDTHS,
            "layers": len(self.layers),
            "hidden": self.classes.in_features // 2,
            "arc_size": _ARC_SIZE,
            "relation_size": _RELATION_SIZE,
        }
        return settings, buffers


def _gathered(states: Tensor, places: Tensor) -> Tensor:
    return states[torch.arange(len(states))[:, None], places]


def _loss(scores: Tensor, wanted: Tensor) -> Tensor:
    return cross_entropy(scores.flatten(0, -2).float(), wanted.flatten(), reduction="sum")
