"""A spaCy tokenizer, registered by entry point as `kotowari.Tokenizer.v1`."""

import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from kotowari._analyzer import Analyzer, _with_entries, components_of, load
from kotowari._doc.doc import Doc, Token
from kotowari._errors import needs_extra
from kotowari._formats.sentence import Word
from kotowari._formats.universal import universal_sentence
from kotowari._integrations.noun_chunks import noun_chunks
from kotowari._text.kana import to_katakana

with needs_extra("spacy"):
    import spacy.tokens
    from spacy.parts_of_speech import IDS  # type: ignore[import-not-found]

_FEATURE_SEPARATORS = re.compile(r"[=|,]")
_EXTENSIONS = ("furigana", "pronunciation", "romaji")

# On import, so that a process that only receives Docs has them too. Another package's are kept.
for _name in _EXTENSIONS:
    if not spacy.tokens.Token.has_extension(_name):
        spacy.tokens.Token.set_extension(_name, default=None)


def create_tokenizer(
    model: str = "ja", user_dict: list[str] | None = None, parse: bool = False
) -> Callable[[Any], "Tokenizer"]:
    return lambda nlp: Tokenizer(nlp.vocab, model, user_dict or [], parse)


class Tokenizer:
    """User dictionaries are read on first use, and their words are saved with the pipeline."""

    def __init__(self, vocab: Any, model: str, user_dict: list[str], parse: bool) -> None:
        self.vocab = vocab
        if parse:  # on the vocabulary, where a copy of a Doc finds it too
            vocab.get_noun_chunks = noun_chunks
        self._model = model
        self._user_dict = user_dict
        self._parse = parse
        self._opened: Analyzer | None = None

    @property
    def _analyzer(self) -> Analyzer:
        self._opened = self._opened or load(self._model, user_dict=self._user_dict)
        return self._opened

    def __call__(self, text: str) -> Any:
        return self._converted(self._analyzer.parse(text) if self._parse else self._analyzer(text))

    def _converted(self, doc: Doc) -> Any:
        rows = list(_with_blanks(doc))
        places = [at for at, (*_, token) in enumerate(rows) if token]  # by token
        scheme = components_of(self._analyzer).scheme
        words: list[Word] = []
        # A blank hangs on the word before it, or else on the first.
        heads = [max(at - 1, *places[:1], 0) for at in range(len(rows))]
        starts = [at == 0 for at in range(len(rows))]
        for sentence in doc.sentences:
            first = len(words)
            words += universal_sentence(sentence, scheme).words
            starts[places[first] if first else 0] = True
            for index, word in enumerate(words[first:], first):
                is_root = word.head is None or word.head < 0
                heads[places[index]] = places[index if is_root else first + (word.head or 0)]
        columns: dict[str, Any] = {
            "words": [word for word, _, _ in rows],
            "spaces": [has_space for _, has_space, _ in rows],
            "tags": [t.tag if t else "_SP" for *_, t in rows],
            "pos": [_pos(words[t.index]) if t else "SPACE" for *_, t in rows],
            "lemmas": [t.lemma if t else word for word, _, t in rows],
            "morphs": [self._morph(t) if t else "" for *_, t in rows],
        }
        if self._parse and places:
            columns["heads"] = heads
            columns["deps"] = [_dep(words[t.index]) if t else "dep" for *_, t in rows]
        else:
            columns["sent_starts"] = starts
        made = spacy.tokens.Doc(self.vocab, **columns)
        if doc._has_entities:
            made.ents = [
                spacy.tokens.Span(made, places[e[0].index], places[e[-1].index] + 1, e.label or "")
                for e in doc.entities
            ]
        for token, at in zip(doc, places, strict=True):
            made[at].norm_ = token.normalized
            for name in _EXTENSIONS:
                made[at]._.set(name, getattr(token, name))
        return made

    def _morph(self, token: Token) -> str:
        morph = token.morph
        if not components_of(self._analyzer).spaced:
            morph["Reading"] = _FEATURE_SEPARATORS.sub("_", to_katakana(token.reading))
        return "|".join(f"{name}={value}" for name, value in morph.items() if value)

    def pipe(self, texts: Any, batch_size: int = 1000) -> Iterator[Any]:
        return map(self._converted, self._analyzer.pipe(texts, parse=self._parse))

    def to_bytes(self, **_: Any) -> bytes:
        return json.dumps({"words": components_of(self._analyzer).added}).encode()

    def from_bytes(self, data: bytes, **_: Any) -> "Tokenizer":
        words = json.loads(data)["words"]
        self._opened = _with_entries(self._model, words) if words else load(self._model)
        return self

    def to_disk(self, path: str | Path, **_: Any) -> None:
        Path(path).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, **_: Any) -> "Tokenizer":
        return self.from_bytes(Path(path).read_bytes())


def _pos(word: Word) -> str:
    return word.tag.fields[0] if word.tag.fields[0] in IDS else "X"


def _dep(word: Word) -> str | None:
    return "ROOT" if word.head == -1 else word.relation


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
