"""Packs the part of a word list that a reader needs: the words that are not all kana."""

import re
import struct
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from kotowari._lexicon.trie_builder import pack_trie
from kotowari._lexicon.word_list import encode_reading
from kotowari._lexicon.word_list_builder import (
    LONGEST_SPELLING,
    PackedWord,
    can_pack,
    pack_word_list,
)
from kotowari._readings.text import Normaliser
from kotowari._readings.training.alignment import Aligner, Origin
from kotowari._readings.training.listed_words import NO_COST, Evidence, ListedWord, WordClass
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._text.kana import is_hiragana, to_hiragana

# What a word does in a sentence, as far as that bears on its reading. The reader numbers them from
# 1, and has three more for the candidates that no list has.
ROLES = [
    *("noun", "noun or suffix", "suffix", "noun or prefix", "prefix", "adverb", "number", "kanji"),
    *("verb", "vowel verb", "adjective", "capitals", "latin"),
    *("surname", "given name", "place", "surname or place", "name", "name kanji"),
]
# A verb is listed by its stem. These kana may follow it, by the ending of its dictionary form.
_FOLLOWERS = {
    "": "",
    "う": "わいうえおっはひふへ",
    "く": "かきくけこいっ",
    "ぐ": "がぎぐげごい",
    "す": "さしすせそ",
    "つ": "たちつてとっ",
    "ぬ": "なにぬねのん",
    "ぶ": "ばびぶべぼん",
    "む": "まみむめもん",
    "る": "らりるれろっんい",
    "する": "さしすせそ",
    "ずる": "じずぜ",
}
_KANA_ROW = 96  # by code point from U+3040; the first is for all that is not hiragana
_PROFILE = struct.Struct("<HBBBBBx")
_COST_STEP = 1000
_SHORTEST_COMPOUND = 4
_MOST_NAMES = 4  # for one spelling
_GENERAL_SOURCES = Evidence.SUDACHI | Evidence.MOZC | Evidence.UNIDIC | Evidence.EDICT
_WELL_KNOWN = 3  # of those
_KANJI_CLASSES = (WordClass.ON_READING, WordClass.KUN_READING, WordClass.NAME_READING)
_NAME_CLASSES = frozenset(WordClass(n) for n in range(WordClass.SURNAME, WordClass.ADJECTIVE))
_HAS_KANJI = re.compile("[々〆\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
_HAS_LATIN_WORD = re.compile("[A-Za-z].|.[A-Za-z]")
_CITY = re.compile("..+?[県市郡区町村](?=..)")
_WARD = re.compile(".{1,4}市.区")  # a tagger may cut it wrongly: 横浜|市南|区
_UNLISTED = re.compile(r"[\d()、。]|^[々〇]|^\W")  # numbers are read by rule


@dataclass(slots=True)
class _Stem:
    """All the words that share a spelling, a reading and a way to inflect."""

    classes: set[WordClass]
    evidence: int = 0
    cost: int = NO_COST
    is_capitals: bool = False

    def strength(self) -> tuple[int, int]:
        return (self.evidence & ~Evidence.ENAMDICT).bit_count(), -self.cost


_Stems = dict[tuple[str, str, str], _Stem]  # by reading, kind and the key of its followers
_KeptStems = list[tuple[tuple[str, str, str], _Stem]]


def pack_words(words: Iterable[ListedWord], variants: Mapping[str, str]) -> Buffers:
    """`variants` maps an old or variant kanji to its usual form."""
    variant_arrays = prefixed("variants", pack_trie({a: ord(b) for a, b in variants.items()}))
    normaliser = Normaliser(Arrays(variant_arrays).section("variants"))
    by_key, kanji, well_known = defaultdict[str, _Stems](dict), [], []
    for word in words:
        if word.word_class in _KANJI_CLASSES:
            kanji.append(replace(word, spelling=normaliser.key(word.spelling)))
        if word.spelling in variants or not _needs_reading(word):
            continue
        if (word.evidence & _GENERAL_SOURCES).bit_count() >= _WELL_KNOWN:
            well_known.append(replace(word, spelling=normaliser.key(word.spelling)))
        for spelling, reading, kind, followers in _stems(word):
            stems = by_key[normaliser.key(spelling)]
            stem = stems.setdefault((reading, kind, followers), _Stem(set()))
            stem.classes.add(word.word_class)
            stem.evidence |= word.evidence
            stem.cost = min(stem.cost, word.cost)
            stem.is_capitals |= spelling.isupper()
    for word in kanji:  # one that is known only with okurigana
        if all(followers for (_, _, followers), _ in _kept(by_key[word.spelling])):
            stem = _Stem({word.word_class}, word.evidence)
            by_key[word.spelling][word.reading.partition(".")[0], "word", ""] = stem

    aligner, profiles, packed = Aligner(kanji, well_known), dict[bytes, int](), []
    kept = {key: _kept(stems) for key, stems in by_key.items()}
    usual = {key: _usual_readings(stems) for key, stems in kept.items()}
    for key, listed in kept.items():
        is_plain = _is_plain_compound(key, listed, usual) or _is_plain_address(key, listed, kept)
        if is_plain and not _WARD.fullmatch(key):
            continue
        for (reading, kind, followers), stem in listed:
            parts = aligner.align(key, reading)
            role = _role(key, kind, stem)
            origins = aligner.origin(key[0], parts[0]), aligner.origin(key[-1], parts[-1])
            profile = _profile(stem, role, origins, followers)
            number = profiles.setdefault(profile, len(profiles))
            packed.append(PackedWord(key, encode_reading(parts), number))
    return {
        **variant_arrays,
        **prefixed("words", pack_word_list(filter(can_pack, packed))),
        "profiles": b"".join(profiles),
        "followers": bytes(
            not kana or chr(0x3040 + at) in kana
            for kana in _FOLLOWERS.values()
            for at in range(_KANA_ROW)
        ),
    }


def _needs_reading(word: ListedWord) -> bool:
    spelling = word.spelling
    if len(spelling) > LONGEST_SPELLING or _UNLISTED.search(spelling):
        return False
    is_word = word.word_class != WordClass.SYMBOL  # input methods type 〆 as きごう
    return is_word and bool(_HAS_KANJI.search(spelling) or _HAS_LATIN_WORD.search(spelling))


def _stems(word: ListedWord) -> Iterator[tuple[str, str, str, str]]:
    """The spelling and the reading without any inflection, the kind, and the followers' key."""
    spelling, reading, word_class = word.spelling, word.reading, word.word_class
    if word_class in _NAME_CLASSES or word_class == WordClass.NAME_READING:
        yield spelling, reading, "name", ""
    elif word_class < WordClass.ADJECTIVE or word_class in _KANJI_CLASSES:
        if "." not in reading:
            yield spelling, reading, "word", ""
    elif spelling[-1] != reading[-1] or len(reading) < 2:
        return
    elif word_class == WordClass.KURU_VERB and spelling.endswith("来る"):
        yield from ((spelling[:-1], reading[:-2] + kana, "vowel verb", "") for kana in "くきこ")
    elif word_class == WordClass.ADJECTIVE and spelling[-1] == "い":
        yield spelling[:-1], reading[:-1], "adjective", ""
    elif word_class == WordClass.VOWEL_VERB and spelling[-1] == "る":
        yield spelling[:-1], reading[:-1], "vowel verb", ""
    elif word_class in (WordClass.SURU_VERB, WordClass.CONSONANT_VERB):
        ending = spelling[-2:] if word_class == WordClass.SURU_VERB else spelling[-1]
        if ending in _FOLLOWERS and reading.endswith(ending) and reading != ending:
            yield spelling.removesuffix(ending), reading.removesuffix(ending), "verb", ending


def _kept(stems: _Stems) -> _KeptStems:
    """A name has very many readings. Keep the best attested, and those of places."""
    words = [item for item in stems.items() if item[0][1] != "name"]
    names = [item for item in stems.items() if item[0][1] == "name"]
    names.sort(key=lambda item: item[1].strength(), reverse=True)
    attested = [item for item in names if item[1].evidence != Evidence.ENAMDICT]
    if not attested:
        # Only ENAMDICT has it, and the given names that it alone has are mostly fanciful.
        return words or [item for item in names if item[1].classes != {WordClass.GIVEN_NAME}][:2]
    places = [
        item
        for item in attested[_MOST_NAMES:]
        if item[1].evidence & (Evidence.STATION | Evidence.ADDRESS_FIRST)
    ]
    return words + attested[:_MOST_NAMES] + places


def _usual_readings(stems: _KeptStems) -> list[str]:
    """The reading of a spelling that does not inflect, if one is clearly the best attested."""
    strengths: Counter[str] = Counter()
    for (reading, _, followers), stem in stems:
        if not followers:
            strengths[reading] = max(strengths[reading], 1 + stem.strength()[0])
    most = max(strengths.values(), default=0)
    return [reading for reading, strength in strengths.items() if 2 * strength > most]


def _is_plain_compound(key: str, stems: _KeptStems, usual: Mapping[str, list[str]]) -> bool:
    """Whether a little-known word is read just as its parts are, so that it need not be listed."""
    if len(stems) != 1 or len(key) < _SHORTEST_COMPOUND:
        return False
    [((reading, _, followers), stem)] = stems
    if followers or stem.evidence & Evidence.COMMON:
        return False

    def spells(spelling: str, sound: str) -> bool:
        for cut in range(len(spelling) - (spelling == key), 0, -1):
            part = spelling[:cut]
            kana = to_hiragana(part)
            # The longest listed part is the one that a reader would take.
            if readings := [kana] if is_hiragana(kana) else usual.get(part):
                is_plain = len(readings) == 1 and sound.startswith(readings[0])
                return is_plain and spells(spelling[cut:], sound[len(readings[0]) :])
        return not spelling and not sound

    return spells(key, reading)


def _is_plain_address(key: str, stems: _KeptStems, kept: Mapping[str, _KeptStems]) -> bool:
    """Whether it is a city and then a town, and no other town is spelled so but read otherwise."""
    city = _CITY.match(key)
    if not city or len(stems) != 1:
        return False
    [((reading, _, _), stem)] = stems
    town = kept.get(key[city.end() :], [])
    places = [sound for (sound, _, _), each in town if WordClass.PLACE in each.classes]
    is_plain = len(places) == 1 and reading.endswith(places[0])
    return stem.classes == {WordClass.PLACE} and (is_plain or city[0][-1] == "県")


def _role(key: str, kind: str, stem: _Stem) -> str:
    classes = stem.classes
    if key.isascii():
        return "capitals" if stem.is_capitals else "latin"
    if kind == "name":
        if WordClass.PLACE in classes:
            return "surname or place" if WordClass.SURNAME in classes else "place"
        if classes & {WordClass.SURNAME, WordClass.GIVEN_NAME}:
            return "surname" if WordClass.SURNAME in classes else "given name"
        return "name kanji" if classes == {WordClass.NAME_READING} else "name"
    if kind != "word":
        return kind
    is_noun = classes & {WordClass.NOUN, WordClass.VERBAL_NOUN, WordClass.NA_ADJECTIVE}
    if WordClass.NUMBER in classes:
        return "number"
    if classes & {WordClass.SUFFIX, WordClass.COUNTER}:
        return "noun or suffix" if is_noun else "suffix"
    if WordClass.PREFIX in classes:
        return "noun or prefix" if is_noun else "prefix"
    return "noun" if is_noun else "kanji" if min(classes) in _KANJI_CLASSES else "adverb"


def _profile(stem: _Stem, role: str, origins: Sequence[Origin], followers: str) -> bytes:
    """The struct `Profile` of the reader."""
    number = ROLES.index(role) + 1
    left_id, right_id = (number * len(Origin) + origin for origin in origins)
    cost = max(stem.cost, 0) // _COST_STEP
    row = list(_FOLLOWERS).index(followers)
    return _PROFILE.pack(stem.evidence, number, left_id, right_id, cost, row)
