from collections.abc import Container

from kotowari._learn.examples import Examples
from kotowari._learn.learner import FeatureIndex
from kotowari._lexicon.lexicon import Lexicon

class SplitterExamples(Examples):
    def __init__(self, index: FeatureIndex, lexicon: Lexicon, spaced: bool) -> None: ...
    def find_split_runs(self, text: str, word_starts: Container[int]) -> list[int]: ...
    def add(
        self, text: str, word_starts: Container[int], sentence_starts: Container[int]
    ) -> None: ...
