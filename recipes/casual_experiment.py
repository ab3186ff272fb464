"""Measure `ja` on chat and reviews: python recipes/casual_experiment.py CORPORA

The 2,000 sentences are kept out of training. Wherever Sudachi and UniDic agree on a verb or an
adjective, we should have one that starts there, and whose lemma Sudachi normalises to the same
form. So the labels are model-labelled. Needs the `recipes` extra.
"""

import argparse
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from everyday.peers import PeerWord, agreed_words, casual_lines, sudachi

import kotowari

# JUMAN calls the いる of している and the ない of 高くない suffixes.
KINDS = {"動詞": {"動詞", "動詞性接尾辞"}, "形容詞": {"形容詞", "形容詞性述語接尾辞"}}


@cache
def normal_forms(lemma: str) -> set[str]:
    """All that Sudachi's dictionary has for a spelling: いく is 行く, and もてる is 持つ."""
    return {word.normalized_form() for word in _dictionary().lookup(lemma)}


@cache
def _dictionary():
    import sudachipy

    return sudachipy.Dictionary(dict="core")


def matches(peer: PeerWord, token: kotowari.Token) -> bool:
    is_kind = not KINDS[peer.pos].isdisjoint(token.tag.split("-")[:2])
    return token.start == peer.start and is_kind and peer.normalized in normal_forms(token.lemma)


def is_by_standard(token: kotowari.Token) -> bool:
    """Whether Sudachi takes this listed word for several, as it does そういう and ございます."""
    if token.pos in ("判定詞", "助動詞"):
        return "デアル列" in token.tag
    lemma = token.lemma.removesuffix("だ") if token.pos == "形容詞" else token.lemma
    return not token.is_unknown and len(sudachi().tokenize(lemma)) > 1


def misses(
    analyse: Callable[[str], kotowari.Doc], lines: Iterable[str]
) -> tuple[int, list[tuple[str, kotowari.Token]]]:
    """How many words the peers agree on, and each that we lack with our token in its place."""
    total, missed = 0, []
    for line in lines:
        doc = analyse(line)
        for peer in agreed_words(line):
            if peer.pos in KINDS:
                total += 1
                token = next(token for token in doc if token.end > peer.start)
                if not matches(peer, token):
                    missed.append((line[peer.start : peer.end], token))
    return total, missed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("-m", "--model", default="ja")
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    parser.add_argument("--errors", action="store_true")
    arguments = parser.parse_args()
    lines = casual_lines(arguments.corpora, arguments.split)
    total, missed = misses(kotowari.load(arguments.model), lines)
    for word, token in missed if arguments.errors else ():
        print(word, token.surface, token.lemma, token.tag, sep="\t")
    print(f"{len(missed):,} of {total:,} verbs and adjectives are missed")
    errors = sum(not is_by_standard(token) for _, token in missed)
    print(f"{errors:,} without those that lie in a longer word of the JUMAN standard")


if __name__ == "__main__":
    main()
