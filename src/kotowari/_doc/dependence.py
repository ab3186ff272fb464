"""When a token's furigana, romaji or normalised form depend on its neighbours."""

from typing import NamedTuple

from kotowari._doc.doc import Token
from kotowari._doc.furigana import may_share_reading
from kotowari._doc.normalizer import is_continuative, may_follow_noun
from kotowari._doc.romaji import LENGTHENS

# Kinds of token that change a neighbour.
_ANY = 1
_JOINS_SOUND = 2
_MAY_FOLLOW_NOUN = 4
_PREFIX = 8


class Dependence(NamedTuple):
    on_previous: int  # the kinds of token that matter there
    on_next: int  # likewise; the end of a Doc is of every kind
    kinds: int


def dependence_of(token: Token) -> Dependence:
    surface, shares = token.surface, may_share_reading(token)
    kinds = _ANY
    kinds |= _JOINS_SOUND if shares or surface.startswith(LENGTHENS) else 0
    kinds |= _MAY_FOLLOW_NOUN if may_follow_noun(token) else 0
    kinds |= _PREFIX if token.pos == "接頭辞" else 0
    on_previous, on_next = _ANY if shares else 0, _JOINS_SOUND
    if token.reading.endswith(("っ", "ッ")) or surface.endswith(("っ", "ッ", "ｯ")):
        on_next |= _ANY
    if is_continuative(token.tag):
        on_previous |= _PREFIX
        on_next |= _MAY_FOLLOW_NOUN
    return Dependence(on_previous, on_next, kinds)
