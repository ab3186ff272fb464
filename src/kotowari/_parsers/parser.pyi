from collections.abc import Iterable, Sequence

from kotowari._doc.doc import Doc
from kotowari._doc.tags import Tag

class Parser:
    entity_labels: tuple[str, ...]
    def __init__(self, tags: Sequence[Tag], relations: Sequence[str]) -> None: ...
    def parse(self, doc: Doc, as_sentence: bool = False) -> Doc: ...
    def parse_all(
        self, docs: list[Doc], as_sentences: bool = False, keeps_tags: bool = False
    ) -> list[Doc]: ...

def tagged_doc(
    text: str, tags: Sequence[Tag], words: Iterable[tuple[int, int, int, int | None]]
) -> Doc: ...
def with_trees(doc: Doc, parsed: Doc) -> Doc: ...
