"""How long jobs report to whoever started them."""

import warnings
from collections.abc import Iterable, Iterator
from typing import TypeVar

Step = TypeVar("Step")


class Progress:
    """Shows nothing but warnings. The command line has a subclass that draws bars."""

    def begin(self, stage: str) -> None:
        """Start a stage of unknown length."""

    def track(self, items: Iterable[Step], stage: str) -> Iterator[Step]:
        """Pass `items` through, as the steps of one stage."""
        return iter(items)

    def note(self, message: str) -> None:
        """Report a figure on the way, such as a score on the dev corpus."""

    def warn(self, message: str) -> None:
        warnings.warn(message, stacklevel=2)
