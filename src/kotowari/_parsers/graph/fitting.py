"""Fits a Network, in passes after each of which a killed run can go on."""

import hashlib
import io
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch

from kotowari._parsers.graph.examples import IGNORED, Example, batches
from kotowari._parsers.graph.network import Network
from kotowari._progress import Progress
from kotowari._store.atomic import replacing

_BATCH_WORDS = 700
_LEARNING_RATE = 0.003
_WARM_UP = 0.03  # of the whole run
_WEIGHT_DECAY = 0.02
_LARGEST_GRADIENT = 2.0


class Pass(NamedTuple):
    name: str
    examples: Callable[[], Sequence[Example]]
    is_raw: bool = False  # model-labelled, so that its words are also masked and guessed


def fit(
    network: Network,
    passes: Sequence[Pass],
    dev: Sequence[Example],
    seed: int,
    checkpoint: str | None,
    progress: Progress,
) -> None:
    """The weights end as they were after the epoch that is best on `dev`, or else the last."""
    learned = [each for each in network.parameters() if each.requires_grad]
    optimizer = torch.optim.AdamW(
        learned, betas=(0.9, 0.95), weight_decay=_WEIGHT_DECAY, fused=True
    )
    state: dict[str, Any] = {"run": _fingerprint(network, passes, dev), "done": 0, "best": -1}
    if stored := _stored(checkpoint, state["run"], progress):
        state = stored
        network.load_state_dict(state["network"])
        optimizer.load_state_dict(state["optimizer"])
        progress.note(f"going on from {checkpoint}, after pass {state['done']} of {len(passes)}")
    for at in range(state["done"], len(passes)):
        name, examples, is_raw = passes[at]
        torch.manual_seed(seed * len(passes) + at)
        shuffled = list(batches(examples(), _BATCH_WORDS, np.random.default_rng([seed, at])))
        network.train()
        for step, batch in enumerate(progress.track(shuffled, name)):
            share = (at + (step + 0.5) / len(shuffled)) / len(passes)
            optimizer.param_groups[0]["lr"] = _LEARNING_RATE * min(share / _WARM_UP, 1 - share)
            optimizer.zero_grad()
            with _quickest_precision():
                loss = network.loss(batch, masks=is_raw)
            (loss / _BATCH_WORDS).backward()  # type: ignore[no-untyped-call]
            torch.nn.utils.clip_grad_norm_(learned, _LARGEST_GRADIENT, foreach=True)
            optimizer.step()
        network.eval()
        if not is_raw:
            score = _dev_score(network, dev, progress) if dev else 0.0
            if score >= state["best"]:
                state |= {"best": score, "kept": deepcopy(network.state_dict())}
        state |= {"done": at + 1, "network": network.state_dict()}
        if checkpoint:
            _store(checkpoint, {**state, "optimizer": optimizer.state_dict()})
    network.load_state_dict(state["kept"])
    network.eval()


def _quickest_precision() -> torch.autocast:
    """A processor that has bfloat16 multiplies in it twice as fast; any other, far more slowly."""
    return torch.autocast("cpu", enabled=bool(torch.cpu.get_capabilities().get("avx512_bf16")))


def _dev_score(network: Network, dev: Sequence[Example], progress: Progress) -> float:
    """The share of arcs whose likeliest head and relation are right."""
    right = arcs = 0
    for batch in batches(dev, _BATCH_WORDS, np.random.default_rng(0)):
        with _quickest_precision():
            found = network.labelled(batch)
        is_arc = batch.heads != IGNORED
        is_named = (found.relations == batch.relations) | (batch.relations == IGNORED)
        right += int((is_arc & is_named & (found.heads == batch.heads)).sum())
        arcs += int(is_arc.sum())
    score = 100 * right / max(arcs, 1)
    progress.note(f"dev: labelled arcs {score:.2f}")
    return score


def _fingerprint(network: Network, passes: Sequence[Pass], dev: Sequence[Example]) -> str:
    """The first weights stand for the seed, and their word vectors for the raw text."""
    digest = hashlib.sha256(repr([each.name for each in passes]).encode())
    for weights in network.state_dict().values():
        digest.update(weights.numpy().tobytes())
    for example in (*passes[-1].examples(), *dev):
        for numbers in example:
            digest.update(numbers.tobytes())
    return digest.hexdigest()


def _stored(checkpoint: str | None, run: str, progress: Progress) -> dict[str, Any] | None:
    if not checkpoint or not os.path.exists(checkpoint):
        return None
    with suppress(Exception):  # PyTorch raises all kinds for a damaged file
        state: dict[str, Any] = torch.load(Path(checkpoint), weights_only=True)
        if state["run"] == run:
            return state
    progress.warn(f"{checkpoint}: it is damaged or from another run, so training starts anew")
    return None


def _store(checkpoint: str, state: dict[str, Any]) -> None:
    data = io.BytesIO()
    torch.save(state, data)
    with replacing(checkpoint) as stream:
        stream.write(data.getbuffer())
