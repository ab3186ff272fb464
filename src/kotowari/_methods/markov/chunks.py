"""Cuts a sentence into the chunks that a Markov state may stand for."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from kotowari._doc.tags import Tag
from kotowari._formats.sentence import Phrase, Sentence

NOUNS, VERBS, REST = range(3)

_NOUN_TAGS = ("N", "PROPN", "PRON", "PRP", "名詞")
_VERB_TAGS = ("V", "AUX", "MD", "TO", "BE", "HV", "DO", "動詞")
_OTHER_TAGS = ("NUM", "NFP", "NIL")


class PhraseChunk(NamedTuple):
    kind: int  # NOUNS, VERBS or REST
    size: int  # in words


def kind_of(tag: Tag) -> int:
    """By how Penn, Brown, Universal and JUMAN tags are named."""
    name = tag.pos.upper()
    if name.startswith(_VERB_TAGS):
        return VERBS
    return NOUNS if name.startswith(_NOUN_TAGS) and not name.startswith(_OTHER_TAGS) else REST


def chunks_of(sentence: Sentence) -> list[PhraseChunk]:
    """The chunks from the left. Without a phrase tree, each word is one."""
    if sentence.tree is None:
        return [PhraseChunk(kind_of(word.tag), 1) for _, _, word in sentence.spans()]
    return list(_chunks(sentence.tree, sentence))


def _chunks(phrase: Phrase, sentence: Sentence) -> Iterator[PhraseChunk]:
    def is_verb(child: Phrase | int) -> bool:
        in_verb_phrase = phrase.label == "VP" and isinstance(child, int)
        return in_verb_phrase and kind_of(sentence.words[child].tag) == VERBS  # type: ignore[index]

    is_flat = all(isinstance(child, int) for child in phrase.children)
    if is_flat and phrase.label in ("NP", "ADJP", "ADVP"):
        yield PhraseChunk(NOUNS if phrase.label == "NP" else REST, len(phrase.children))
        return
    pending_verbs = 0  # verbs run on into an inner verb phrase, as in "will have gone"
    for are_verbs, run in groupby(phrase.children, is_verb):
        if are_verbs:
            pending_verbs = len(list(run))
            continue
        for child in run:
            if isinstance(child, int):
                inner = [PhraseChunk(REST, 1)]
                continues_verbs = False
            else:
                inner = list(_chunks(child, sentence))
                continues_verbs = (
                    pending_verbs > 0 and child.label == "VP" and inner[0].kind == VERBS
                )
            if continues_verbs:
                inner[0] = PhraseChunk(VERBS, pending_verbs + inner[0].size)
            elif pending_verbs:
                yield PhraseChunk(VERBS, pending_verbs)
            pending_verbs = 0
            yield from inner
    if pending_verbs:
        yield PhraseChunk(VERBS, pending_verbs)
