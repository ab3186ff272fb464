from collections.abc import Mapping
from typing import Any

from kotowari._doc.doc import FeatureDecoder
from kotowari._lattice.tagger import Tagger
from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import Arrays

class LatticeTagger(Tagger):
    def __init__(
        self,
        lexicon: Lexicon,
        decoder: FeatureDecoder,
        arrays: Arrays,
        settings: Mapping[str, Any],
        spaced: bool,
    ) -> None: ...
