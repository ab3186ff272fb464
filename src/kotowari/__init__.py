"""Kotowari, a trainable statistical text analyser.

The names in `__all__` are the public interface. Modules that start with `_` are private.

>>> import kotowari
>>> [(token.surface, token.pos) for token in kotowari.load("ja")("猫が鳴く")]
[('猫', '名詞'), ('が', '助詞'), ('鳴く', '動詞')]
"""

from kotowari._analyzer import Analyzer, load
from kotowari._doc.doc import Doc, Span, Token
from kotowari._errors import KotowariError

TYPE_CHECKING = False  # importing `typing` would be a large part of start-up
if TYPE_CHECKING:
    from kotowari._adapt.confidence import ConfidenceFilter
    from kotowari._adapt.discovery import NewWord
    from kotowari._convert.results import Candidate, Segment
    from kotowari._training import adapt, discover, train
else:
    # Analysis must not wait for what these import, such as NumPy.
    _LAZY = {
        "Candidate": "_convert.results",
        "ConfidenceFilter": "_adapt.confidence",
        "NewWord": "_adapt.discovery",
        "Segment": "_convert.results",
        "adapt": "_training",
        "discover": "_training",
        "train": "_training",
    }

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LAZY})  # so that help() and completion list them

    def __getattr__(name: str) -> object:
        if name in _LAZY:
            from importlib import import_module

            return getattr(import_module(f"kotowari.{_LAZY[name]}"), name)
        raise AttributeError(f"module 'kotowari' has no attribute {name!r}")


__version__ = "0.1.0"
__all__ = [
    "Analyzer",
    "Candidate",
    "ConfidenceFilter",
    "Doc",
    "KotowariError",
    "NewWord",
    "Segment",
    "Span",
    "Token",
    "adapt",
    "discover",
    "load",
    "train",
]
