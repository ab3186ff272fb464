from collections.abc import Mapping

from kotowari._doc.doc import Doc, Span
from kotowari._doc.token_cache import TokenMap
from kotowari._text.romanization import RomajiStyle

def json_record(
    tokens: Doc | Span, style: RomajiStyle, each: TokenMap, more: Mapping[str, object] | None = None
) -> bytes: ...
