"""Parsing words that something else has tagged."""

from collections.abc import Iterable

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag
from kotowari._lexicon.lexicon import Lexicon
from kotowari._parsers.parser import Parser, tagged_doc, with_trees
from kotowari._text.folding import fold


def _views(tag: Tag) -> list[object]:
    return [("fields", tag.fields), ("form", tag.form), ("group", tag.group), ("pos", tag.pos)]


class Retagger:
    """Gives each word the model's nearest tag, and its entry in the model's lexicon."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._tags = tags = lexicon.tags
        self._lexicon = lexicon
        self._ids = {view: at for at in reversed(range(len(tags))) for view in _views(tags[at])}

    def doc(self, text: str, words: Iterable[tuple[int, int, Tag]]) -> Doc:
        rows = []
        for start, end, given in words:
            tag = next((self._ids[view] for view in _views(given) if view in self._ids), 0)
            entries = self._lexicon.entries(fold(text[start:end]))
            entry = next((each for each in entries if self._lexicon.tag_of(each) == tag), None)
            rows.append((start, end, tag, entry))
        return tagged_doc(text, self._tags, rows)

    def parse(self, parser: Parser, doc: Doc) -> Doc:
        twin = self.doc(doc.text, ((token.start, token.end, token._tag) for token in doc))
        return with_trees(doc, parser.parse(with_trees(twin, doc)))
