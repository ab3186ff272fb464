from collections.abc import Mapping
from typing import Any

from kotowari._doc.doc import Glossary
from kotowari._lattice.tagger import Tagger
from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import Arrays

class FastTagger(Tagger):
    def __init__(
        self, lexicon: Lexicon, glossary: Glossary, arrays: Arrays, settings: Mapping[str, Any]
    ) -> None: ...
