"""Lists the words of a text that a model lacks."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import log

import numpy as np

from kotowari._adapt.collocations import Collocation, find_collocations
from kotowari._adapt.listed import Listings
from kotowari._adapt.novelty import Novelty, NoveltyJudge
from kotowari._adapt.other_cuts import other_cuts
from kotowari._adapt.raw_text import stream_of
from kotowari._adapt.type_classifier import SECTION, TypeClassifier
from kotowari._components import Components
from kotowari._formats.user_dictionary import write_csv
from kotowari._formats.word_classes import NOUNS, class_of
from kotowari._learn.maxent import Floats
from kotowari._progress import Progress
from kotowari._text.batches import ONE_THREAD, Workers
from kotowari._text.display import printable
from kotowari._text.folding import fold
from kotowari._text.kana import is_hiragana, is_kanji, to_hiragana
from kotowari._unknown.stream import Indices, Occurrences, TokenStream

_SAMPLED_OCCURRENCES = 12  # of one word
_LOCAL_WEIGHT = 0.2  # the sampler may never leave one tag, so the local model ranks the others
_TAGGER_NATS = 0.7  # in favour of the tagger's own tag
_LISTED_TAGS = 3
_EXAMPLES = 3
_CONTEXT_CHARS = 18
_LONGEST_WORD = 60
_COVERED_FRACTION = 0.9  # of a word's occurrences that lie in longer ones, for it to be left out
_ADDRESS = re.compile("://|@")
_BRACKETED = re.compile("[」』]?[（(]([ぁ-ゖァ-ヺー][ぁ-ゖァ-ヺー・ 　]{1,40})[、,，;；/）)]")


@dataclass(frozen=True)
class NewWord:
    """A word that `discover` found. `Components.with_words` takes a list of these.

    Args:
        word: Its spelling, with widths folded.
        count: How often it occurs.
        tags: Up to three tags with their probabilities, the likeliest first.
        reading: In hiragana; empty if there is none.
        reading_source: "kana", "brackets" (the text gives it), "guess" or "".
        pieces: The tokens that the analyser mostly cuts it into.
        examples: Up to three of its occurrences, in their context.

    >>> [new] = kotowari.discover(texts=["ヌベリカを買った。", "ヌベリカは赤い。"])
    >>> new.word, new.count, new.reading, new.reading_source
    ('ヌベリカ', 2, 'ぬべりか', 'kana')
    """

    __module__ = "kotowari"
    word: str
    count: int
    tags: tuple[tuple[str, float], ...]
    reading: str
    reading_source: str
    pieces: tuple[str, ...]
    examples: tuple[str, ...]

    @property
    def tag(self) -> str:
        """The likeliest tag.

        >>> kotowari.discover(texts=["We met Zorblat.", "Ask Zorblat."], model="en")[0].tag
        'NNP'
        """
        name, _ = self.tags[0]
        return name


def new_words_csv(words: Iterable[NewWord]) -> str:
    header = ["word", "tag", "reading", "count", "probability", "other_tags", "reading_source"]
    header += ["pieces", *(f"example_{n}" for n in range(1, _EXAMPLES + 1))]
    return write_csv([header, *map(_csv_row, words)])


def _csv_row(new: NewWord) -> list[object]:
    (tag, probability), *others = new.tags
    return [
        new.word,
        tag,
        new.reading,
        new.count,
        round(probability, 2),
        "; ".join(f"{name} {each:.2f}" for name, each in others),
        new.reading_source,
        " + ".join(new.pieces),
        *new.examples,
        *[""] * (_EXAMPLES - len(new.examples)),
    ]


def _new_words(
    components: Components, stream: TokenStream, min_count: int, progress: Progress
) -> list[NewWord]:
    """Those that are really new come first, and among them the most frequent and most certain."""
    progress.begin("Finding new words")
    listings = Listings(components)
    judge = NoveltyJudge(components, stream, listings)
    candidates = candidates_in(components, stream, min_count, judge)
    if not candidates:
        return []
    found = occurrences_of(candidates)
    progress.begin("Tagging new words")
    probabilities = _tag_probabilities(components, stream, found, listings)
    names = [components.tags[tag].name for tag in components.unknown.open_tags]
    offsets = found.offsets()
    starts, ends = stream.starts[found.firsts], stream.ends[found.stops - 1]
    words = []
    ranks = {}
    for at, (word, segmentations) in enumerate(candidates.items()):
        own = slice(offsets[at], offsets[at + 1])
        count = len(ends[own])
        usual = _usual(segmentations)
        tokens = slice(usual.firsts[0], usual.firsts[0] + usual.size)
        pieces = tuple(stream.spellings[each] for each in stream.words[tokens])
        ranks[word] = judge.of(word, usual), -log(1 + count) * usual.npmi, word
        best = np.argsort(-probabilities[at], kind="stable")[:_LISTED_TAGS]
        is_coined_verb = class_of(names[best[0]]) == "verbal noun" and not listings.of(word)
        guess = _guess(components, word, pieces, is_coined_verb)
        reading, reading_source = _reading(components, word, pieces, guess, stream.text, ends[own])
        new = NewWord(
            word=word,
            count=count,
            tags=tuple((names[tag], round(float(probabilities[at, tag]), 3)) for tag in best),
            reading=reading,
            reading_source=reading_source,
            pieces=pieces,
            examples=_examples(stream.text, starts[own], ends[own]),
        )
        words.append(new)
    return sorted(words, key=lambda new: ranks[new.word])


def _usual(segmentations: list[Collocation]) -> Collocation:
    return max(segmentations, key=lambda each: len(each.firsts))


def occurrences_of(candidates: dict[str, list[Collocation]]) -> Occurrences:
    owners = []
    firsts = []
    stops = []
    for owner, segmentations in enumerate(candidates.values()):
        for each in segmentations:
            owners.append(np.full(len(each.firsts), owner))
            firsts.append(each.firsts)
            stops.append(each.firsts + each.size)
    return Occurrences(
        list(candidates), np.concatenate(owners), np.concatenate(firsts), np.concatenate(stops)
    )


def candidates_in(
    components: Components, stream: TokenStream, min_count: int, judge: NoveltyJudge
) -> dict[str, list[Collocation]]:
    """By spelling. The analyser may cut one word in different ways in different places."""
    is_open = np.array([class_of(tag.name) in NOUNS for tag in components.tags])
    candidates: dict[str, list[Collocation]] = defaultdict(list)
    is_inside = np.zeros(len(stream.words), bool)
    for collocation in find_collocations(stream, is_open, min_count):
        first = collocation.firsts[0]
        spelling = fold(
            stream.text[stream.starts[first] : stream.ends[first + collocation.size - 1]]
        )
        candidates[spelling].append(collocation)
        if judge.of(spelling, collocation) == Novelty.NEW:
            is_inside[collocation.firsts[:, None] + np.arange(collocation.size)] = True
    unknown = Occurrences.of_tokens(stream, stream.is_unknown)
    for spelling, firsts in zip(
        unknown.spellings, np.split(unknown.firsts, unknown.offsets()[1:-1]), strict=False
    ):
        if is_inside[firsts].mean() < _COVERED_FRACTION:
            candidates[spelling].append(Collocation(firsts, size=1, npmi=1.0))
    for spelling, cut in other_cuts(stream, candidates):
        if is_inside[cut.firsts].mean() < _COVERED_FRACTION:
            candidates[spelling].append(cut)
    return {
        spelling: segmentations
        for spelling, segmentations in sorted(candidates.items())
        if sum(len(collocation.firsts) for collocation in segmentations) >= min_count
        and _is_new(components, spelling)
        and judge.of(spelling, _usual(segmentations)) != Novelty.FRAGMENT
    }


def _is_new(components: Components, word: str) -> bool:
    length = len(word) + (word >= "\u3400")  # one kanji can be a word, but one letter cannot
    if not 1 < length <= _LONGEST_WORD or _ADDRESS.search(word):
        return False
    if not any(c.isalpha() and not c.isnumeric() and c != "ー" for c in word):
        return False
    lexicon = components.lexicon
    return not (lexicon.entries(word) or lexicon.entries(word.lower())) and word == printable(word)


def _tag_probabilities(
    components: Components, stream: TokenStream, found: Occurrences, listings: Listings
) -> Floats:
    """By word and open tag. The joint model says how likely a noun is, the classifier which."""
    probabilities = _joint_probabilities(components, stream, found)
    if components.file.arrays.has(SECTION):
        classifier = TypeClassifier.unpack(components)
        nouns = probabilities[:, classifier.labels].sum(axis=1, keepdims=True)
        kinds = classifier.probabilities(components, stream, found, listings)
        probabilities[:, classifier.labels] = nouns * kinds
    return probabilities


def _joint_probabilities(components: Components, stream: TokenStream, found: Occurrences) -> Floats:
    """The mean over a sample of each word's occurrences."""
    model = components.unknown
    sample = found.thinned(_SAMPLED_OCCURRENCES)
    log_probabilities = model.informed_log_probs(stream, sample, _TAGGER_NATS)
    marginals = model.marginals(log_probabilities, sample)
    mixed = (1 - _LOCAL_WEIGHT) * marginals + _LOCAL_WEIGHT * np.exp(log_probabilities)
    offsets = sample.offsets()
    probabilities: Floats = np.add.reduceat(mixed, offsets[:-1]) / np.diff(offsets)[:, None]
    return probabilities


def _guess(components: Components, word: str, pieces: Sequence[str], is_coined_verb: bool) -> str:
    """Kanji that take する have their Chinese readings. The reader would read each as a word."""
    tagger = components.tagger
    if not (is_coined_verb and all(map(is_kanji, word))):
        return tagger.guess_reading(word)
    runs = groupby(pieces, lambda piece: len(piece) > 1 and bool(components.lexicon.entries(piece)))
    guess = "".join(
        (tagger.guess_reading if is_known else tagger.guess_from_letters)("".join(run))
        for is_known, run in runs
    )
    return guess if is_hiragana(guess) else tagger.guess_reading(word)


def _reading(
    components: Components, word: str, pieces: Sequence[str], guess: str, text: str, ends: Indices
) -> tuple[str, str]:
    """The reading, and its source."""
    if is_hiragana(plain := to_hiragana(word).replace("・", "")):
        return plain, "kana"
    for given, _ in Counter(_bracketed(text, ends.tolist())).most_common():
        reading = to_hiragana(given)
        # A known word in katakana is a remark, such as a country.
        is_remark = (
            reading not in (given, guess)
            and not word.isascii()
            and ((len(pieces) > 1 and len(pieces[0]) > 1) or components.lexicon.entries(given))
        )
        if not is_remark and _may_be_reading(word, reading, guess):
            return reading, "brackets"
    return (guess, "guess") if is_hiragana(guess) else ("", "")


def _bracketed(text: str, ends: Sequence[int]) -> Iterator[str]:
    for end in ends:
        if match := _BRACKETED.match(text, end):
            yield re.sub("[・ 　]", "", match[1])


def _may_be_reading(word: str, reading: str, guess: str) -> bool:
    """Brackets also hold remarks, and the readings of longer names that end in this word."""
    kana = [
        re.escape(c) if is_hiragana(c) else ".{0,3}" if c.isascii() else ".{1,4}"
        for c in to_hiragana(word)[:12]
    ]
    fits = len(word) > 12 or re.fullmatch("".join(kana), reading)
    return bool(fits) and (
        word.isascii() or not is_hiragana(guess) or len(reading) <= len(guess) + 2
    )


def _examples(text: str, starts: Indices, ends: Indices) -> tuple[str, ...]:
    examples = []
    for at in sorted({len(starts) * n // _EXAMPLES for n in range(_EXAMPLES)}):
        start, end = int(starts[at]), int(ends[at])
        before = text[max(0, start - _CONTEXT_CHARS) : start].rpartition("\n")[2]
        after = text[end : end + _CONTEXT_CHARS].partition("\n")[0]
        examples.append(printable(f"{before}{text[start:end]}{after}".strip()))
    return tuple(dict.fromkeys(examples))


def discover_in(
    components: Components,
    batches: Iterable[list[str]],
    min_count: int,
    progress: Progress,
    workers: Workers = ONE_THREAD,
) -> list[NewWord]:
    _ = components.unknown  # refuse a model without one before the long part
    return _new_words(components, stream_of(components, batches, workers), min_count, progress)
