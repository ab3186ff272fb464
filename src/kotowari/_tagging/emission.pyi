from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import Arrays

class EmissionModel:
    def __init__(self, lexicon: Lexicon, arrays: Arrays, symbols: int) -> None: ...
