"""Parsing words that something else has tagged."""

from collections.abc import Iterable

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._lexicon.lexicon import Lexicon
from kotowari._parsers.parser import Parser, tagged_doc, with_trees
from kotowari._text.folding import fold


def _match_keys(tag: Tag) -> list[object]:
    """What two tags may have in common, from the most to the least."""
    return [("fields", tag.fields), ("form", tag.form), ("group", tag.group), ("pos", tag.pos)]


class Retagger:
    """Gives each word the model's nearest tag, and its entry in the model's lexicon."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._tags = tags = lexicon.tags
        self._lexicon = lexicon
        # Backwards, so that the first tag with a key is the one that keeps it.
        self._ids = {key: at for at in reversed(range(len(tags))) for key in _match_keys(tags[at])}

    def doc(self, text: str, words: Iterable[tuple[int, int, Tag]]) -> Doc:
        """A Doc in the model's tags, from each word's start, end and given tag."""
        tokens = []
        for start, end, given in words:
            tag = next((self._ids[key] for key in _match_keys(given) if key in self._ids), 0)
            entries = self._lexicon.entries(fold(text[start:end]))
            entry = next((each for each in entries if self._lexicon.tag_of(each) == tag), None)
            tokens.append((start, end, tag, entry))
        return tagged_doc(text, self._tags, tokens)

    def parse(self, parser: Parser, doc: Doc) -> Doc:
        """A copy of `doc` with trees. It keeps its own tags."""
        retagged = self.doc(doc.text, ((token.start, token.end, token._tag) for token in doc))
        [parsed] = parser.parse_all([with_trees(retagged, doc)], keeps_tags=True)
        return with_trees(doc, parsed)
