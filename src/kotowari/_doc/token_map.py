"""How a writer applies a function to each token: plainly, or through a TokenCache."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from kotowari._doc.doc import Doc, Span, Token

Value = TypeVar("Value")


class TokenMap(Protocol):
    def __call__(self, function: Callable[[Token], Value], tokens: Doc | Span) -> list[Value]: ...


def uncached(function: Callable[[Token], Value], tokens: Doc | Span) -> list[Value]:
    return [*map(function, tokens)]
