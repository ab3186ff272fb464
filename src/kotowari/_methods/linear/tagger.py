"""Opens whichever of the three linear taggers a model has."""

from __future__ import annotations

from kotowari._lexicon.lexicon import Lexicon
from kotowari._tagging.lexicon_decoder import LexiconDecoder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from typing import Any

    from kotowari._doc.tags import Tag
    from kotowari._lattice.tagger import Tagger
    from kotowari._store.arrays import Arrays


def load_tagger(
    arrays: Arrays, tags: Sequence[Tag], settings: Mapping[str, Any], spaced: bool
) -> Tagger:
    if settings.get("units") == "words":
        from kotowari._methods.linear.spaced.tagger import SpacedTagger

        return SpacedTagger(arrays, tags, settings, spaced)
    lexicon = Lexicon(arrays.section("lexicon"), tags)
    decoder = LexiconDecoder(lexicon, arrays.section("glossary"))
    if settings.get("units") == "edges":
        from kotowari._methods.linear.pointwise.tagger import PointwiseTagger

        return PointwiseTagger(lexicon, decoder, arrays, settings)
    from kotowari._methods.linear.lattice.tagger import LatticeTagger

    return LatticeTagger(lexicon, decoder, arrays.section("linear"), settings, spaced)
