"""An analysis as Universal Dependencies wants it: for CoNLL-U, and for spaCy."""

import re

from kotowari._doc.doc import Doc, Span
from kotowari._formats.conllu import conllu_tag
from kotowari._formats.sentence import Sentence, sentence_of
from kotowari._formats.universal_relations import universal_arcs
from kotowari._formats.universal_tags import tag_choices, universal_tags

_RELATION = re.compile(r"[a-z]+(:[a-z]+)?")


def universal_sentence(tokens: Doc | Span, scheme: str) -> Sentence:
    """One sentence whose tags are UPOS and XPOS. A word's `extras` are its items of MISC."""
    sentence = sentence_of(tokens)
    words = sentence.words
    if scheme == "conllu":
        return sentence
    tags = universal_tags(tag_choices(word, scheme) for word in words)
    if sentence.bunsetsu:
        arcs, kinds = universal_arcs(sentence, tags)
        firsts = {chunk.first_word for chunk in sentence.bunsetsu}
        for at, word in enumerate(words):
            word.head, word.relation = arcs[at]
            word.extras = (f"BunsetuBILabel={'B' if at in firsts else 'I'}",)
            word.extras += (f"KNP={kinds[at]}",) if at in kinds else ()
    for word, tag in zip(words, tags, strict=True):
        word.tag = conllu_tag((tag, word.tag.name or "_"))
        if word.relation and not _RELATION.fullmatch(word.relation):
            word.relation = "dep"
    return sentence


def tag_pair(before: str, after: str) -> str:
    return f"{before} {after}"
