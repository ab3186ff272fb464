"""The words of the word list, as a recipe gives them to the reader's trainer."""

from dataclasses import dataclass
from enum import IntEnum, auto

NO_COST = 20_000


class WordClass(IntEnum):
    NOUN = auto()
    VERBAL_NOUN = auto()
    NA_ADJECTIVE = auto()
    ADVERB = auto()
    INTERJECTION = auto()
    OTHER = auto()
    NUMBER = auto()
    PREFIX = auto()
    SUFFIX = auto()
    COUNTER = auto()
    SYMBOL = auto()
    SURNAME = auto()
    GIVEN_NAME = auto()
    PERSON = auto()
    PLACE = auto()
    ORGANISATION = auto()
    PROPER_NOUN = auto()
    ADJECTIVE = auto()
    VOWEL_VERB = auto()
    CONSONANT_VERB = auto()
    SURU_VERB = auto()
    KURU_VERB = auto()
    # One kanji, as a part of any word.
    ON_READING = auto()
    KUN_READING = auto()
    NAME_READING = auto()


class Evidence:
    """Flags for the sources that list a word, and for those that prefer it to its homographs."""

    SUDACHI, MOZC, UNIDIC, OPEN_JTALK, EDICT = (1 << bit for bit in range(5))
    ADDRESS, STATION, ENAMDICT, KANJIDIC = (1 << bit for bit in range(5, 9))
    SUDACHI_FIRST, MOZC_FIRST, UNIDIC_FIRST, OPEN_JTALK_FIRST = (1 << bit for bit in range(9, 13))
    COMMON, ADDRESS_FIRST, KANJIDIC_FIRST = (1 << bit for bit in range(13, 16))


@dataclass(slots=True)
class ListedWord:
    spelling: str  # of a verb or adjective, the dictionary form
    reading: str  # in hiragana; that of a KUN_READING may have a dot before its okurigana
    word_class: WordClass
    evidence: int = 0
    cost: int = NO_COST  # Mozc's, from its counts of web text
    normalized: str = ""  # the spelling that stands for all the word's spellings, if it is known
