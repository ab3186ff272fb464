"""The classes of the word list that the reader has no use for, and so does not keep.

Those are verbal nouns, organisations, and names in kana. A word takes four bytes: the top of its
hash, and a flag for each class. So about one word in 1,000 is given the classes of another.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, to_hiragana
from kotowari._unknown.features import text_keys

Gazetteer = NDArray[np.uint32]  # sorted
NOUN, VERBAL_NOUN, PERSON, PLACE, ORGANISATION = FLAGS = tuple(1 << bit for bit in range(5))
_MASK = np.uint32(sum(FLAGS))
_FLAG_OF = {
    WordClass.NOUN: NOUN,
    WordClass.VERBAL_NOUN: VERBAL_NOUN,
    WordClass.SURNAME: PERSON,
    WordClass.GIVEN_NAME: PERSON,
    WordClass.PERSON: PERSON,
    WordClass.PLACE: PLACE,
    WordClass.ORGANISATION: ORGANISATION,
}
_SURE_OF_VERBS = Evidence.SUDACHI | Evidence.UNIDIC | Evidence.OPEN_JTALK | Evidence.EDICT
_LONGEST_KANA, _LONGEST_OTHER = 8, 4  # longer ones are mostly cut into known words


def _hashes(spellings: Sequence[str]) -> NDArray[np.uint32]:
    return (text_keys(spellings) >> np.uint64(32)).astype(np.uint32) & ~_MASK


def build_gazetteer(words: Iterable[ListedWord]) -> Gazetteer:
    flags: dict[str, int] = defaultdict(int)
    for word in words:
        # Mozc calls many a word in katakana a verbal noun, merely to let する follow it.
        if word.word_class == WordClass.VERBAL_NOUN and not word.evidence & _SURE_OF_VERBS:
            continue
        if word.word_class in _FLAG_OF and len(word.spelling) <= _LONGEST_KANA:
            flags[word.spelling] |= _FLAG_OF[word.word_class]
    kept = {fold(word): each for word, each in flags.items() if _is_telling(word, each)}
    return np.sort(_hashes([*kept]) | np.array([*kept.values()], np.uint32))


def _is_telling(word: str, flags: int) -> bool:
    if is_hiragana(to_hiragana(word)):
        return flags != NOUN
    return len(word) <= _LONGEST_OTHER and bool(flags & (VERBAL_NOUN | ORGANISATION))


def flags_of(gazetteer: Gazetteer, spellings: Sequence[str]) -> list[int]:
    """0 for a word that it lacks."""
    hashes = _hashes(spellings)
    found = np.append(gazetteer, np.uint32(0))[np.searchsorted(gazetteer, hashes)]
    flags: list[int] = np.where(found & ~_MASK == hashes, found & _MASK, 0).tolist()
    return flags
