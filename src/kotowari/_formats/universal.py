"""An analysis as Universal Dependencies wants it: for CoNLL-U, and for spaCy."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from unicodedata import is_normalized, normalize

from kotowari._doc.doc import Doc, Span, Token
from kotowari._doc.token_map import TokenMap, uncached
from kotowari._formats.conllu import conllu_tag
from kotowari._formats.iob2 import iob2_labels
from kotowari._formats.sentence import Sentence, Word, sentence_of
from kotowari._formats.universal_relations import universal_arcs
from kotowari._formats.universal_tags import TagChoices, tag_choices, universal_tags

_RELATION = re.compile(r"[a-z]+(:[a-z]+)?")
_SPACE_ESCAPES = {" ": "\\s", "\t": "\\t", "\r": "\\r", "\n": "\\n"}
_NO_SPACE = "SpaceAfter=No"
_NO_ARC = "_\t_"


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


class _Cells(NamedTuple):
    """What a token's row has wherever it stands."""

    form: str
    lemma: str
    xpos: str
    upos: TagChoices


@cache
def _cells_of(scheme: str) -> Callable[[Token], _Cells]:
    def cells(token: Token) -> _Cells:
        word = Word(token.surface, token._tag, token.lemma)
        xpos = word.tag.fields[1] if scheme == "conllu" else word.tag.name
        return _Cells(
            form=_cell(token.surface),
            lemma=_cell(token.lemma),
            xpos=_cell(xpos).replace(" ", "_"),
            upos=tag_choices(word, scheme),
        )

    return cells


def universal_conllu(
    tokens: Doc | Span, scheme: str, multiword_tags: Collection[str], each: TokenMap = uncached
) -> str:
    """One sentence, without its `sent_id`. The format wants NFC, and no runs of white space."""
    forms, lemmas, xpos, choices = zip(*each(_cells_of(scheme), tokens), strict=True)
    spacings = _spacings(tokens, forms)
    text = "".join(
        [form if s == _NO_SPACE else f"{form} " for form, s in zip(forms, spacings, strict=True)]
    )
    if tokens[0].relation is None:
        upos, arcs, notes = universal_tags(choices), [_NO_ARC] * len(forms), [""] * len(forms)
    else:
        upos, arcs, notes = _parsed_columns(universal_sentence(tokens, scheme))
    feats = [t._feats or "_" for t in tokens] if scheme == "conllu" else "_" * len(forms)
    ranges = [""] * len(forms)  # the line of a multiword token stands before its first word
    for first, stop in _multiword_tokens(forms, upos, spacings, multiword_tags):
        cells = f"{first + 1}-{stop}", "".join(forms[first:stop]), *"_" * 7
        ranges[first] = "\t".join([*cells, spacings[stop - 1] or "_"]) + "\n"
        spacings[first:stop] = [""] * (stop - first)
    columns = zip(ranges, forms, lemmas, upos, xpos, feats, arcs, notes, spacings, strict=True)
    rows = [
        f"{above}{number}\t{form}\t{lemma}\t{pos}\t{tag}\t{features}\t{arc}\t_\t"
        f"{f'{note}|{spacing}' if note and spacing else note or spacing or '_'}\n"
        for number, (above, form, lemma, pos, tag, features, arc, note, spacing) in enumerate(
            columns, 1
        )
    ]
    return f"# text = {text.rstrip(' ')}\n{''.join(rows)}\n"


def _parsed_columns(sentence: Sentence) -> tuple[list[str], list[str], list[str]]:
    """UPOS; HEAD with DEPREL; and MISC but for the spacing."""
    words = sentence.words
    entities = [(f"NE={label}",) if label != "O" else () for label in iob2_labels(sentence)]
    return (
        [word.tag.fields[0] for word in words],
        [f"{(word.head or 0) + 1}\t{word.relation}" for word in words],
        ["|".join(word.extras + entity) for word, entity in zip(words, entities, strict=True)],
    )


def _cell(text: str) -> str:
    """The validator takes U+FFFD for a broken file."""
    return " ".join(normalize("NFC", text).replace("\ufffd", "?").split()) or "_"


def _spacings(tokens: Doc | Span, forms: tuple[str, ...]) -> list[str]:
    """By word, the item of MISC for what follows it; empty for one space."""
    text = tokens[0]._doc.text
    spacings = [
        _NO_SPACE if before.end == after.start else _spacing(text[before.end : after.start])
        for before, after in pairwise(tokens)
    ]
    if not is_normalized("NFC", "".join(forms)):
        for at, pair in enumerate(pairwise(forms)):
            if spacings[at] == _NO_SPACE and not is_normalized("NFC", "".join(pair)):
                spacings[at] = ""  # or the two would compose in the text
    return [*spacings, ""]


def _spacing(gap: str) -> str:
    escaped = "".join(_SPACE_ESCAPES.get(space, f"\\u{ord(space):04X}") for space in gap)
    return "" if gap == " " else f"SpacesAfter={escaped}"


def _multiword_tokens(
    forms: tuple[str, ...], upos: list[str], spacings: list[str], tag_pairs: Collection[str]
) -> Iterator[tuple[int, int]]:
    """The first word of each, and the word after its last."""
    first = 0
    for stop in range(1, len(forms) + 1) if tag_pairs else ():
        goes_on = (
            spacings[stop - 1] == _NO_SPACE
            and " " not in forms[stop - 1] + forms[stop]
            and tag_pair(upos[stop - 1], upos[stop]) in tag_pairs
        )
        if not goes_on:
            if stop - first > 1:
                yield first, stop
            first = stop
