"""Inflects a new word by analogy with the lexicon's own, so no conjugation table is needed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import shared_start
from kotowari._text.kana import is_hiragana

_SAMPLES = 12_000
_LONGEST_ENDING = 3

Rule = tuple[str, str]  # the ending of the lemma, and what takes its place


def _ending_keys(lemma: str) -> list[str]:
    """From the longest down. Kanji and katakana say nothing of how a word inflects."""
    shown = "".join(c if c.isascii() or is_hiragana(c) else "*" for c in lemma[-_LONGEST_ENDING:])
    return [shown.lower()[at:] for at in range(len(shown) + 1)]


class Inflector:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._families: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for number, tag in enumerate(lexicon.tags):
            self._families[tag.fields[:-1] or ("", *tag.fields)].append(number)
        self._bases, self._rules = cache(self._learn_bases), cache(self._learn_rules)
        self._paradigm = cache(self._pick_rules)

    def family(self, tag: int) -> tuple[int, ...]:
        """The tags that differ from this one only in their last field."""
        fields = self._lexicon.tags[tag].fields
        return tuple(self._families[fields[:-1] or ("", *fields)])

    def lemma_of(self, word: str, tags: tuple[int, ...]) -> tuple[str, int] | None:
        """The word as a lemma, and which of `tags` it has: 静か becomes 静かだ."""
        votes, endings = self._bases(tags)
        for key in _ending_keys(word)[:-1]:
            if key in votes:
                return word, votes[key].most_common(1)[0][0]
        if not votes:
            return None
        ending, count = endings.most_common(1)[0]
        if is_hiragana(ending) and 2 * count > endings.total():
            return self.lemma_of(word + ending, tags)
        return word, votes[""].most_common(1)[0][0]

    def paradigm(self, lemma: str, tag: int) -> list[tuple[int, Rule]]:
        return self._paradigm(_ending_keys(lemma)[0], self.family(tag))

    def _samples(self, tags: Sequence[int]) -> list[tuple[str, str, int]]:
        lexicon = self._lexicon
        return [
            (form, lexicon.glosses_of(entry, form)[0][0], lexicon.tag_of(entry))
            for form, entry in lexicon.samples(tags, _SAMPLES)
        ]

    def _learn_bases(self, tags: tuple[int, ...]) -> tuple[dict[str, Counter[int]], Counter[str]]:
        samples = self._samples(tags)
        totals = Counter(tag for *_, tag in samples)
        unchanged = Counter(tag for form, lemma, tag in samples if form == lemma)
        votes: dict[str, Counter[int]] = defaultdict(Counter)
        endings = Counter[str]()
        for form, lemma, tag in samples:
            if form == lemma and 2 * unchanged[tag] > totals[tag]:
                endings[lemma[-1]] += 1
                for key in _ending_keys(lemma):
                    votes[key][tag] += 1
        return dict(votes), endings

    def _learn_rules(self, family: tuple[int, ...]) -> dict[tuple[int, str], Counter[Rule]]:
        rules: dict[tuple[int, str], Counter[Rule]] = defaultdict(Counter)
        for form, lemma, tag in self._samples(family):
            kept = shared_start(form, lemma)
            for key in _ending_keys(lemma) if kept else ():
                if key.endswith(lemma[kept:]):
                    rules[tag, key][lemma[kept:], form[kept:]] += 1
        return dict(rules)

    def _pick_rules(self, ending: str, family: tuple[int, ...]) -> list[tuple[int, Rule]]:
        rules, picked = self._rules(family), []
        for tag in family:
            found = (rules.get((tag, ending[at:])) for at in range(len(ending) + 1))
            best = [votes.most_common(1)[0] for votes in found if votes]
            # One example may be an irregular word.
            if trusted := [rule for rule, count in best if count > 1] or [r for r, _ in best[-1:]]:
                picked.append((tag, trusted[0]))
        return picked
