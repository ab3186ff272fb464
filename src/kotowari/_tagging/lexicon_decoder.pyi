from kotowari._doc.doc import FeatureDecoder
from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import Arrays

class LexiconDecoder(FeatureDecoder):
    def __init__(self, lexicon: Lexicon, arrays: Arrays) -> None: ...
    def guess_reading(self, text: str) -> str: ...
