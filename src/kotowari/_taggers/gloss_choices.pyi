from collections.abc import Sequence

from kotowari._learn.choices import Choices
from kotowari._learn.learner import Rows
from kotowari._lexicon.lexicon import Lexicon

def add_gloss_choices(
    choices: Choices,
    rows: Rows,
    lexicon: Lexicon,
    text: str,
    tokens: Sequence[tuple[int, int, int, int, Sequence[bool]]],
) -> None: ...
