"""Packs a MeCab dictionary as a model."""

from collections import Counter, defaultdict
from itertools import chain
from pathlib import Path
from statistics import mode
from typing import NamedTuple

import numpy as np

from kotowari._corpus.job import Trained
from kotowari._doc.tags import Tag
from kotowari._errors import FileError
from kotowari._formats.juman import juman_tag
from kotowari._formats.mecab import UNIDIC_COLUMNS, FeatureLayout, feature_layout, split_features
from kotowari._formats.mecab_compiled import read_compiled
from kotowari._formats.mecab_dictionary import DictionaryRow, MecabDictionary
from kotowari._formats.mecab_files import LONGEST_GROUP
from kotowari._formats.mecab_source import read_source
from kotowari._lexicon.lexicon_builder import MAX_ENTRIES_PER_SPELLING, pack_lexicon
from kotowari._methods.mecab.tagger import MAX_UNKNOWN_ROWS
from kotowari._progress import Progress
from kotowari._store.arrays import prefixed
from kotowari._store.strings import pack_strings

_MAX_TAGS = 0xFFFF
_UNIDIC_WRITTEN_LEMMA_AT = 10
_SAMPLED_ROWS = 1000
# mecab-ko-dic has a tag, a semantic class, T or F for a final consonant, a reading, and no lemma.
_KOREAN_COLUMNS = 8
_KOREAN_FINAL_AT = 2
_KOREAN_LAYOUT = FeatureLayout(tag_width=2, lemma_at=_KOREAN_COLUMNS, reading_at=3)


class _RowFeatures(NamedTuple):
    tag_fields: tuple[str, ...]
    lemma: str


def read_folder(folder: Path, encoding: str | None, progress: Progress) -> MecabDictionary:
    """Compiled files win, as they are what MeCab itself would use."""
    progress.begin("Reading the dictionary")
    if (folder / "sys.dic").exists():
        dictionary = read_compiled(folder, progress.warn)
    elif (folder / "matrix.def").exists():
        dictionary = read_source(folder, encoding, progress.warn)
    else:
        cause = (
            "expected a folder with sys.dic, or with CSV files, matrix.def, char.def and unk.def"
        )
        raise FileError(str(folder), cause)
    listed = {row.surface for row in dictionary.unknown}
    if missing := [name for name in dictionary.classes if name not in listed]:
        raise FileError(str(folder), f"the class {missing[0][:32]!r} has no row for unknown words")
    if not dictionary.words or len(dictionary.unknown) > MAX_UNKNOWN_ROWS:
        cause = f"it must have some words, and at most {MAX_UNKNOWN_ROWS:,} rows for unknown ones"
        raise FileError(str(folder), cause)
    return dictionary


def pack_dictionary(dictionary: MecabDictionary, source: str) -> Trained:
    words = _in_lexicon_order(dictionary.words)
    unknown_by_class = [
        [row for row in dictionary.unknown if row.surface == name] for name in dictionary.classes
    ]
    rows = [*words, *chain.from_iterable(unknown_by_class)]

    columns, (tag_width, lemma_at, reading_at) = _usual_layout(words)
    written_lemma_at = _UNIDIC_WRITTEN_LEMMA_AT if columns >= UNIDIC_COLUMNS else lemma_at
    features = [_features_of(row, tag_width, written_lemma_at) for row in rows]
    # The first tag of a kind is the default for users' words, so the commonest come first.
    tag_counts = Counter(each.tag_fields for each in features)
    tag_ids = {fields: at for at, (fields, _) in enumerate(tag_counts.most_common())}
    if len(tag_ids) > _MAX_TAGS:
        raise FileError(source, f"it has over {_MAX_TAGS:,} different tags")

    entries = (
        (row.surface, tag_ids[each.tag_fields], [(each.lemma, "")])
        for row, each in zip(words, features[: len(words)], strict=True)
    )
    stored_rows = [  # as the tagger's MecabRow
        (row.left_id, row.right_id, row.cost & 0xFFFF, tag_ids[each.tag_fields])
        for row, each in zip(rows, features, strict=True)
    ]
    arrays = {
        "rows": np.array(stored_rows, np.uint16),
        "unknown_offsets": np.cumsum([0, *map(len, unknown_by_class)]).astype(np.uint32),
        "matrix": dictionary.matrix,
        "characters": dictionary.characters,
        **prefixed("features", pack_strings(row.features for row in rows)),
    }
    lefts, rights = dictionary.matrix.shape
    settings = {
        "lefts": lefts,
        "rights": rights,
        "longest_group": LONGEST_GROUP,
        "columns": columns,
        "lemma_at": lemma_at,
        "reading_at": reading_at,
    }
    buffers = {**prefixed("lexicon", pack_lexicon(entries)), **prefixed("mecab", arrays)}
    return Trained(list(map(_tag_of, tag_ids)), settings, buffers)


def _in_lexicon_order(words: list[DictionaryRow]) -> list[DictionaryRow]:
    """Short words are the frequent ones, so they come first and stay in the cache together."""
    by_surface: dict[str, list[DictionaryRow]] = defaultdict(list)
    for row in words:
        by_surface[row.surface].append(row)
    surfaces = sorted(by_surface, key=lambda surface: (len(surface), surface))
    return [row for surface in surfaces for row in by_surface[surface][:MAX_ENTRIES_PER_SPELLING]]


def _usual_layout(words: list[DictionaryRow]) -> tuple[int, FeatureLayout]:
    """The number of columns, and what they hold."""
    sample = [split_features(row.features) for row in words[:: len(words) // _SAMPLED_ROWS + 1]]
    columns = mode(map(len, sample))
    if columns == _KOREAN_COLUMNS:
        finals = (cells[_KOREAN_FINAL_AT] for cells in sample if len(cells) == columns)
        if mode(finals) in ("T", "F"):
            return columns, _KOREAN_LAYOUT
    return columns, feature_layout([""] * columns, min(columns, 4))


def _tag_of(fields: tuple[str, ...]) -> Tag:
    """A tag with no name would mean that its sentence is not accepted."""
    tag = juman_tag(fields)
    return tag if tag.name else tag._replace(name="*")


def _features_of(row: DictionaryRow, tag_width: int, lemma_at: int) -> _RowFeatures:
    cells = split_features(row.features) + ["*"] * (lemma_at + 1)
    return _RowFeatures(
        tag_fields=tuple(cell or "*" for cell in cells[:tag_width]),
        lemma=row.surface if cells[lemma_at] in ("", "*") else cells[lemma_at],
    )
