from kotowari._doc.doc import Glossary
from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import Arrays

class LexiconGlossary(Glossary):
    def __init__(self, lexicon: Lexicon, arrays: Arrays) -> None: ...
    def guess(self, text: str) -> str: ...
