"""Puts a tree's top questions into words."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.tags import Tag
from kotowari._methods.tree.questions import SLOT_NAMES
from kotowari._methods.tree.smoothing import DecisionTree, TreeEvents

_DEPTH = 5


def top_questions(
    tree: DecisionTree,
    events: TreeEvents,
    values: NDArray[np.uint32],
    surfaces: Sequence[tuple[Sequence[str], int]],
    tags: Sequence[Tag],
    coarse_names: Sequence[str],
) -> list[str]:
    """An indented outline. Values are hashes, so each is named from an event that has it.

    `surfaces` gives each event's sentence, and its place there.
    """

    def asked(question: int) -> str:
        slot = events.slots[question]
        value = int(values[question])
        name, offset, size = SLOT_NAMES[slot]
        words, at = surfaces[int(np.argmax(events.answers[:, slot] == question))]
        word = words[at + offset] if 0 <= at + offset < len(words) else "(none)"
        if name.startswith(("is ", "has ", "starts ")):
            answer = f"{name} {size}" if size else name
            answer = answer if value else f"not: {answer}"
        elif name.startswith("path"):
            answer = f"{name} starts {value:b}, as {word!r} does" if value else "has no path"
            answer = answer.replace("starts 1", "starts ", 1)  # a path's leading 1 is no branch
        elif name in ("tag", "usual tag", "usual tag in lower case"):
            answer = f"{name} is {tags[value - 1].name if value else '(none)'}"
        elif name.endswith("coarse tag"):
            answer = f"{name} is {coarse_names[value - 1] if value else '(none)'}"
        elif name in ("suffix", "prefix"):
            answer = f"{name} is {(word[-size:] if name == 'suffix' else word[:size]).lower()!r}"
        else:
            answer = f"{name} as for {word!r}"
        return f"word {offset:+}: {answer}?" if offset else f"{answer}?"

    def outline(node: int, depth: int, label: str) -> Iterator[str]:
        best = int(tree.counts[node].argmax())
        frequency = tree.frequencies[node, best]
        summary = f"{tree.sizes[node]:,.0f} words, {frequency:.0%} {coarse_names[best]}"
        goes_on = tree.questions[node] >= 0 and depth < _DEPTH
        question = f" {asked(tree.questions[node])}" if goes_on else ""
        yield f"{'  ' * depth}{label}[{summary}]{question}"
        if goes_on:
            yield from outline(tree.children[node] + 1, depth + 1, "yes: ")
            yield from outline(tree.children[node], depth + 1, "no: ")

    return list(outline(0, 0, ""))
