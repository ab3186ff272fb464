"""Values that are made on first use. To import `functools` for these would slow start-up."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from functools import cached_property as cached_property
    from typing import TypeVar

    Value = TypeVar("Value")
else:

    class cached_property:
        def __init__(self, make):
            self._make = make

        def __set_name__(self, owner, name):
            self._name = name

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            return vars(instance).setdefault(self._name, self._make(instance))


def once(make: Callable[[], Value]) -> Callable[[], Value]:
    """Threads that ask at the same time may each make one, but all get the first."""
    made: list[Value] = []

    def get() -> Value:
        if not made:
            made.append(make())
        return made[0]

    return get
