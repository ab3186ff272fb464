"""Gold trees, as the parsers' trainers need them."""

from collections.abc import Sequence
from itertools import pairwise

from kotowari._doc.doc import Doc
from kotowari._formats.sentence import Sentence

ParserExample = tuple[Doc, Sentence]  # tagged words, and the same words with their gold tree


def has_bunsetsu_tree(sentence: Sentence) -> bool:
    """Whether its bunsetsu cover it, and each but the last has a head to its right."""
    chunks = sentence.bunsetsu
    firsts = [*(chunk.first_word for chunk in chunks), len(sentence.words)]
    return (
        firsts[0] == 0
        and all(left < right for left, right in pairwise(firsts))
        and all(at < chunk.head < len(chunks) for at, chunk in enumerate(chunks[:-1]))
    )


def word_heads(sentence: Sentence) -> list[int] | None:
    """The heads that its words state, if they make one tree."""
    heads = [word.head for word in sentence.words if word.head is not None]
    if len(heads) < len(sentence.words) or heads.count(-1) != 1:
        return None
    return heads if len(top_down(heads)) == len(heads) else None


def top_down(heads: Sequence[int]) -> list[int]:
    """The words that a root reaches, each after its head."""
    children: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for at, head in enumerate(heads):
        children[head].append(at)
    order = children[-1]  # the roots, whose head is -1
    for word in order:
        order += children[word]
    return order


def lifted(heads: Sequence[int]) -> list[int]:
    """The tree without crossing arcs: a word whose arc crosses moves up until it does not."""
    heads = list(heads)
    for word in top_down(heads):
        while heads[word] >= 0 and not _is_projective_arc(heads, word):
            heads[word] = heads[heads[word]]
    return heads if is_projective(heads) else lifted(heads)


def _is_projective_arc(heads: Sequence[int], word: int) -> bool:
    """Whether every word under the arc descends from the arc's head."""
    head = heads[word]
    low, high = sorted((word, head))
    for at in range(low + 1, high):
        while at not in (head, -1):
            at = heads[at]
        if at < 0:
            return False
    return True


def is_projective(heads: Sequence[int]) -> bool:
    """Whether every word with its descendants is one unbroken stretch."""
    # The first word, the last word and the size of each word's subtree.
    low = list(range(len(heads)))
    high = list(range(len(heads)))
    size = [1] * len(heads)
    for word in reversed(top_down(heads)):
        if high[word] - low[word] + 1 != size[word]:
            return False
        if (head := heads[word]) >= 0:
            low[head] = min(low[head], low[word])
            high[head] = max(high[head], high[word])
            size[head] += size[word]
    return True


def head_final_tree(sentence: Sentence, is_function: Sequence[bool]) -> list[int] | None:
    """Heads that all lie to the right, if the sentence has such a tree. Arcs may cross.

    In a bunsetsu a word depends on the next, and the last on its head's last content word.
    """
    if not has_bunsetsu_tree(sentence):
        stated = word_heads(sentence)
        if stated and all(at < head for at, head in enumerate(stated[:-1])):
            return stated
        return None
    firsts = [*(chunk.first_word for chunk in sentence.bunsetsu), len(sentence.words)]
    content_words = [
        next((at for at in reversed(range(first, stop)) if not is_function[at]), first)
        for first, stop in pairwise(firsts)
    ]
    heads = [*range(1, len(sentence.words)), -1]
    for chunk, stop in zip(sentence.bunsetsu[:-1], firsts[1:], strict=False):
        heads[stop - 1] = content_words[chunk.head]
    return heads
