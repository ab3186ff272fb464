"""`load` and `Analyzer`."""

from __future__ import annotations

import os
from _weakref import ref

from kotowari._doc.doc import Doc
from kotowari._doc.tags import tags_from_json
from kotowari._errors import FileError, UsageError
from kotowari._store.arrays import damaged
from kotowari._store.model_file import MALFORMED, ModelFile
from kotowari._taggers.registry import METHODS, PARSERS, import_module, method_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Mapping
    from typing import Any

    from kotowari._convert.converter import Candidate, Converter
    from kotowari._doc.tags import Tag
    from kotowari._lattice.tagger import Tagger
    from kotowari._parsers.parser import Parser
    from kotowari._parsers.retagging import Retagger

MAX_NBEST = 10_000
MAX_THREADS = 256
_BUNDLED_FOLDER = os.path.join(os.path.dirname(__file__), "_models")
_SUFFIX = ".kotowari"

# A mapping holds a file descriptor, so every load of one file shares one analyser.
_loaded: dict[tuple[object, ...], ref[Analyzer]] = {}


def load(model: str | os.PathLike[str] = "ja") -> Analyzer:
    """Open a bundled model by its name, or a model file by its path."""
    name = model if isinstance(model, str) and model in bundled_models() else None
    path = os.path.join(_BUNDLED_FOLDER, name + _SUFFIX) if name else os.fspath(model)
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
        analyzer = Analyzer._open(ModelFile(path, trusted=bool(name)), reference)
        _loaded[key] = ref(analyzer, lambda _, forget=_loaded.pop: forget(key, None))  # type: ignore[misc]
    return analyzer


def bundled_models() -> list[str]:
    files = os.listdir(_BUNDLED_FOLDER) if os.path.isdir(_BUNDLED_FOLDER) else []
    return sorted(file.removesuffix(_SUFFIX) for file in files if file.endswith(_SUFFIX))


def _check_count(n: int) -> None:
    if not 0 <= n <= MAX_NBEST:
        raise UsageError(f"n must be from 0 to {MAX_NBEST:,}, not {n}")


class Analyzer:
    """A loaded model. It never changes, so threads may share it."""

    __module__ = "kotowari"
    _file: ModelFile
    _reference: str
    _scheme: str
    _tags: tuple[Tag, ...]
    _tagger: Tagger
    _opened_converter: Converter | None = None
    _opened_parser: Parser | None = None
    _opened_retagger: Retagger | None = None

    def __init__(self) -> None:
        raise TypeError("get an Analyzer from kotowari.load()")

    @classmethod
    def _open(cls, file: ModelFile, reference: str) -> Analyzer:
        self = cls.__new__(cls)
        self._file, self._reference = file, reference
        about = file.description
        try:
            if about["method"] not in METHODS:
                cause = f"its method {about['method']!r} is not known here; upgrade Kotowari"
                raise FileError(file.path, cause)
            self._scheme = str(about["scheme"])
            self._tags = tags_from_json(about["tags"])
            self._tagger = method_module(about["method"], "tagger").load_tagger(
                file.arrays, self._tags, about["settings"], about["spaced"]
            )
        except MALFORMED:
            raise damaged(file.path, "bad description") from None
        return self

    def __call__(self, text: str) -> Doc:
        """The best analysis of `text`."""
        return self._tagger.analyze((text,))[0]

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
            return [self._parser().parse(doc, as_sentences) for doc in docs] if parses else docs

        if threads == 1:
            return (work((text,))[0] for text in texts)
        from kotowari._text.batches import map_batches

        return map_batches(work, texts, threads)

    def parse(self, text: str | Iterable[str] | Doc) -> Doc:
        """An analysis with a dependency tree for each sentence.

        A list of words is one sentence. A Doc, from any analyser, keeps its words and tags.
        """
        parser = self._opened_parser or self._parser()
        if isinstance(text, str):
            return parser.parse(self._tagger.analyze((text,))[0])
        if isinstance(text, Doc):
            return self._retagger().parse(parser, text)
        return parser.parse(self.tag(text), True)

    @property
    def _has_parser(self) -> bool:
        return "parser" in self._file.description["settings"]

    def _parser(self) -> Parser:
        if self._opened_parser is None:
            if not self._has_parser:
                raise UsageError(
                    f"{self._reference} has no parser; use the bundled ja or en, or run "
                    "`kotowari train` with its default method on KNP or CoNLL-U trees"
                )
            try:
                settings = self._file.description["settings"]["parser"]
                load_parser = import_module(f"{PARSERS[settings['kind']]}.parser").load_parser
                arrays = self._file.arrays
                self._opened_parser = load_parser(arrays, self._tags, settings)
            except MALFORMED:
                raise damaged(self._file.path, "bad description") from None
        return self._opened_parser

    def _retagger(self) -> Retagger:
        if self._opened_retagger is None:
            from kotowari._parsers.retagging import Retagger

            self._opened_retagger = Retagger(self._file.arrays, self._tags)
        return self._opened_retagger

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
        return self._converter().convert(text, n, edges, fixed or {})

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
        return self._converter().log_probability(self(text))

    @property
    def _has_converter(self) -> bool:
        return "converter" in self._file.description["settings"]

    @property
    def _is_generative(self) -> bool:
        return bool(self._file.description["settings"].get("generative"))

    def _converter(self) -> Converter:
        """Opened on first use, so that a program that only analyses never touches its tables."""
        if self._opened_converter is None:
            if not self._has_converter:
                raise UsageError(
                    f"{self._reference} has no language model; use the bundled ja, or a model "
                    "from `kotowari train --method ngram`"
                )
            from kotowari._convert.converter import Converter

            try:
                settings = self._file.description["settings"]["converter"]
                self._opened_converter = Converter(self._file.arrays, settings, self._tags)
            except MALFORMED:
                raise damaged(self._file.path, "bad description") from None
        return self._opened_converter

    def __reduce__(self) -> tuple[Any, ...]:
        return load, (self._reference,)

    def __repr__(self) -> str:
        return f"kotowari.load({self._reference!r})"


load.__module__ = "kotowari"  # so that pickles name only what is public
