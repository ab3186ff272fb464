"""Sentences with their trees, as batches of numbers for the network."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._formats.sentence import DOUBTFUL, Sentence
from kotowari._parsers.graph.entities import (
    FIRST_WORD,
    LAST_WORD,
    MIDDLE_WORD,
    ONLY_WORD,
    POSITIONS,
)
from kotowari._parsers.graph.inputs import (
    ATTRIBUTE_NAMES,
    FIRST_ROW,
    ROOT_ROW,
    UNKNOWN_ROW,
    KeyMaker,
)
from kotowari._parsers.graph.parser import MAX_WORDS
from kotowari._parsers.parser import Parser
from kotowari._parsers.trees import ParserExample

IGNORED = -100  # as a label: PyTorch's losses skip it
_MIN_COUNT = 3  # of an attribute's value, for it to have a row

Keys = NDArray[np.uint32]
Numbers = NDArray[np.int32]


class Example(NamedTuple):
    """The rows, and then the labels, of the root and of each word.

    A bunsetsu's head and relation are at its first word, and point to its head's first word.
    """

    rows: Numbers  # by word and attribute
    heads: Numbers
    relations: Numbers
    classes: Numbers  # its tag, or whether it starts a bunsetsu
    entities: Numbers


def keys_of(docs: Iterable[Doc], tags: Sequence[Tag]) -> Keys:
    """By token and attribute."""
    keys = KeyMaker(tags).keys(Parser(tags, ()), docs)
    return np.frombuffer(keys, np.uint32).reshape(-1, len(ATTRIBUTE_NAMES))


@dataclass
class Numbering:
    """What the rows of the network's tables and its outputs stand for."""

    tags: Sequence[Tag]  # the model's
    has_bunsetsu: bool
    keys: list[Keys]  # by attribute, sorted
    relations: list[str]
    classes: list[tuple[str, ...]]  # the fields of the tags that it gives; none with bunsetsu
    entities: list[str]  # their types

    @staticmethod
    def of(
        examples: Sequence[ParserExample], tags: Sequence[Tag], has_bunsetsu: bool, vectors: Keys
    ) -> "Numbering":
        tables = [vectors]
        for column in keys_of((doc for doc, _ in examples), tags).T[1:]:
            keys, counts = np.unique(column, return_counts=True)
            tables.append(keys[counts >= _MIN_COUNT])
        sentences = [gold for _, gold in examples]
        words = [word for gold in sentences for word in gold.words if word.head is not None]
        if has_bunsetsu:
            relations = Counter(each.relation for gold in sentences for each in gold.bunsetsu)
        else:
            relations = Counter(word.relation or "dep" for word in words if word.head != -1)
        classes = [] if has_bunsetsu else sorted({word.tag.fields for word in words})
        names = [name for name, _ in relations.most_common() if name != "root"]
        types = {each.label for gold in sentences for each in gold.entities or ()} - {DOUBTFUL}
        return Numbering(tags, has_bunsetsu, tables, names or ["dep"], classes, sorted(types))

    def rows_of(self, docs: Sequence[Doc]) -> list[Numbers]:
        keys = keys_of(docs, self.tags)
        rows = np.empty(keys.shape, np.int32)
        for at, table in enumerate(self.keys):
            found = np.searchsorted(table, keys[:, at])
            is_known = (found < len(table)) & (np.append(table, 0)[found] == keys[:, at])
            rows[:, at] = np.where(is_known, found + FIRST_ROW, UNKNOWN_ROW)
        root = np.full((1, len(self.keys)), ROOT_ROW, np.int32)
        ends = np.cumsum([len(doc) for doc in docs])
        return [np.vstack([root, each]) for each in np.split(rows, ends[:-1])]

    def _entity_classes(self, gold: Sentence) -> Numbers:
        """An entity that is only a part of a word cannot be found, so the word is outside."""
        classes = np.zeros(len(gold.words), np.int32)
        for each in gold.entities or ():
            first, stop = each.first_word, each.stop_word
            written = "".join(word.surface for word in gold.words[first:stop])
            if each.label not in self.entities:
                classes[first:stop] = IGNORED
            elif first < stop and written.split() == ["".join(each.text.split())]:
                base = 1 + POSITIONS * self.entities.index(each.label)
                classes[first:stop] = base + MIDDLE_WORD
                classes[first] = base + FIRST_WORD
                classes[stop - 1] = base + (LAST_WORD if stop - first > 1 else ONLY_WORD)
        return classes

    def examples(self, examples: Sequence[ParserExample]) -> list[Example]:
        kept = [(doc, gold) for doc, gold in examples if len(doc) <= MAX_WORDS]
        relation_ids = {name: at for at, name in enumerate(self.relations)}
        class_ids = {fields: at for at, fields in enumerate(self.classes)}

        def labels_of(gold: Sentence) -> Numbers:
            labels = np.full((4, len(gold.words) + 1), IGNORED, np.int32)
            heads, relations, classes, entities = labels
            if gold.entities is not None and self.entities:
                entities[1:] = self._entity_classes(gold)
            if not gold.bunsetsu and gold.words[0].head is None:
                return labels  # it has only entities
            if self.has_bunsetsu:
                firsts = [each.first_word + 1 for each in gold.bunsetsu]
                classes[1:], classes[firsts] = 0, 1
                for first, each in zip(firsts, gold.bunsetsu[:-1], strict=False):
                    heads[first] = firsts[each.head]
                    relations[first] = relation_ids.get(each.relation, IGNORED)
                return labels
            for at, word in enumerate(gold.words, 1):
                heads[at] = (word.head or 0) + 1
                relations[at] = relation_ids.get(word.relation or "dep", IGNORED)
                classes[at] = class_ids.get(word.tag.fields, IGNORED)
            return labels

        rows = self.rows_of([doc for doc, _ in kept]) if kept else []
        return [Example(each, *labels_of(gold)) for each, (_, gold) in zip(rows, kept, strict=True)]


def batches(
    examples: Sequence[Example], words: int, random: np.random.Generator
) -> Iterator[Example]:
    """Each stacks sentences of one length, so that none is padded."""
    by_length: dict[int, list[int]] = defaultdict(list)
    for at in random.permutation(len(examples)).tolist():
        by_length[len(examples[at].rows)].append(at)
    groups = [
        group
        for length, same in by_length.items()
        for group in np.array_split(same, min(len(same), -(-len(same) * length // words)))
    ]
    for at in random.permutation(len(groups)):
        yield Example(*map(np.stack, zip(*(examples[each] for each in groups[at]), strict=True)))
