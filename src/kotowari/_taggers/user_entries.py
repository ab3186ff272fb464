"""Turns users' words into entries with a model's own tags, one for each inflected form."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cache
from os import PathLike

from kotowari._errors import FileError, UsageError
from kotowari._formats import word_classes
from kotowari._formats.user_dictionary import UserWord, read_user_dictionary
from kotowari._formats.word_classes import class_of, dictionary_form
from kotowari._lexicon.inflection import Inflector
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import shared_start
from kotowari._store.arrays import Arrays, Buffers
from kotowari._store.strings import Strings, pack_strings
from kotowari._taggers.user_tagger import ANY_TAG, MAX_WORD_CHARS
from kotowari._text.kana import to_hiragana

# The form, its tag or ANY_TAG, and its reading and lemma, which may be empty.
Entry = tuple[str, int, str, str]


class EntryMaker:
    def __init__(self, lexicon: Lexicon) -> None:
        self._tags, self._inflector = lexicon.tags, Inflector(lexicon)
        self._classes = [
            class_of("-".join(field for field in tag.fields if field != "*")) or class_of(tag.name)
            for tag in self._tags
        ]
        self._resolve = cache(self._tags_named)

    def noun_tags(self) -> list[int]:
        """The plain noun comes first."""
        return [tag for name in word_classes.NOUNS for tag in self._of_class([name])]

    def from_sources(self, sources: Iterable[object], encoding: str | None = None) -> list[Entry]:
        """Each is a path, a word, a tuple of the fields of UserWord, or an object with them."""
        entries: list[Entry] = []
        for source in sources:
            if not isinstance(source, PathLike):
                entries += self._entries(_user_word(source))
                continue
            for line, word in read_user_dictionary(source, encoding):
                try:
                    entries += self._entries(word)
                except UsageError as error:
                    raise FileError(str(source), str(error), line) from None
        return entries

    def _entries(self, given: UserWord) -> list[Entry]:
        word, name, reading, lemma = given
        if not 0 < len(word) <= MAX_WORD_CHARS or "\n" in word or "\r" in word:
            cause = f"is over one line or {MAX_WORD_CHARS:,} characters" if word else "is empty"
            raise UsageError(f"the word {cause}")
        if not name:
            return [(word, ANY_TAG, reading, lemma)]
        tags, exact, inflects = self._resolve(name)
        if not inflects:
            return [(word, tags[0], reading, lemma)] if tags else []
        stem = dictionary_form(lemma or word, name) if lemma or exact is None else word
        base, base_tag = self._inflector.lemma_of(stem, tags) or (stem, tags[0])
        if exact is not None and not lemma and (base, base_tag) != (word, exact):
            return [(word, exact, reading, "")]  # one inflected form, and its lemma is not given
        rules = self._inflector.paradigm(base, base_tag) or [(base_tag, ("", ""))]
        forms = [(base.removesuffix(cut) + added, tag) for tag, (cut, added) in rules]
        if reading:
            reading = _reading_of(word, reading, base)
        return [
            (form, tag, reading and _reading_of(base, reading, form), base)
            for form, tag in forms
            if form
        ]

    def _of_class(self, names: Sequence[str]) -> tuple[int, ...]:
        return tuple(tag for tag, name in enumerate(self._classes) if name in names)

    def _tags_named(self, name: str) -> tuple[tuple[int, ...], int | None, bool]:
        """The tags that a name may mean, the one that has just that name, and if they inflect."""
        wanted, names = class_of(name), [tag.name for tag in self._tags]
        if wanted == word_classes.SUPPRESSED:
            return (), None, False
        exact = names.index(name) if name in names else None
        tags: tuple[int, ...] = tuple(
            at
            for at, tag in enumerate(self._tags)
            if tag.pos == name or f"{tag.name}-".startswith(f"{name}-")
        )
        if tags and exact != tags[0] and self._tags[tags[0]].pos == name != names[tags[0]]:
            exact = None  # the whole part of speech is meant, not a stray tag with no more fields
        if not tags and not wanted:
            raise UsageError(
                f"unknown part of speech {name[:40]!r}; leave it empty to have it guessed"
            )
        while not tags:
            tags = self._of_class(word_classes.VERBS if wanted == "verb" else [wanted or ""])
            if not tags and wanted == "noun":
                return (ANY_TAG,), None, False
            wanted = word_classes.BROADER.get(wanted or "", "noun")
        family = self._inflector.family(tags[0])
        inflects = len(family) > 1 and self._classes[tags[0]] in word_classes.INFLECTING
        if exact is not None:
            tags = self._inflector.family(exact) if inflects else (exact,)
        return tags, exact, inflects


def _reading_of(word: str, reading: str, other: str) -> str:
    """The reading of `other`, which differs from `word` only in its ending."""
    kept = shared_start(word, other)
    return to_hiragana(reading).removesuffix(to_hiragana(word[kept:])) + other[kept:]


def _user_word(source: object) -> UserWord:
    if isinstance(source, str):
        return UserWord(source.strip())
    if not isinstance(source, tuple | list):
        source = [getattr(source, name, None) for name in UserWord._fields]
    if not 0 < len(source) <= len(UserWord._fields) or not isinstance(source[0], str):
        raise TypeError("a word is a str, a tuple of word, tag, reading and lemma, or a NewWord")
    return UserWord(*(str(cell or "").strip() for cell in source))


def pack_entries(entries: Sequence[Entry]) -> Buffers:
    texts = (text for form, _, reading, lemma in entries for text in (form, reading, lemma))
    return {"tags": array("H", [entry[1] - ANY_TAG for entry in entries]), **pack_strings(texts)}


def unpack_entries(arrays: Arrays, tag_count: int) -> list[Entry]:
    tags, texts = arrays.get("tags", "H", below=tag_count - ANY_TAG), Strings(arrays)
    arrays.require(len(texts) == 3 * len(tags), "tags")
    return [
        (texts[3 * at], tag + ANY_TAG, texts[3 * at + 1], texts[3 * at + 2])
        for at, tag in enumerate(tags)
    ]
