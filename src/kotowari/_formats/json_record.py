"""An analysis as one line of JSON, for the command and for the API."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from kotowari._doc.doc import Doc, Span, Token
from kotowari._doc.romaji import text_romaji, token_romaji
from kotowari._doc.token_map import TokenMap, uncached
from kotowari._formats.json_text import json_text
from kotowari._text.romanization import RomajiStyle


def _members(fields: Mapping[str, object]) -> str:
    """Without the braces."""
    return json_text(fields)[1:-1]


@cache
def _token_members(style: RomajiStyle) -> Callable[[Token], tuple[str, str]]:
    """What gives a token's members before its offsets, and those after."""

    def members(token: Token) -> tuple[str, str]:
        after = {
            "pos": token.pos,
            "tag": token.tag,
            "lemma": token.lemma,
            "normalized": token.normalized,
            "reading": token.reading,
            "is_unknown": token.is_unknown,
            "furigana": token.furigana,
            "pronunciation": token.pronunciation,
            "romaji": token_romaji(token._doc._joined[token.index], style),
        }
        return f'"surface": {json_text(token.surface)}', _members(after)

    return members


def _has_tag(token: Token) -> bool:
    return bool(token.tag)


def json_record(
    tokens: Doc | Span,
    style: RomajiStyle,
    each: TokenMap = uncached,
    more: Mapping[str, object] | None = None,
) -> str:
    offset = tokens.start if isinstance(tokens, Span) else 0
    is_parsed = len(tokens) and tokens[0].relation is not None
    rows = [
        f'{{{before}, "start": {t.start - offset}, "end": {t.end - offset}, {after}{arc}}}'
        for t, (before, after), arc in zip(
            tokens,
            each(_token_members(style), tokens),
            _arcs(tokens) if is_parsed else [""] * len(tokens),
            strict=True,
        )
    ]
    fields: dict[str, object] = {"romaji": text_romaji(tokens._joined, style, each)}
    if is_parsed:
        fields |= _span_fields(tokens, offset)
    if not all(each(_has_tag, tokens)):
        fields["accepted"] = False
    rest = _members({**fields, **(more or {})})
    return f'{{"text": {json_text(tokens.text)}, "tokens": [{", ".join(rows)}], {rest}}}\n'


def _arcs(tokens: Doc | Span) -> list[str]:
    """A head is an index into the same list, or null for the root."""
    first = tokens[0].index
    heads = (token.head.index - first if token.head else "null" for token in tokens)
    return [
        f', "head": {head}, "relation": {json_text(token.relation)}'
        for token, head in zip(tokens, heads, strict=True)
    ]


def _span_fields(tokens: Doc | Span, offset: int) -> dict[str, Any]:
    def extent(span: Span) -> dict[str, object]:
        return {"text": span.text, "start": span.start - offset, "end": span.end - offset}

    fields = {}
    if numbers := {span: at for at, span in enumerate(tokens.bunsetsu)}:
        fields["bunsetsu"] = [
            {**extent(span), "head": span.head and numbers[span.head], "relation": span.relation}
            for span in numbers
        ]
    if tokens._has_entities:
        fields["entities"] = [{**extent(span), "label": span.label} for span in tokens.entities]
    return fields
