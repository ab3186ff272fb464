"""When a token's furigana, romaji or normalised form depend on its neighbours."""

from typing import NamedTuple

from kotowari._doc.doc import Token
from kotowari._doc.furigana import may_share_reading
from kotowari._doc.normalizer import is_continuative, may_follow_noun
from kotowari._doc.romaji import LENGTHENS

# Kinds of token that change the one before.
_JOINS_SOUND = 1
_MAY_FOLLOW_NOUN = 2


class Dependence(NamedTuple):
    always: bool
    on_next: int  # the kinds of next token that matter; the end of a Doc is of every kind
    kinds: int


def dependence_of(token: Token) -> Dependence:
    shares = may_share_reading(token)
    joins = shares or token.surface.startswith(LENGTHENS)
    is_cut_short = token.reading.endswith(("っ", "ッ")) or token.surface.endswith(("っ", "ッ", "ｯ"))
    return Dependence(
        always=shares or is_cut_short,
        on_next=_JOINS_SOUND | _MAY_FOLLOW_NOUN * is_continuative(token.tag),
        kinds=_JOINS_SOUND * joins | _MAY_FOLLOW_NOUN * may_follow_noun(token),
    )
