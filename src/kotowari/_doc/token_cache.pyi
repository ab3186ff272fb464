from collections.abc import Callable
from typing import TypeVar

from kotowari._doc.doc import Doc, Span, Token

_Value = TypeVar("_Value")

class TokenCache:
    def __init__(self, dependence_of: Callable[[Token], tuple[bool, int, int]]) -> None: ...
    def read(self, docs: list[Doc]) -> None: ...
    def map(self, function: Callable[[Token], _Value], tokens: Doc | Span) -> list[_Value]: ...
