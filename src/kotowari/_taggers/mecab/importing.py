"""Packs a MeCab dictionary as a model."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from kotowari._doc.tags import Tag
from kotowari._errors import FileError
from kotowari._formats.juman import juman_tag
from kotowari._formats.mecab import feature_layout, split_features
from kotowari._formats.mecab_compiled import read_compiled
from kotowari._formats.mecab_dictionary import MecabDictionary, Row
from kotowari._formats.mecab_source import read_source
from kotowari._lexicon.lexicon_builder import MAX_ENTRIES_PER_SPELLING, pack_lexicon
from kotowari._progress import Progress
from kotowari._store.arrays import prefixed
from kotowari._store.strings import pack_strings
from kotowari._taggers.job import Trained
from kotowari._taggers.mecab.tagger import MAX_UNKNOWN_ROWS

_MAX_TAGS = 0xFFFF
_LONGEST_GROUP = re.compile(rb"^max-grouping-size\s*=\s*(\d{1,4})", re.MULTILINE)
_UNIDIC_WRITTEN_LEMMA = 10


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
    if (folder / "dicrc").is_file() and (
        size := _LONGEST_GROUP.search((folder / "dicrc").read_bytes())
    ):
        dictionary.longest_group = int(size[1]) or dictionary.longest_group
    listed = {row.surface for row in dictionary.unknown}
    if missing := [name for name in dictionary.classes if name not in listed]:
        raise FileError(str(folder), f"the class {missing[0][:32]!r} has no row for unknown words")
    if not dictionary.words or len(dictionary.unknown) > MAX_UNKNOWN_ROWS:
        cause = f"it must have some words, and at most {MAX_UNKNOWN_ROWS:,} rows for unknown ones"
        raise FileError(str(folder), cause)
    return dictionary


def pack_dictionary(dictionary: MecabDictionary, source: str) -> Trained:
    by_surface: dict[str, list[Row]] = defaultdict(list)
    for row in dictionary.words:
        by_surface[row.surface].append(row)
    # Short, cheap words are the frequent ones; together they stay in the cache.
    groups = sorted(by_surface.values(), key=lambda rows: (len(rows[0].surface), rows[0].surface))
    words = [row for rows in groups for row in rows[:MAX_ENTRIES_PER_SPELLING]]
    unknown = [
        row for name in dictionary.classes for row in dictionary.unknown if row.surface == name
    ]
    sizes = Counter(len(split_features(row.features)) for row in words[:: len(words) // 1000 + 1])
    columns = sizes.most_common(1)[0][0]
    width, lemma_at, reading_at = feature_layout([""] * columns, min(columns, 4))
    written_at = _UNIDIC_WRITTEN_LEMMA if columns > 16 else lemma_at

    def described(rows: list[Row]) -> Iterator[tuple[tuple[str, ...], str]]:
        for row in rows:
            cells = split_features(row.features) + ["*"] * (written_at + 1)
            yield tuple(cell or "*" for cell in cells[:width]), cells[written_at]

    known, others = list(described(words)), list(described(unknown))
    # The first tag of a kind is the default for users' words, so the commonest come first.
    ids = {f: at for at, (f, _) in enumerate(Counter(f for f, _ in known + others).most_common())}
    if len(ids) > _MAX_TAGS:
        raise FileError(source, f"it has over {_MAX_TAGS:,} different tags")
    entries = (
        (row.surface, ids[fields], [(row.surface if lemma in ("", "*") else lemma, "")])
        for row, (fields, lemma) in zip(words, known, strict=True)
    )
    rows = [*words, *unknown]
    counts = [sum(row.surface == name for row in unknown) for name in dictionary.classes]
    own = {
        "rows": np.array(
            [
                (r.left, r.right, r.cost & 0xFFFF, ids[f])
                for r, (f, _) in zip(rows, known + others, strict=True)
            ],
            np.uint16,
        ),
        "unknown_offsets": np.cumsum([0, *counts]).astype(np.uint32),
        "matrix": dictionary.matrix,
        "characters": dictionary.characters,
        **prefixed("features", pack_strings(row.features for row in rows)),
    }
    settings = {
        "lefts": dictionary.matrix.shape[0],
        "rights": dictionary.matrix.shape[1],
        "longest_group": dictionary.longest_group,
        "columns": columns,
        "lemma_at": lemma_at,
        "reading_at": reading_at,
    }
    tags: list[Tag] = [juman_tag(fields) for fields in ids]
    return Trained(
        tags, settings, {**prefixed("lexicon", pack_lexicon(entries)), **prefixed("mecab", own)}
    )
