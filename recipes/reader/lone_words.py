"""Examples of words with little or no context, as in a list of names. Corpora have few.

The label is the reading that most dictionaries prefer, so the reader learns to trust a listed word
over a guess from its parts.
"""

import random
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator

from word_list.sources import address_parts, postal_addresses

from kotowari._readings.training.labels import Labels
from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass

# For the words of some classes: what follows them, and how many examples there are.
_SETTINGS = [
    ({*WordClass} - {WordClass.SYMBOL}, "", 60_000),
    ({WordClass.PLACE}, "に行く", 5_000),
    ({WordClass.SURNAME}, "さん", 5_000),
    ({WordClass.GIVEN_NAME}, "ちゃん", 1_500),
    ({WordClass.GIVEN_NAME}, "くん", 1_500),
]
_VOTES = {
    Evidence.COMMON: 2.5,
    Evidence.STATION: 2,
    Evidence.SUDACHI_FIRST: 1.25,
    Evidence.OPEN_JTALK_FIRST: 1,
    Evidence.MOZC_FIRST: 1,
    Evidence.ADDRESS_FIRST: 0.75,
    Evidence.UNIDIC_FIRST: 0.5,
    **dict.fromkeys((Evidence.SUDACHI, Evidence.MOZC, Evidence.OPEN_JTALK, Evidence.UNIDIC), 0.25),
    **dict.fromkeys((Evidence.EDICT, Evidence.ADDRESS, Evidence.ENAMDICT), 0.25),
}
_TIE = 0.3
_ADDRESSES = 20_000
_AFTER_PLACE = ("", "", "", "1", "の", "で", "に住む")
_IS_PHRASE = re.compile("[ぁ-ん]?[一-鿿]+[がをにのと][一-鿿]+[ぁ-ん]+")
_IS_WORDLIKE = re.compile("(?=.*[一-鿿])[ぁ-ヿ一-鿿々]{1,8}")


def lone_words(words: Iterable[ListedWord]) -> Iterator[Labels]:
    words = [word for word in words if _IS_WORDLIKE.fullmatch(word.spelling)]
    generator = random.Random(0)
    for classes, following, count in _SETTINGS:
        evidence: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        for word in words:
            if word.word_class in classes and "." not in word.reading:
                evidence[word.spelling][word.reading] |= word.evidence
        # A spelling that more sources have is one that more people will type.
        weights = [max(map(int.bit_count, each.values())) ** 2 for each in evidence.values()]
        for spelling in dict.fromkeys(generator.choices(list(evidence), weights, k=count)):
            votes = {reading: _votes(flags) for reading, flags in evidence[spelling].items()}
            best = [reading for reading in votes if votes[reading] >= max(votes.values()) - _TIE]
            yield Labels(spelling + following, [(0, len(spelling), "/".join(best))])


def addresses() -> Iterator[Labels]:
    """Every city, alone and after its prefecture, and some whole addresses, from Japan Post."""
    generator = random.Random(0)
    whole = sorted(
        {tuple(each) for each in postal_addresses() if _IS_WORDLIKE.fullmatch(each[2][0])}
    )
    places = []
    for prefecture, city in sorted({each[:2] for each in whole}):
        short = address_parts(*city)[-1]  # without its district, or a ward without its city
        places += [[prefecture, city], [city], [short]]
        places += [[prefecture, short]] if not short[0].endswith("区") else []
    places += [each[generator.randrange(2) :] for each in generator.sample(whole, _ADDRESSES)]
    for place in places:
        text, words = "", []
        for spelling, reading in place:
            words.append((len(text), len(text + spelling), unicodedata.normalize("NFKC", reading)))
            text += spelling
        after = generator.choice(_AFTER_PLACE)
        yield Labels(text + after, words)


def set_phrases(words: Iterable[ListedWord]) -> Iterator[Labels]:
    """EDICT's phrases, such as 腹が空く, show a homograph in its context."""
    for word in words:
        if word.evidence & Evidence.EDICT and _IS_PHRASE.fullmatch(word.spelling):
            yield Labels(word.spelling, [(0, len(word.spelling), word.reading)])


def _votes(evidence: int) -> float:
    return sum(vote for flag, vote in _VOTES.items() if evidence & flag)
