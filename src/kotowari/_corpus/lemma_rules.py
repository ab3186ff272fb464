"""Learns the LemmaRules that give an unknown word its lemma."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from kotowari._corpus.vocabulary import Entry
from kotowari._lexicon.lexicon_builder import common_prefix_length
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed
from kotowari._store.strings import pack_strings
from kotowari._tagging.lemma_rules import lowered, rule_key

_LONGEST_ENDING = 6
_UNCHANGED = "\0\0"  # the rule that neither lowers, cuts nor adds


def train_lemma_rules(entries: Iterable[Entry]) -> Buffers:
    """An ending gets a rule only if it beats the one that a shorter ending would give."""
    votes = _lemma_votes(entries)
    rule_ids: dict[str, int] = {}
    chosen: dict[str, str] = {}
    for key in sorted(votes, key=lambda key: (len(key), key)):
        shorter_keys = (key[:size] for size in range(len(key) - 1, 0, -1))
        inherited = next((chosen[each] for each in shorter_keys if each in chosen), _UNCHANGED)
        rule, count = votes[key].most_common(1)[0]
        margin = 1 if len(key) > 2 else 0  # one word is no evidence for an ending of two letters
        if count > votes[key][inherited] + margin:
            chosen[key] = rule
            rule_ids.setdefault(rule, len(rule_ids) + 1)
    return {
        **prefixed("endings", pack_trie({key: rule_ids[rule] for key, rule in chosen.items()})),
        **prefixed("rules", pack_strings(rule_ids)),
    }


def _lemma_votes(entries: Iterable[Entry]) -> dict[str, Counter[str]]:
    """For each tag and ending, as the start of a `rule_key`, how many entries follow each rule."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for entry in entries:
        word = entry.spelling
        lemma, _ = entry.lemma_readings[0]
        lowers = word != lowered(word) and lemma == lowered(lemma)
        kept = common_prefix_length(lowered(word) if lowers else word, lemma)
        cut = len(word) - kept
        if not kept or cut > _LONGEST_ENDING:
            continue
        rule = chr(lowers) + chr(cut) + lemma[kept:]
        key = rule_key(entry.tag, word)
        # A rule that cuts more than the ending shows cannot be trusted with it.
        for size in range(cut, min(_LONGEST_ENDING, len(word) - 1) + 1):
            votes[key[: size + 1]][rule] += 1
    return votes
