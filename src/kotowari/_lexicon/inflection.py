"""Inflects a new word by analogy with the lexicon's own, so no conjugation table is needed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import common_prefix_length
from kotowari._text.kana import is_hiragana

_SAMPLES = 12_000
_LONGEST_ENDING = 3


class EndingRule(NamedTuple):
    removed: str  # from the end of the lemma
    added: str

    def apply(self, lemma: str) -> str:
        return lemma.removesuffix(self.removed) + self.added


class _InflectedForm(NamedTuple):
    form: str
    lemma: str
    tag: int


def _ending_keys(lemma: str) -> list[str]:
    """From the longest down. Kanji and katakana say nothing of how a word inflects."""
    shown = "".join(c if c.isascii() or is_hiragana(c) else "*" for c in lemma[-_LONGEST_ENDING:])
    return [shown.lower()[at:] for at in range(len(shown) + 1)]


def _commonest(tags: Counter[int]) -> int:
    return max(tags, key=tags.__getitem__)


class Inflector:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._families: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for number, tag in enumerate(lexicon.tags):
            self._families[tag.fields[:-1] or ("", *tag.fields)].append(number)
        self._bases = cache(self._learn_bases)
        self._rules = cache(self._learn_rules)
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
                return word, _commonest(votes[key])
        if not votes:
            return None
        ending, count = endings.most_common(1)[0]
        if is_hiragana(ending) and 2 * count > endings.total():
            return self.lemma_of(word + ending, tags)
        return word, _commonest(votes[""])

    def paradigm(self, lemma: str, tag: int) -> list[tuple[int, EndingRule]]:
        """Each tag of the family, with the rule that makes its form."""
        return self._paradigm(_ending_keys(lemma)[0], self.family(tag))

    def _samples(self, tags: Sequence[int]) -> list[_InflectedForm]:
        samples = []
        for form, entry in self._lexicon.samples(tags, _SAMPLES):
            lemma, _ = self._lexicon.lemma_readings_of(entry, form)[0]
            samples.append(_InflectedForm(form, lemma, self._lexicon.tag_of(entry)))
        return samples

    def _learn_bases(self, tags: tuple[int, ...]) -> tuple[dict[str, Counter[int]], Counter[str]]:
        """Of words in their base form: the tags by ending, and the counts of last letters."""
        samples = self._samples(tags)
        totals = Counter(sample.tag for sample in samples)
        unchanged = Counter(tag for form, lemma, tag in samples if form == lemma)
        votes: dict[str, Counter[int]] = defaultdict(Counter)
        endings = Counter[str]()
        for form, lemma, tag in samples:
            if form == lemma and 2 * unchanged[tag] >= totals[tag]:
                endings[lemma[-1]] += 1
                for key in _ending_keys(lemma):
                    votes[key][tag] += 1
        return dict(votes), endings

    def _learn_rules(self, family: tuple[int, ...]) -> dict[tuple[int, str], Counter[EndingRule]]:
        rules: dict[tuple[int, str], Counter[EndingRule]] = defaultdict(Counter)
        for form, lemma, tag in self._samples(family):
            kept = common_prefix_length(form, lemma)
            if not kept:
                continue
            rule = EndingRule(removed=lemma[kept:], added=form[kept:])
            for key in _ending_keys(lemma):
                if key.endswith(rule.removed):
                    rules[tag, key][rule] += 1
        return dict(rules)

    def _pick_rules(self, ending: str, family: tuple[int, ...]) -> list[tuple[int, EndingRule]]:
        rules = self._rules(family)
        picked = []
        for tag in family:
            found = (rules.get((tag, ending[at:])) for at in range(len(ending) + 1))
            best = [votes.most_common(1)[0] for votes in found if votes]
            # One example may be an irregular word.
            if trusted := [rule for rule, count in best if count > 1] or [r for r, _ in best[-1:]]:
                picked.append((tag, trusted[0]))
        return picked
