from collections.abc import Callable
from typing import TypeVar

from kotowari._doc.doc import Doc, Span, Token

_Value = TypeVar("_Value")

class TokenMap:
    def __call__(self, function: Callable[[Token], _Value], tokens: Doc | Span) -> list[_Value]: ...

UNCACHED: TokenMap

class TokenCache(TokenMap):
    def __init__(self, dependence_of: Callable[[Token], tuple[int, int, int]] | None = None): ...
    def apply(self, write: Callable[[TokenMap], _Value], docs: list[Doc]) -> _Value: ...
