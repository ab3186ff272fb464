from collections.abc import Sequence

from kotowari._learn.examples import Examples
from kotowari._lexicon.lexicon import Lexicon

def add_decoder_examples(
    examples: Examples,
    lexicon: Lexicon,
    text: str,
    tokens: Sequence[tuple[int, int, int, int, Sequence[bool]]],
) -> None: ...
