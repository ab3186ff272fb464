"""What KANJIDIC knows of each kanji: its readings, and the usual form of an old or variant one."""

import gzip
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from xml.etree import ElementTree

from kotowari._readings.training.listed_words import WordClass

from .sources import EDRDG_FOLDER, SourceRow, open_jtalk_table

_LAST_GENERAL_GRADE = 8  # the grades up to it are the jōyō kanji
_LAST_NAME_GRADE = 10  # and then those allowed in names
_MIN_RESPELLED = 3  # words that two spellings share, before their kanji count as one
_MIN_RESPELLED_SHARE = 0.5


@cache
def _characters() -> dict[str, ElementTree.Element]:
    with gzip.open(EDRDG_FOLDER / "kanjidic2.xml.gz") as stream:
        root = ElementTree.parse(stream).getroot()
    return {each.findtext("literal", ""): each for each in root.iter("character")}


def _own_rows() -> Iterator[SourceRow]:
    kinds = {"ja_on": WordClass.ON_READING, "ja_kun": WordClass.KUN_READING}
    for kanji, character in _characters().items():
        readings = [
            *((each.text, kinds.get(each.get("r_type", ""))) for each in character.iter("reading")),
            *((each.text, WordClass.NAME_READING) for each in character.iter("nanori")),
        ]
        known = [(text.strip("-"), kind) for text, kind in readings if text and kind]
        for rank, (text, kind) in enumerate(known):
            yield SourceRow(kanji, text, kind, rank)


def kanjidic() -> Iterator[SourceRow]:
    """Each kanji alone. The cost is the reading's rank; a dot stands before any okurigana.

    Unihan reads the kanji that KANJIDIC lacks, or lists without a reading.
    """
    rows = list(_own_rows())
    yield from rows
    read = {row.spelling for row in rows}
    for kanji, text in open_jtalk_table("_unihan_readings_map", "UNIHAN_READINGS").items():
        if kanji not in read:
            yield SourceRow(kanji, text, WordClass.ON_READING)


def variant_kanji(respellings: Iterable[tuple[str, str]]) -> dict[str, str]:
    """From a kanji outside the jōyō list to the one that it stands for.

    KANJIDIC's cross-references are loose, so a pair must also share most of its readings.
    `respellings`, of a word and its normalised form, and two tables add the pairs that it lacks.
    """
    characters = _characters()
    by_code = {
        (code.get("cp_type"), code.text): kanji
        for kanji, character in characters.items()
        for code in character.iter("cp_value")
    }
    readings = defaultdict(set)
    for row in _own_rows():
        if row.word_class != WordClass.NAME_READING:
            readings[row.spelling].add(row.reading)

    def grade(kanji: str) -> int:
        return int(characters[kanji].findtext("misc/grade", "99")) if kanji in characters else 100

    def is_usual(kanji: str) -> bool:
        return grade(kanji) <= _LAST_GENERAL_GRADE

    variants = {}
    for kanji, character in characters.items():
        for reference in character.iter("variant"):
            other = by_code.get((reference.get("var_type"), reference.text))
            for old, new in ((kanji, other), (other, kanji)) if other else ():
                shared = len(readings[old] & readings[new])
                if is_usual(new) and not is_usual(old) and 2 * shared > len(readings[old]):
                    variants.setdefault(old, new)

    seen, respelled = Counter[str](), Counter[tuple[str, str]]()
    for spelling, normalized in respellings:
        if len(spelling) == len(normalized):
            seen.update(spelling)
            respelled.update((a, b) for a, b in zip(spelling, normalized, strict=True) if a != b)
    for (old, new), count in respelled.most_common():
        is_mostly = count >= max(_MIN_RESPELLED, _MIN_RESPELLED_SHARE * seen[old])
        is_alike = readings[old] <= readings[new]
        if (
            old >= "\u3400"
            and is_mostly
            and is_alike
            and grade(new) < grade(old) > _LAST_NAME_GRADE
        ):
            variants.setdefault(old, new)
    for old, new in open_jtalk_table("_itaiji_map", "ITAIJI_MAP").items():
        if len(old + new) == 2 and grade(old) > _LAST_NAME_GRADE >= grade(new):
            variants.setdefault(old, new)
    for old, new in open_jtalk_table("_cjkvi_variants_map", "CJKVI_VARIANTS").items():
        if not readings[old] and readings[new]:
            variants.setdefault(old, new)
    return {old: variants.get(new, new) for old, new in sorted(variants.items())}
