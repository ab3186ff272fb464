"""Do the spellings that Sudachi counts as one word get one `normalized` form?

    python recipes/normalization_experiment.py CORPORA [--model ja] [--misses]

Sudachi's short units are counted in ja-raw. A group is two or more of the 20,000 commonest
spellings that have one normalised form. Each is analysed alone, and the forms of its tokens are
joined. The labels are model-labelled, and come from the dictionary that the forms are built from.
"""

import argparse
from collections import Counter, defaultdict
from itertools import islice
from pathlib import Path

from ja import raw_files
from ja_normalizer import LONGEST_LINE, sudachi

import kotowari
from kotowari._text.decoding import read_lines

WORDS = 20_000
THINNING = 20  # one line in so many is counted


def commonest_words(corpora: Path) -> list[tuple[str, str]]:
    """Dictionary forms as they are written, each with its commonest normalised form."""
    tokenizer = sudachi().tokenizer(mode="A")
    pairs = Counter(
        (word.dictionary_form(), word.normalized_form())
        for file in raw_files(corpora)
        for line in islice(read_lines(file), 0, None, THINNING)
        for word in tokenizer.tokenize(line[:LONGEST_LINE])
        if word.part_of_speech()[0] not in ("補助記号", "記号", "空白")
    )
    counts, forms = Counter[str](), dict[str, str]()
    for (spelling, form), count in pairs.most_common():
        counts[spelling] += count
        forms.setdefault(spelling, form)
    return [(spelling, forms[spelling]) for spelling, _ in counts.most_common(WORDS)]


def report(analyzer: kotowari.Analyzer, words: list[tuple[str, str]], shows_misses: bool) -> None:
    ours = {word: "".join(token.normalized for token in analyzer(word)) for word, _ in words}
    by_theirs, by_ours = defaultdict(list), defaultdict(set)
    for spelling, form in words:
        by_theirs[form].append(spelling)
        by_ours[ours[spelling]].add(form.lower())
    groups = [group for group in by_theirs.values() if len(group) > 1]
    missed = [group for group in groups if len({ours[spelling] for spelling in group}) > 1]
    for group in missed if shows_misses else ():
        print(*(f"{s}→{'|'.join(token.normalized for token in analyzer(s))}" for s in group))
    merged = sum(len(forms) > 1 for forms in by_ours.values())
    print(f"{1 - len(missed) / len(groups):.1%} of {len(groups):,} groups get one form")
    tokenizer = sudachi().tokenizer(mode="A")
    alone = [
        {"".join(word.normalized_form() for word in tokenizer.tokenize(s)) for s in group}
        for group in groups
    ]
    print(f"{sum(len(forms) == 1 for forms in alone) / len(groups):.1%} from Sudachi itself")
    print(f"{merged / len(by_ours):.1%} of {len(by_ours):,} forms join what Sudachi keeps apart")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("--model", default="ja")
    parser.add_argument("--misses", action="store_true", help="list the groups that are split")
    arguments = parser.parse_args()
    report(kotowari.load(arguments.model), commonest_words(arguments.corpora), arguments.misses)


if __name__ == "__main__":
    main()
