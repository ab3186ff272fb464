from collections.abc import Collection

from kotowari._doc.doc import Doc, Span
from kotowari._doc.token_cache import TokenMap

def conllu_record(
    tokens: Doc | Span, scheme: str, multiword_tags: Collection[str], each: TokenMap
) -> bytes: ...
