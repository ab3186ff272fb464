"""Examples for the reader from text that spells a homograph in kana, or with an honorific.

Analysers cannot tell 仕事が辛い from カレーが辛い, so their labels cannot show it. But people also
write 仕事がつらい, and that is a labelled example once its つらい is put in kanji.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from operator import attrgetter

from kotowari._readings.training.labels import Labels
from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass
from kotowari._text.kana import is_hiragana, to_hiragana

_MOST_EXAMPLES = 400  # of one reading
_MOST_POLITE = 100  # of one noun
_MOST_SPELLINGS = 3  # a verb in kana with more than these could be anything
_VERBS = (WordClass.CONSONANT_VERB, WordClass.VOWEL_VERB)
_POLITE_NOUN = re.compile("(?<![一-鿿な])お([一-鿿])(?=[がをはにのもでと])")
_ONE_KANJI_RUN = re.compile("([一-鿿]+)([ぁ-ん]*)")
_CONTENT = ("動詞", "形容詞", "名詞", "代名詞", "形状詞", "副詞", "接尾辞")


def homographs(words: Iterable[ListedWord]) -> dict[str, set[str]]:
    """The spellings that have several common readings."""
    readings = defaultdict(set)
    for word in words:
        if word.evidence & Evidence.COMMON and _ONE_KANJI_RUN.fullmatch(word.spelling):
            readings[word.spelling].add(word.reading)
    return {spelling: each for spelling, each in readings.items() if len(each) > 1}


def verb_spellings(words: Iterable[ListedWord]) -> dict[str, list[str]]:
    """The likeliest spellings of each common verb's reading."""
    verbs = (w for w in words if w.word_class in _VERBS and w.evidence & Evidence.COMMON)
    spellings = defaultdict(list)
    for verb in sorted(verbs, key=attrgetter("cost")):
        if _ONE_KANJI_RUN.fullmatch(verb.spelling):
            spellings[verb.reading].append(verb.spelling)
    return {reading: each for reading, each in spellings.items() if len(each) <= _MOST_SPELLINGS}


def respelled(lines: Iterable[str], words: list[ListedWord]) -> Iterator[Labels]:
    """Sudachi's normalised form says which kanji a word in kana has.

    It leaves a verb such as すく in kana, as it has several. The word list then gives them.
    """
    import sudachipy

    readings, verbs = homographs(words), verb_spellings(words)
    tokenizer, counts = sudachipy.Dictionary(dict="core").tokenizer(), Counter[tuple[str, str]]()
    for line in lines:
        for word in tokenizer.tokenize(line):
            normalized = word.normalized_form()
            if normalized not in readings and normalized not in verbs:
                continue
            surface, lemma = to_hiragana(word.surface()), to_hiragana(word.dictionary_form())
            if len(surface) < 2 or not is_hiragana(surface):
                continue
            part = word.part_of_speech()[0]
            for spelling in verbs.get(normalized, [normalized]) if part == "動詞" else [normalized]:
                if part not in _CONTENT or lemma not in readings.get(spelling, ()):
                    continue
                kanji, okurigana = _ONE_KANJI_RUN.findall(spelling)[0]
                sound, start = lemma.removesuffix(okurigana), word.begin()
                if surface.startswith(sound) and counts[spelling, lemma] < _MOST_EXAMPLES:
                    counts[spelling, lemma] += 1
                    text = line[:start] + kanji + line[start + len(sound) :]
                    yield Labels(text, [(start, start + len(kanji), sound)])


def without_honorifics(lines: Iterable[str], words: list[ListedWord]) -> Iterator[Labels]:
    """お settles a noun's reading, so お米を炊く shows where 米 is こめ."""
    common = {(word.spelling, word.reading) for word in words if word.evidence & Evidence.COMMON}
    polite, counts = defaultdict(set), Counter[str]()
    for word in words:
        if word.spelling[0] == "お" and (word.spelling[1:], word.reading[1:]) in common:
            polite[word.spelling[1:]].add(word.reading[1:])
    for line in lines:
        for match in _POLITE_NOUN.finditer(line):
            noun, start = match[1], match.start()
            if len(polite.get(noun, ())) == 1 and counts[noun] < _MOST_POLITE:
                counts[noun] += 1
                text = line[:start] + line[start + 1 :]
                yield Labels(text, [(start, start + 1, *polite[noun])])
