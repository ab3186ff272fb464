"""The parts of a model. All but the tagger are opened on first use, and so cost nothing unused."""

from __future__ import annotations

from functools import cached_property

from kotowari._doc.tags import tags_from_json
from kotowari._errors import FileError, UsageError
from kotowari._lexicon.lexicon import Lexicon
from kotowari._store.arrays import damaged
from kotowari._store.model_file import MALFORMED, ModelFile
from kotowari._taggers.registry import IMPORTED, METHODS, PARSERS, import_module, method_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any, TypeVar

    from kotowari._convert.converter import Converter
    from kotowari._lattice.tagger import Tagger
    from kotowari._parsers.parser import Parser
    from kotowari._parsers.retagging import Retagger
    from kotowari._taggers.user_entries import Entry, EntryMaker
    from kotowari._unknown.model import UnknownModel

    Part = TypeVar("Part")


class Components:
    def __init__(self, file: ModelFile, reference: str) -> None:
        self.file, self.reference = file, reference
        self._checked(self._open)

    def _checked(self, open_part: Callable[[], Part]) -> Part:
        try:
            return open_part()
        except MALFORMED:
            raise damaged(self.file.path, "bad description") from None

    def _open(self) -> None:
        about = self.file.description
        if about["method"] not in METHODS | IMPORTED:
            cause = f"its method {about['method']!r} is not known here; upgrade Kotowari"
            raise FileError(self.file.path, cause)
        self.scheme, self.spaced = str(about["scheme"]), bool(about["spaced"])
        self.tags = tags_from_json(about["tags"])
        self.settings: dict[str, Any] = dict(about["settings"])
        self.plain_tagger: Tagger = method_module(about["method"], "tagger").load_tagger(
            self.file.arrays, self.tags, self.settings, self.spaced
        )

    def stored_words(self, name: str) -> list[Entry]:
        """The words that `adapt` has "learned", or was "given" in user dictionaries."""
        if "words" not in self.settings:
            return []
        from kotowari._taggers.user_entries import unpack_entries

        return unpack_entries(self.file.arrays.section(f"words.{name}"), len(self.tags))

    def tagger(self, entries: Sequence[Entry]) -> Tagger:
        """With these words on top, and under them any that the model has learned."""
        if learned := self.stored_words("learned"):
            taken = {entry[0] for entry in entries}
            entries = [*entries, *(entry for entry in learned if entry[0] not in taken)]
        if not entries:
            return self.plain_tagger
        from kotowari._taggers.user_tagger import UserTagger

        return UserTagger(self.plain_tagger, self.lexicon, entries, self.entry_maker.noun_tags())

    @cached_property
    def lexicon(self) -> Lexicon:
        return Lexicon(self.file.arrays.section("lexicon"), self.tags)

    @cached_property
    def entry_maker(self) -> EntryMaker:
        from kotowari._taggers.user_entries import EntryMaker

        return EntryMaker(self.lexicon)

    @cached_property
    def retagger(self) -> Retagger:
        from kotowari._parsers.retagging import Retagger

        return Retagger(self.lexicon)

    @cached_property
    def parser(self) -> Parser:
        if "parser" not in self.settings:
            raise UsageError(
                f"{self.reference} has no parser; use the bundled ja or en, or run "
                "`kotowari train` with its default method on KNP or CoNLL-U trees"
            )
        settings = self.settings["parser"]
        module = self._checked(lambda: import_module(f"{PARSERS[settings['kind']]}.parser"))
        return self._checked(lambda: module.load_parser(self.file.arrays, self.tags, settings))  # type: ignore[no-any-return]

    @cached_property
    def unknown(self) -> UnknownModel:
        if not self.file.arrays.has("unknown"):
            raise UsageError(
                f"{self.reference} has no model of unknown words; use the bundled ja or en, or "
                "a model from `kotowari train`"
            )
        from kotowari._unknown.model import UnknownModel

        return UnknownModel.unpack(self.file.arrays.section("unknown"), len(self.tags), self.spaced)

    @cached_property
    def converter(self) -> Converter:
        if "converter" not in self.settings:
            raise UsageError(
                f"{self.reference} has no language model; use the bundled ja, or a model "
                "from `kotowari train --method ngram`"
            )
        from kotowari._convert.converter import Converter

        return self._checked(
            lambda: Converter(self.file.arrays, self.settings["converter"], self.tags)
        )

    def converter_with(self, entries: Sequence[Entry]) -> Converter:
        plain, guess = self.converter, self.plain_tagger.guess_reading
        if not entries:
            return plain
        noun = [*self.entry_maker.noun_tags(), 0][0]
        return plain.with_words(
            (reading or guess(form), form, noun if tag < 0 else tag)
            for form, tag, reading, _ in entries
        )
