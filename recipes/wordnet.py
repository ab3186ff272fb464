"""Turn WordNet into a dictionary for `--dict`, with inflections and Penn tags.

apt-get install wordnet-base
python recipes/wordnet.py wordnet.csv [--universal]
"""

import argparse
import csv
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

FOLDER = Path("/usr/share/wordnet")
UNIVERSAL = {"noun": "NOUN", "verb": "VERB", "adj": "ADJ", "adv": "ADV"}
MAX_COMPARABLE_SYLLABLES = 2


def with_ending(word: str, ending: str) -> str:
    if ending != "ing" and re.search("[^aeiou]y$", word):
        return word[:-1] + ("ies" if ending == "s" else "i" + ending)
    if ending == "s":
        return word + ("es" if re.search("(s|x|z|ch|sh)$", word) else "s")
    if ending == "ing" and word.endswith(("ee", "ye", "oe")):
        return word + ending
    return word.removesuffix("e") + ending


def forms(kind: str, lemma: str, irregular: list[str]) -> Iterator[tuple[str, str]]:
    """Each form with its tag. WordNet lists irregular forms, but not which form each is."""

    def pick(ending: str, *shapes: str) -> list[str]:
        return [form for form in irregular if form.endswith(shapes)] or [with_ending(lemma, ending)]

    if kind == "noun":
        yield lemma, "NN"
        yield from ((form, "NNS") for form in irregular or [with_ending(lemma, "s")])
    elif kind == "verb":
        if lemma in ("be", "have"):  # too irregular for these rules, and in every corpus
            return
        past = [form for form in irregular if not form.endswith(("ing", "es"))]
        if not past and f"{lemma}{lemma[-1]}ing" in irregular:  # put, putting, put
            past = [lemma]
        yield from ((lemma, tag) for tag in ("VB", "VBP"))
        yield from ((form, "VBZ") for form in pick("s", "es"))
        yield from ((form, "VBG") for form in pick("ing", "ing"))
        yield from ((f, tag) for f in past or [with_ending(lemma, "ed")] for tag in ("VBD", "VBN"))
    else:
        plain = "JJ" if kind == "adj" else "RB"
        yield lemma, plain
        syllables = len(re.findall("[aeiouy]+", lemma.removesuffix("e")))
        is_short = syllables + (not lemma.endswith("y")) <= MAX_COMPARABLE_SYLLABLES
        if irregular or (kind == "adj" and is_short):
            yield from ((form, plain + "R") for form in pick("er", "er", "se"))
            yield from ((form, plain + "S") for form in pick("est", "st"))


def write_dictionary(path: Path, *, universal: bool = False, folder: Path = FOLDER) -> None:
    """With `universal`, rows have UPOS before the Penn tag, as a CoNLL-U corpus needs."""
    with path.open("w", encoding="utf-8", newline="") as stream:
        rows = csv.writer(stream)
        for kind, upos in UNIVERSAL.items():
            irregular = defaultdict(list)
            for form, *lemmas in map(str.split, (folder / f"{kind}.exc").read_text().splitlines()):
                for lemma in lemmas:
                    irregular[lemma].append(form)
            # The data files keep capitals, which tell names from common words.
            lines = (folder / f"data.{kind}").read_text().splitlines()
            synsets = (line.split() for line in lines if not line.startswith(" "))
            words = {w.partition("(")[0] for s in synsets for w in s[4 : 4 + 2 * int(s[3], 16) : 2]}
            for lemma in sorted(word for word in words if re.fullmatch("[A-Za-z][A-Za-z-]+", word)):
                if lemma.islower():
                    found = [(*pair, upos) for pair in forms(kind, lemma, irregular[lemma])]
                else:
                    found = [(lemma, "NNP", "PROPN") if kind == "noun" else (lemma, "JJ", "ADJ")]
                for form, tag, coarse in found:
                    rows.writerow([form, 0, 0, 0, *[coarse] * universal, tag, lemma])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--universal", action="store_true", help="for CoNLL-U corpora")
    parser.add_argument("--wordnet", type=Path, default=FOLDER)
    arguments = parser.parse_args()
    write_dictionary(arguments.output, universal=arguments.universal, folder=arguments.wordnet)
