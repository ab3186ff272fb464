from collections.abc import Callable, Iterable

from kotowari._doc.doc import Doc, Token

class TokenLines:
    def __init__(
        self, line_of: Callable[[Token], str], ending: str, keeps_spaces: bool = False
    ) -> None: ...
    def write(self, docs: Iterable[Doc]) -> bytes: ...
