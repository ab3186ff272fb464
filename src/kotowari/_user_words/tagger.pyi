from collections.abc import Sequence

from kotowari._lattice.tagger import Tagger
from kotowari._lexicon.lexicon import Lexicon
from kotowari._user_words.entries import UserEntry

ANY_TAG: int
MAX_WORD_CHARS: int

class UserTagger(Tagger):
    def __init__(
        self,
        inner: Tagger,
        lexicon: Lexicon,
        entries: Sequence[UserEntry],
        noun_tags: Sequence[int],
    ) -> None: ...
