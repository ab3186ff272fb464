"""Gives `ja` its converter: a step of recipes/ja.py. The model must have its reader."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from converter.characters import character_arrays
from converter.collocations import listed_pairs
from converter.fitting import dev_pairs, fit_weights
from converter.mozc import cost_dictionary
from converter.text import language_models

import kotowari
from kotowari._analyzer import components_of
from kotowari._convert.converter import Converter
from kotowari._convert.training.connecting import Entries
from kotowari._convert.training.product import ConverterBuilder
from kotowari._corpus.job import collector_paused
from kotowari._doc.tags import Tag
from kotowari._formats.corpus import Corpus
from kotowari._lm.ngram_table import COST_PER_NAT
from kotowari._progress import Progress
from kotowari._readings.training.listed_words import ListedWord
from kotowari._store.arrays import Arrays, Buffers
from kotowari._store.model_file import write_model

_LONG_READING = 6  # kana: a shorter word is kept, as it has rivals
_RARE_COST = 17 * COST_PER_NAT
_RARE_FORM_COST = 21 * COST_PER_NAT
_PLAIN_FORMS = ("*", "基本形", "語幹", "未然形", "基本連用形", "タ形", "タ系連用テ形")


def opener(buffers: Buffers, tags: Sequence[Tag]) -> Callable[[dict[str, Any]], Converter]:
    return lambda settings: Converter(Arrays(buffers), settings, tags)


def needed_entries(builder: ConverterBuilder, tags: Sequence[Tag]) -> Entries:
    """Without rare inflected forms, or the long, rare words that come out right all the same."""
    kept, doubtful = [], []
    for reading, entry in builder.entries:
        is_unknown = entry.word <= len(tags)
        prior = builder.prior(entry) if is_unknown or entry.tail else 0
        is_inflected = is_unknown and tags[entry.word - 1].fields[-1] not in _PLAIN_FORMS
        if is_inflected and prior > _RARE_FORM_COST:
            continue
        is_doubtful = len(reading) >= _LONG_READING and prior > _RARE_COST
        (doubtful if is_doubtful else kept).append((reading, entry))
    settings, buffers = builder.pack(kept)
    search = opener(buffers, tags)(settings).search
    by_reading = defaultdict(list)
    for reading, entry in doubtful:
        by_reading[reading].append(entry)
    for reading, entries in by_reading.items():
        [(_, words)] = search.paths(reading, 1)
        # If one of them is needed, the others are too, or it would win against them.
        if {entry.text for entry in entries} != {"".join([word.text for word in words])}:
            kept += [(reading, entry) for entry in entries]
    return kept


@collector_paused()
def add_converter(
    base: Path,
    corpora: Path,
    splits: dict[str, Corpus],
    raw: list[Path],
    words: Sequence[ListedWord],
    output: Path,
    bar: Progress,
) -> None:
    """Write `base` again with a converter, from the corpora and its own analysis of `raw`."""
    analyzer = kotowari.load(base)
    tags = components_of(analyzer).tags
    models = language_models(analyzer, splits["train"], corpora, raw, bar)
    bar.begin("Joining the words of Mozc")
    builder = ConverterBuilder(
        models, cost_dictionary(corpora / "ja-mozc-lists", words), listed_pairs()
    )
    settings, buffers = builder.pack(needed_entries(builder, tags))
    dev = dev_pairs(analyzer, splits["dev"], corpora, words)
    settings = fit_weights(opener(buffers, tags), settings, dev, bar)
    file = components_of(analyzer).file
    stored = file.arrays.verified()
    kept = {k: v for k, v in stored.items() if not k.startswith(("converter.", "language."))}
    description = {
        **file.description,
        "settings": {**file.description["settings"], "converter": settings},
        "raw_text": [path.name for path in raw],
    }
    write_model(output, description, {**kept, **buffers, **character_arrays(corpora)})
