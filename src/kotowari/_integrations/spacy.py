"""A spaCy tokenizer, registered by entry point as `kotowari.Tokenizer.v1`."""

import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from kotowari._analyzer import Analyzer, load
from kotowari._doc.doc import Doc, Token
from kotowari._errors import needs_extra
from kotowari._formats.conllu import universal_pos
from kotowari._text.kana import to_katakana

with needs_extra("spacy"):
    import spacy.tokens
    from spacy.parts_of_speech import IDS  # type: ignore[import-not-found]

_FEATURE_MARKS = re.compile(r"[=|,]")


def create_tokenizer(
    model: str = "ja", user_dict: list[str] | None = None, parse: bool = False
) -> Callable[[Any], "Tokenizer"]:
    return lambda nlp: Tokenizer(nlp.vocab, model, user_dict or [], parse)


class Tokenizer:
    """User dictionaries are read on first use, and their words are saved with the pipeline."""

    def __init__(self, vocab: Any, model: str, user_dict: list[str], parse: bool) -> None:
        self.vocab, self._model, self._user_dict, self._parse = vocab, model, user_dict, parse
        self._opened: Analyzer | None = None

    @property
    def _analyzer(self) -> Analyzer:
        self._opened = self._opened or load(self._model, user_dict=self._user_dict)
        return self._opened

    def __call__(self, text: str) -> Any:
        doc = self._analyzer.parse(text) if self._parse else self._analyzer(text)
        rows = list(_with_blanks(doc))
        columns: dict[str, Any] = {
            "words": [word for word, _, _ in rows],
            "spaces": [has_space for _, has_space, _ in rows],
            "tags": [token.tag if token else "_SP" for *_, token in rows],
            "pos": [self._pos(token) if token else "SPACE" for *_, token in rows],
            "lemmas": [token.lemma if token else word for word, _, token in rows],
        }
        if not self._analyzer._parts.spaced:
            readings = (to_katakana(token.reading) if token else "" for *_, token in rows)
            columns["morphs"] = [r and f"Reading={_FEATURE_MARKS.sub('_', r)}" for r in readings]
        places = {token: at for at, (*_, token) in enumerate(rows) if token}
        if self._parse and places:
            # A blank hangs on the word before it, or else on the first.
            first = min(places.values())
            columns["heads"] = [
                places[t.head or t] if t else max(at - 1, first) for at, (*_, t) in enumerate(rows)
            ]
            columns["deps"] = [(t.relation if t.head else "ROOT") if t else "dep" for *_, t in rows]
        return spacy.tokens.Doc(self.vocab, **columns)

    def _pos(self, token: Token) -> str:
        found = universal_pos(token._tag, self._analyzer._scheme)
        return found if found in IDS else "X"

    def pipe(self, texts: Any, batch_size: int = 1000) -> Iterator[Any]:
        return map(self, texts)

    def to_bytes(self, **_: Any) -> bytes:
        return json.dumps({"words": self._analyzer._added}).encode()

    def from_bytes(self, data: bytes, **_: Any) -> "Tokenizer":
        words = [tuple(entry) for entry in json.loads(data)["words"]]
        self._opened = Analyzer._of(load(self._model)._parts, words) if words else load(self._model)
        return self

    def to_disk(self, path: str | Path, **_: Any) -> None:
        Path(path).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, **_: Any) -> "Tokenizer":
        return self.from_bytes(Path(path).read_bytes())


def _with_blanks(doc: Doc) -> Iterator[tuple[str, bool, Token | None]]:
    """spaCy keeps one space after a word as a flag, and any other white space as a token."""
    at = 0
    for index, token in enumerate(doc):
        if token.start > at:
            yield doc.text[at : token.start], False, None
        following = doc[index + 1].start if index + 1 < len(doc) else len(doc.text)
        has_space = token.end < following and doc.text[token.end] == " "
        yield token.surface, has_space, token
        at = token.end + has_space
    if at < len(doc.text):
        yield doc.text[at:], False, None
