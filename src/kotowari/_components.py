"""The components of a model, with any user words on top."""

from __future__ import annotations

from kotowari._doc.tags import tags_from_json
from kotowari._errors import FileError, UsageError
from kotowari._lexicon.lexicon import Lexicon
from kotowari._registry import IMPORTED, METHODS, PARSERS, import_module, method_module, open_model
from kotowari._store.arrays import damaged
from kotowari._store.lazy import cached_property, once
from kotowari._store.model_file import MALFORMED, ModelFile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any, TypeVar

    from kotowari._convert.converter import Converter
    from kotowari._doc.doc import Reader, Token
    from kotowari._doc.tags import Tag
    from kotowari._lattice.tagger import Tagger
    from kotowari._morphology.morphologizer import Morphologizer
    from kotowari._parsers.parser import Parser
    from kotowari._parsers.retagging import Retagger
    from kotowari._store.arrays import Arrays
    from kotowari._unknown.model import UnknownModel
    from kotowari._user_words.entries import EntryMaker, UserEntry

    Component = TypeVar("Component")


def _shared(open_component: Callable[[Components], Component]) -> cached_property[Component]:
    """A component that user words do not change, so that copies with other words share it."""

    def get(self: Components) -> Component:
        if open_component not in self._opened:
            self._opened.setdefault(open_component, open_component(self))
        component: Component = self._opened[open_component]
        return component

    return cached_property(get)


class Components:
    """All but the tagger are opened on first use, and so cost nothing unused.

    It pickles as `reference` and `added`.
    """

    def __init__(self, file: ModelFile, reference: str) -> None:
        self.file = file
        self.reference = reference
        self.added: Sequence[UserEntry] = ()  # the user's words, beyond those in the model file
        self._opened: dict[object, Any] = {}
        self._checked(self._open)
        self.tagger = self._tagger_with_words()

    def with_entries(self, added: Sequence[UserEntry]) -> Components:
        """The same model, with these words in place of `self.added`."""
        other = Components.__new__(Components)
        vars(other).update(vars(self))
        vars(other).pop("converter_with_words", None)
        other.added = added
        other.tagger = other._tagger_with_words()
        return other

    def __reduce__(self) -> tuple[Any, ...]:
        return _reopened, (self.reference, self.added)

    def _checked(self, open_component: Callable[[], Component]) -> Component:
        try:
            return open_component()
        except MALFORMED:
            raise damaged(self.file.path, "bad description") from None

    def _open(self) -> None:
        about = self.file.description
        if about["method"] not in METHODS | IMPORTED:
            cause = f"its method {about['method']!r} is not known here; upgrade Kotowari"
            raise FileError(self.file.path, cause)
        self.method = str(about["method"])
        self.scheme = str(about["scheme"])
        self.spaced = bool(about["spaced"])
        self.tags = tags_from_json(about["tags"])
        self.settings: dict[str, Any] = dict(about["settings"])
        self._plain_tagger: Tagger = method_module(about["method"], "tagger").load_tagger(
            self.file.arrays, self.tags, self.settings, self.spaced
        )
        self._plain_tagger.hold(self.file)
        if "reader" in self.settings:
            self._plain_tagger.read_with(_reader_opener(self.file.arrays, self.tags))
        elif self.file.lender:
            self._plain_tagger.read_with(_borrowed_reader_opener(self.file.lender))
        # The tags of neighbours that make one token, as do|n't does.
        self.multiword_tags = frozenset(map(str, self.settings.get("multiword_tags", ())))
        if self.file.arrays.has("morphology"):
            from kotowari._doc.morph import predictors

            predictors[self.file] = _feats_predictor(self.file.arrays)

    @property
    def is_generative(self) -> bool:
        return bool(self.settings.get("generative"))

    @property
    def has_parser(self) -> bool:
        return "parser" in self.settings

    @property
    def has_converter(self) -> bool:
        return "converter" in self.settings

    @property
    def user_words(self) -> list[UserEntry]:
        return [*self.added, *self.stored_words("given")]

    def stored_words(self, name: str) -> list[UserEntry]:
        """The words that `adapt` has "learned", or was "given" in user dictionaries."""
        if "words" not in self.settings:
            return []
        from kotowari._user_words.entries import unpack_entries

        return unpack_entries(self.file.arrays.section(f"words.{name}"), len(self.tags))

    def _tagger_with_words(self) -> Tagger:
        """With the user's words on top, and under them any that the model has learned."""
        entries = self.user_words
        if learned := self.stored_words("learned"):
            taken = {entry.form for entry in entries}
            entries += [entry for entry in learned if entry.form not in taken]
        if not entries:
            return self._plain_tagger
        from kotowari._user_words.tagger import UserTagger

        tagger = UserTagger(self._plain_tagger, self.lexicon, entries, self.entry_maker.noun_tags())
        tagger.hold(self.file)  # where its Docs find the normaliser
        return tagger

    @_shared
    def lexicon(self) -> Lexicon:
        return Lexicon(self.file.arrays.section("lexicon"), self.tags)

    @_shared
    def entry_maker(self) -> EntryMaker:
        from kotowari._user_words.entries import EntryMaker

        return EntryMaker(self.lexicon)

    @_shared
    def retagger(self) -> Retagger:
        from kotowari._parsers.retagging import Retagger

        return Retagger(self.lexicon)

    @_shared
    def parser(self) -> Parser:
        if not self.has_parser:
            raise UsageError(
                f"{self.reference} has no parser; use the bundled ja or en, or run "
                "`kotowari train` with its default method on KNP or CoNLL-U trees"
            )
        settings = self.settings["parser"]
        module = self._checked(lambda: import_module(f"{PARSERS[settings['kind']]}.parser"))
        return self._checked(lambda: module.load_parser(self.file.arrays, self.tags, settings))  # type: ignore[no-any-return]

    @_shared
    def unknown(self) -> UnknownModel:
        if not self.file.arrays.has("unknown"):
            raise UsageError(
                f"{self.reference} has no model of unknown words; use the bundled ja or en, or "
                "a model from `kotowari train`"
            )
        from kotowari._unknown.model import UnknownModel

        return UnknownModel.unpack(self.file.arrays.section("unknown"), len(self.tags), self.spaced)

    @_shared
    def converter(self) -> Converter:
        if not self.has_converter:
            raise UsageError(
                f"{self.reference} has no language model; use the bundled ja, or a model "
                "from `kotowari train --method ngram`"
            )
        from kotowari._convert.converter import Converter

        converter = self._checked(
            lambda: Converter(self.file.arrays, self.settings["converter"], self.tags)
        )
        # A Candidate holds its converter, and so the file, as a Doc does through its decoder.
        vars(converter)["model_file"] = self.file
        return converter

    @cached_property
    def converter_with_words(self) -> Converter:
        plain = self.converter
        if not (entries := self.user_words):
            return plain
        guess = self._plain_tagger.guess_reading
        noun = next(iter(self.entry_maker.noun_tags()), 0)
        return plain.with_words(
            (reading or guess(form), form, noun if tag < 0 else tag)
            for form, tag, reading, *_ in entries
        )

    def log_probability(self, text: str) -> float:
        """Summed over all analyses if the model is generative, or else of the best one alone."""
        if self.is_generative:
            return self.tagger.total_score(text)
        return self.converter.log_probability(self.tagger.one(text))


def _reader_opener(arrays: Arrays, tags: Sequence[Tag]) -> Callable[[], Reader]:
    """Every Doc holds this, so it must not hold the components."""

    @once
    def open_reader() -> Reader:
        from kotowari._readings.reader import ListReader

        return ListReader(arrays.section("reader"), tags)

    return open_reader


def _borrowed_reader_opener(lender: ModelFile) -> Callable[[], Reader]:
    @once
    def open_reader() -> Reader:
        from kotowari._readings.reader import ListReader

        own = Components(lender, lender.path)
        return ListReader(lender.arrays.section("reader"), own.tags, own.tagger.analyze)

    return open_reader


def _feats_predictor(arrays: Arrays) -> Callable[[Token], str]:
    @once
    def open_morphologizer() -> Morphologizer:
        from kotowari._morphology.morphologizer import Morphologizer

        return Morphologizer(arrays.section("morphology"))

    return lambda token: open_morphologizer().feats(token)


def _reopened(reference: str, added: Sequence[UserEntry]) -> Components:
    components = Components(*open_model(reference))
    return components.with_entries(added) if added else components
