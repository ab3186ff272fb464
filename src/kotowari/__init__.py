"""Kotowari, a trainable statistical text analyser.

The names in `__all__` are the public interface. Modules that start with `_` are private.
"""

from kotowari._analyzer import Analyzer, load
from kotowari._doc.doc import Doc, Span, Token
from kotowari._errors import KotowariError

TYPE_CHECKING = False  # importing `typing` would be a large part of start-up
if TYPE_CHECKING:
    from kotowari._training import train
else:

    def __getattr__(name: str) -> object:
        # Training needs NumPy, which analysis must not wait for.
        if name == "train":
            from kotowari import _training

            return getattr(_training, name)
        raise AttributeError(f"module 'kotowari' has no attribute {name!r}")


__version__ = "0.1.0"
__all__ = ["Analyzer", "Doc", "KotowariError", "Span", "Token", "load", "train"]
