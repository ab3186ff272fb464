from collections.abc import Callable, Iterable

from kotowari._doc.doc import Doc, Token
from kotowari._doc.token_cache import TokenMap

def utf8(text: str) -> bytes: ...

class TokenLines:
    def __init__(
        self,
        line_of: Callable[[Token], str],
        ending: str,
        separator: str = "",
        gap_of: Callable[[str], str] | None = None,
        keeps_margins: bool = False,
    ) -> None: ...
    def write(self, docs: Iterable[Doc], each: TokenMap) -> bytes: ...
