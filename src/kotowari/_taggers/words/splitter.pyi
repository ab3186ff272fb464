from collections.abc import Container

from kotowari._learn.choices import Choices
from kotowari._learn.learner import Rows
from kotowari._lexicon.lexicon import Lexicon

class SplitterLessons:
    def __init__(self, choices: Choices, rows: Rows, lexicon: Lexicon, spaced: bool) -> None: ...
    def find_split_runs(self, text: str, starts: Container[int]) -> list[int]: ...
    def add(self, text: str, starts: Container[int], sentence_starts: Container[int]) -> None: ...
