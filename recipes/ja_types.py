"""Gives a finished Japanese model the type classifier that `discover` tags nouns with."""

from collections.abc import Sequence
from pathlib import Path

import kotowari
from kotowari._adapt.gazetteer import Gazetteer
from kotowari._adapt.type_training import train_type_classifier
from kotowari._analyzer import components_of
from kotowari._store.model_file import write_model
from kotowari._text.decoding import read_lines

CHARS = 300_000  # about so many from each source
WIKI_CHARS = 1_500_000  # these have the most nouns
RUN = 100  # lines that stay together, as they share their rare words


def sample(file: Path) -> list[list[str]]:
    lines = list(read_lines(file))
    wanted = WIKI_CHARS if file.name.startswith("wiki") else CHARS
    step = max(1, round(sum(map(len, lines)) / wanted))
    kept = [line for at, line in enumerate(lines) if at // RUN % step == 0]
    return [kept[at : at + 20 * RUN] for at in range(0, len(kept), 20 * RUN)]


def add_type_classifier(
    base: Path, gazetteer: Gazetteer, raw: Sequence[Path], output: Path
) -> None:
    """Write `base` again with the classifier. It should have its reader by now."""
    components = components_of(kotowari.load(base))
    batches = [batch for file in raw for batch in sample(file)]
    classifier = train_type_classifier(components, batches, gazetteer)
    file = components.file
    write_model(output, file.description, {**file.arrays.verified(), **classifier.pack()})
