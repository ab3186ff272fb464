"""Base noun phrases from UD relations. spaCy's own iterators expect other labels."""

from collections.abc import Iterator
from typing import Any

_NOUNS = frozenset(("NOUN", "PROPN", "PRON"))
# These join a word to the phrase of its head.
_BEFORE = ("det", "amod", "compound", "nummod", "nmod:poss", "nmod:desc")
_AFTER = ("flat", "fixed", "goeswith")


def noun_chunks(doclike: Any) -> Iterator[tuple[int, int, int]]:
    """A noun with its determiners, adjectives and names, but no adposition or clause."""
    doc = doclike.doc
    if len(doc) and not doc.has_annotation("DEP"):
        raise ValueError('noun_chunks needs trees: give the tokenizer "parse": True')
    if not len(doclike):
        return
    label = doc.vocab.strings.add("NP")
    first, stop = doclike[0].i, doclike[-1].i + 1
    chunks = []
    # From the right, so that a noun takes in those that modify it.
    for word in reversed(list(doclike)):
        if word.i < stop and word.pos_ in _NOUNS and not _is_inside(word):
            start, end = _extent(word)
            if first <= start and end <= stop:
                chunks.append((start, end, label))
                stop = start
    yield from reversed(chunks)


def _is_inside(word: Any) -> bool:
    relations = _BEFORE if word.i < word.head.i else _AFTER
    return word.head.pos_ in _NOUNS and bool(word.dep_.startswith(relations))


def _extent(noun: Any) -> tuple[int, int]:
    start = min((w.left_edge.i for w in noun.lefts if _is_inside(w)), default=noun.i)
    names = [w.i for w in noun.rights if _is_inside(w)]
    return start, max(names, default=noun.i) + 1
