from collections.abc import Container

from kotowari._learn.choices import Choices
from kotowari._learn.learner import Rows

LANES: int
UNIT: int

def add_edge_choices(
    choices: Choices, rows: Rows, text: str, starts: Container[int]
) -> list[int]: ...
