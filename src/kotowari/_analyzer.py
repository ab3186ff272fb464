"""`load` and `Analyzer`."""

from __future__ import annotations

import os
from _weakref import ref
from functools import cached_property

from kotowari._components import Components
from kotowari._doc.doc import Doc
from kotowari._errors import FileError, UsageError
from kotowari._store.model_file import ModelFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping, Sequence
    from typing import Any

    from kotowari._convert.converter import Candidate, Converter
    from kotowari._doc.tags import Tag
    from kotowari._lattice.tagger import Tagger
    from kotowari._taggers.user_entries import Entry

    StrPath = str | os.PathLike[str]

MAX_NBEST = 10_000
MAX_THREADS = 256
_BUNDLED_FOLDER = os.path.join(os.path.dirname(__file__), "_models")
_SUFFIX = ".kotowari"
_FAST = {"ja-fast": "ja"}  # the same file, searched without its lattice

# A mapping holds a file descriptor, so every load of one file shares one analyser.
_loaded: dict[tuple[object, ...], ref[Analyzer]] = {}


def load(
    model: StrPath = "ja",
    *,
    user_dict: StrPath | Iterable[StrPath] = (),
    encoding: str | None = None,
) -> Analyzer:
    """Open a bundled model by its name, or a model file by its path.

    `user_dict` names files of the user's own words, and `encoding` is theirs.
    """
    if user_dict:
        from pathlib import Path

        paths = [user_dict] if isinstance(user_dict, str | os.PathLike) else user_dict
        return load(model).with_words(map(Path, paths), encoding=encoding)
    name = model if isinstance(model, str) and model in bundled_models() else None
    path = (
        os.path.join(_BUNDLED_FOLDER, _FAST.get(name, name) + _SUFFIX) if name else os.fspath(model)
    )
    try:
        status = os.stat(path)
    except FileNotFoundError:
        bundled = ", ".join(bundled_models()) or "none"
        raise FileError(path, f"no such model file, nor a bundled model ({bundled})") from None
    except OSError as error:
        raise FileError(path, error) from None
    reference = name or os.path.abspath(path)
    key = (reference, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    known = _loaded.get(key)
    analyzer = known() if known else None
    if analyzer is None:
        # Bundled files were checked as the package was built, like the kernels beside them.
        file = ModelFile(path, trusted=bool(name))
        if name in _FAST:
            file.description["settings"]["units"] = "edges"
        analyzer = Analyzer._of(Components(file, reference))
        _loaded[key] = ref(analyzer, lambda _, forget=_loaded.pop: forget(key, None))  # type: ignore[misc]
    return analyzer


def bundled_models() -> list[str]:
    files = os.listdir(_BUNDLED_FOLDER) if os.path.isdir(_BUNDLED_FOLDER) else []
    names = [file.removesuffix(_SUFFIX) for file in files if file.endswith(_SUFFIX)]
    return sorted(names + [fast for fast, base in _FAST.items() if base in names])


def _check_count(n: int) -> None:
    if not 0 <= n <= MAX_NBEST:
        raise UsageError(f"n must be from 0 to {MAX_NBEST:,}, not {n}")


class Analyzer:
    """A loaded model. It never changes, so threads may share it."""

    __module__ = "kotowari"
    _parts: Components
    _added: Sequence[Entry]  # the user's words, beyond those in the model file
    _file: ModelFile
    _scheme: str
    _tags: tuple[Tag, ...]
    _tagger: Tagger

    def __init__(self) -> None:
        raise TypeError("get an Analyzer from kotowari.load()")

    @classmethod
    def _of(cls, parts: Components, added: Sequence[Entry] = ()) -> Analyzer:
        self = cls.__new__(cls)
        self._parts, self._added = parts, added
        self._file, self._scheme, self._tags = parts.file, parts.scheme, parts.tags
        self._tagger = parts.tagger(self._user_words)
        return self

    @property
    def _user_words(self) -> list[Entry]:
        return [*self._added, *self._parts.stored_words("given")]

    def with_words(
        self, words: Iterable[object] | os.PathLike[str], *, encoding: str | None = None
    ) -> Analyzer:
        """A new analyser that also knows these words. This one does not change.

        Each is a word; a tuple of word, tag, reading and lemma, of which the first is enough; a
        NewWord; or the `pathlib.Path` of a user dictionary.
        """
        if isinstance(words, str):
            raise UsageError("with_words() takes a list of words, or of paths made with Path")
        sources = [words] if isinstance(words, os.PathLike) else words
        from kotowari._taggers.job import collector_paused

        with collector_paused():
            entries = self._parts.entry_maker.from_sources(sources, encoding)
            return self._of(self._parts, [*entries, *self._added])

    def __call__(self, text: str) -> Doc:
        """The best analysis of `text`."""
        return self._tagger.one(text)

    def split(self, text: str) -> list[str]:
        """The words of `text`, and nothing else: the quickest way."""
        return self._tagger.split(text)

    def tag(self, words: Iterable[str]) -> Doc:
        """Tag words that are already split. The Doc's text joins them with spaces."""
        if isinstance(words, str):
            raise UsageError("tag() takes a list of words; call the analyser itself on a text")
        return self._tagger.tag(list(words), 1)[0]

    def nbest(self, text: str, n: int) -> list[Doc]:
        """Up to `n` different analyses, the highest `score` first."""
        _check_count(n)
        return self._tagger.nbest(text, n)

    def pipe(self, texts: Iterable[str], threads: int = 1) -> Iterator[Doc]:
        """Analyse `texts` in order, reading only a bounded way ahead."""
        if isinstance(texts, str):
            raise UsageError("pipe() takes several texts; call the analyser itself on one")
        if not 1 <= threads <= MAX_THREADS:
            raise UsageError(f"threads must be from 1 to {MAX_THREADS}, not {threads}")
        return self._analyze(texts, threads)

    def _analyze(
        self,
        texts: Iterable[str],
        threads: int = 1,
        as_sentences: bool = False,
        parses: bool = False,
    ) -> Iterator[Doc]:
        def work(batch: Iterable[str]) -> list[Doc]:
            docs = self._tagger.analyze(batch, as_sentences)
            return [self._parts.parser.parse(doc, as_sentences) for doc in docs] if parses else docs

        if threads == 1:
            return (work((text,))[0] for text in texts)
        from kotowari._text.batches import Workers, batched

        return (doc for docs in Workers(threads).map(work, batched(texts)) for doc in docs)

    def parse(self, text: str | Iterable[str] | Doc) -> Doc:
        """An analysis with a dependency tree for each sentence.

        A list of words is one sentence. A Doc, from any analyser, keeps its words and tags.
        """
        parser = self._parts.parser
        if isinstance(text, str):
            return parser.parse(self._tagger.one(text))
        if isinstance(text, Doc):
            return self._parts.retagger.parse(parser, text)
        return parser.parse(self.tag(text), True)

    def retag(
        self,
        texts: Iterable[str | Doc],
        *,
        unlabeled: Iterable[str | Doc] = (),
        decoder: str = "gibbs",
        seed: int = 0,
    ) -> list[Doc]:
        """Analyses in which each unknown word is tagged from all its occurrences in `texts`.

        `unlabeled` texts only supply more occurrences. `decoder` is "gibbs" or "annealing".
        """
        from kotowari._unknown.retagging import retagged

        if isinstance(texts, str) or isinstance(unlabeled, str):
            raise UsageError("retag() takes several texts; put one in a list")
        docs = list(map(self._own_doc, texts))
        return retagged(self._parts.unknown, docs, map(self._own_doc, unlabeled), decoder, seed)

    def _own_doc(self, text: str | Doc) -> Doc:
        if isinstance(text, str):
            return self(text)
        return text if text._has_tags(self._tags) else self(text.text)

    def convert(
        self,
        text: str,
        n: int = 1,
        *,
        romaji: bool = False,
        edges: Iterable[int] = (),
        fixed: Mapping[tuple[int, int], str | None] | None = None,
    ) -> list[Candidate]:
        """Up to `n` different ways to write typed kana, the best first.

        A segment ends at each offset in `edges`. `fixed` maps a span to the text chosen for it, or
        to None to make it one segment and leave its text open. Offsets count kana, not romaji.
        """
        _check_count(n)
        if romaji:
            from kotowari._convert.romaji import romaji_to_kana

            text = romaji_to_kana(text)
        return self._converter.convert(text, n, edges, fixed or {})

    def rescore(self, candidates: Iterable[Candidate], weight: float = 0.3) -> list[Candidate]:
        """Conversion candidates of any analyser, ranked again with this model's `score`.

        Each new score is the old one plus `weight` times this model's for the text.
        """
        scored = (
            each._with_score(each.score + weight * self.score(each.text)) for each in candidates
        )
        return sorted(scored, key=lambda each: -each.score)

    def score(self, text: str) -> float:
        """The natural logarithm of the probability of a sentence.

        A generative model sums over all analyses. Any other asks its converter's language model
        about the best analysis alone, which gives a lower bound.
        """
        if self._is_generative:
            return self._tagger.total_score(text)
        return self._parts.converter.log_probability(self(text))

    @property
    def _is_generative(self) -> bool:
        return bool(self._parts.settings.get("generative"))

    @cached_property
    def _converter(self) -> Converter:
        return self._parts.converter_with(self._user_words)

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = (self._parts.reference,)
        return (_with_entries, (*arguments, self._added)) if self._added else (load, arguments)

    def __repr__(self) -> str:
        words = f".with_words(<{len(self._added):,} forms>)" if self._added else ""
        return f"kotowari.load({self._parts.reference!r}){words}"


def _with_entries(reference: str, entries: Sequence[Entry]) -> Analyzer:
    return Analyzer._of(load(reference)._parts, entries)


load.__module__ = "kotowari"  # so that pickles name only what is public
