"""Turns users' words into entries with a model's own tags, one for each inflected form."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from os import PathLike
from typing import NamedTuple

from kotowari._errors import UsageError
from kotowari._formats import word_classes
from kotowari._formats.dialects.source import GIVEN_FIELDS, Notes, UserWord, Words, tag_name
from kotowari._formats.user_dictionary import read_user_dictionary
from kotowari._formats.word_classes import class_of, closest_tags, dictionary_form, is_inflected
from kotowari._lexicon.inflection import Inflector
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import common_prefix_length
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._store.strings import Strings, pack_strings
from kotowari._text.decoding import display_name
from kotowari._text.kana import to_hiragana
from kotowari._user_words.tagger import ANY_TAG, MAX_WORD_CHARS


class UserEntry(NamedTuple):
    """One inflected form of a user's word."""

    form: str
    tag: int  # or ANY_TAG
    reading: str = ""
    lemma: str = ""
    features: str = ""  # as its MeCab row has them, for an imported model
    pieces: str = ""  # the tokens that it is cut into, with spaces between
    piece_readings: str = ""
    name_class: int = 0  # its place in _NAME_CLASSES, which a model's tags may not tell

    def piece(self, number: int) -> "UserEntry":
        reading = "".join(self.piece_readings.split()[number : number + 1])
        return UserEntry(self.pieces.split()[number], self.tag, reading)


_NAME_CLASSES = (None, "person", "place", "organisation")  # as NameClass in doc.pxd
# In a model file, the second group is optional.
_TEXTS = ("form", "reading", "lemma")
_MORE_TEXTS = ("features", "pieces", "piece_readings")
_Paradigms = set[tuple[str, int, str, str]]  # dictionary form, a tag, reading and lemma
_CHANGING_LETTERS = 2  # at most, at the end of a lemma: する, した


class _NamedTags(NamedTuple):
    """What the name of a part of speech means in one model."""

    tags: tuple[int, ...]  # all that it may mean
    exact: int | None = None  # the one that has just that name
    inflects: bool = False
    is_known: bool = True


class EntryMaker:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._tags = lexicon.tags
        self._inflector = Inflector(lexicon)
        self._full_names = [tag_name(*tag.fields) for tag in self._tags]
        self._classes = [
            class_of(name) or class_of(tag.name)
            for name, tag in zip(self._full_names, self._tags, strict=True)
        ]
        self._resolve = cache(self._tags_named)
        self._forms = lru_cache(maxsize=256)(self._inflect)  # a file may have a row for each form

    def noun_tags(self) -> list[int]:
        """The plain noun comes first."""
        return [tag for name in word_classes.NOUNS for tag in self._of_class([name])]

    def from_sources(
        self, sources: Iterable[object], encoding: str | None = None, keeps_features: bool = False
    ) -> list[UserEntry]:
        """Each is a path, a word, a tuple of the GIVEN_FIELDS, or an object with them.

        Warns once for each file in which anything is skipped or guessed, and once for the rest.
        """
        entries: list[UserEntry] = []
        loose = Notes("with_words", "item")
        for number, source in enumerate(sources, 1):
            if isinstance(source, PathLike):
                notes = Notes(display_name(source))
                words = read_user_dictionary(source, encoding, notes)
                entries += self._of_file(words, notes, keeps_features)
                notes.warn()
            else:
                entries += self._entries(_user_word(source), number, loose, set())
        loose.warn()
        return entries

    def _of_file(self, words: Words, notes: Notes, keeps_features: bool) -> list[UserEntry]:
        entries: list[UserEntry] = []
        as_written: list[UserEntry] = []
        paradigms: _Paradigms = set()
        for number, word in words:
            try:
                made = self._entries(word, number, notes, paradigms)
            except UsageError as error:
                raise notes.error(number, str(error)) from None
            if keeps_features and word.features and (tags := self._resolve(word.tag).tags):
                own = (entry.tag for entry in made if entry.form == word.word)
                exact = self._resolve(word.tag).exact
                tag = next(own, tags[0]) if exact is None else exact
                as_written.append(
                    UserEntry(word.word, tag, word.reading, word.lemma, word.features)
                )
                made = [entry for entry in made if entry.form != word.word]
            entries += made
        if as_written and entries:  # a form that has a row of its own is not made up as well
            taken = {entry.form for entry in as_written}
            entries = [entry for entry in entries if entry.form not in taken]
        return entries + as_written

    def _entries(
        self, given: UserWord, number: int, notes: Notes, paradigms: _Paradigms
    ) -> list[UserEntry]:
        word, name, reading, lemma, _, _, pieces, piece_readings, is_guess = given
        if not 0 < len(word) <= MAX_WORD_CHARS or "\n" in word or "\r" in word:
            cause = f"is over one line or {MAX_WORD_CHARS:,} characters" if word else "is empty"
            raise UsageError(f"the word {cause}")
        if not name:
            return [UserEntry(word, ANY_TAG, reading, lemma, "", pieces, piece_readings)]
        named = self._resolve(name)
        if not named.is_known:
            notes.add(number, "guessed unknown parts of speech", name)
        if not named.tags:
            notes.add(number, "skipped suppressed words", word)
            return []
        if not named.inflects or pieces:
            tag = named.tags[0] if named.exact is None else named.exact
            name_class = _NAME_CLASSES.index(c) if (c := class_of(name)) in _NAME_CLASSES else 0
            return [UserEntry(word, tag, reading, lemma, "", pieces, piece_readings, name_class)]
        entries = self._inflected(given, named, paradigms)
        if is_guess:  # it must not displace what the model knows
            return [entry for entry in entries if not self._lexicon.entries(entry.form)]
        return entries

    def _inflected(
        self, given: UserWord, named: _NamedTags, paradigms: _Paradigms
    ) -> list[UserEntry]:
        """The forms of a word, but for those that an earlier row in `paradigms` has made."""
        word, name, reading, lemma = given[:4]
        tags, exact = named[:2]
        listed = given.base or lemma
        stem = dictionary_form(listed or word, name) if listed or exact is None else word
        base, forms = self._forms(stem, tags)
        if (
            exact is not None
            and not listed
            and self._inflector.lemma_of(word, tags) != (word, exact)
        ):
            return [UserEntry(word, exact, reading)]  # one inflected form, whose lemma is not given
        if not listed and is_inflected(name):
            return [UserEntry(word, tags[0], reading)]
        if not listed or _is_among(word, base, forms):
            lemma = base if lemma in ("", listed) else lemma
        else:  # the lemma is spelled differently, or the form is irregular
            tag = _tag_by_ending(word, forms) if exact is None else exact
            alone = UserEntry(word, tag, reading, lemma)
            if is_inflected(name) or (exact is not None and word.isascii()):
                return [alone]
            base, forms = self._forms(dictionary_form(word, name), tags)
            if not _is_among(word, base, forms):
                return [alone]
        if reading:
            reading = _reading_of(word, reading, base, name)
        key = (base, forms[0][1], reading, lemma)
        if key in paradigms:
            return []
        paradigms.add(key)
        return [
            UserEntry(
                form, tag, reading and _reading_of(base, reading, form, self._tags[tag].name), lemma
            )
            for form, tag in forms
        ]

    def _inflect(self, stem: str, tags: tuple[int, ...]) -> tuple[str, list[tuple[str, int]]]:
        """A word's dictionary form, and each of its forms with its tag."""
        base, base_tag = self._inflector.lemma_of(stem, tags) or (stem, tags[0])
        forms = ((rule.apply(base), tag) for tag, rule in self._inflector.paradigm(base, base_tag))
        found = [(form, tag) for form, tag in forms if form]
        return base, found if any(form == base for form, _ in found) else [*found, (base, base_tag)]

    def _of_class(self, names: Sequence[str]) -> tuple[int, ...]:
        return tuple(tag for tag, name in enumerate(self._classes) if name in names)

    def _tags_named(self, name: str) -> _NamedTags:
        wanted = class_of(name)
        names = [tag.name for tag in self._tags]
        if wanted == word_classes.SUPPRESSED:
            return _NamedTags(())
        exact = names.index(name) if name in names else None
        tags: tuple[int, ...] = tuple(
            at
            for at, tag in enumerate(self._tags)
            if tag.pos == name or f"{tag.name}-".startswith(f"{name}-")
        )
        if tags and exact != tags[0] and self._tags[tags[0]].pos == name != names[tags[0]]:
            exact = None  # the whole part of speech is meant, not a stray tag with no more fields
        if not tags and not wanted:
            return _NamedTags((ANY_TAG,), is_known=False)
        is_named = bool(tags)
        while not tags:
            tags = self._of_class(word_classes.VERBS if wanted == "verb" else [wanted or ""])
            if not tags and wanted == "noun":
                return _NamedTags((ANY_TAG,))
            wanted = word_classes.BROADER.get(wanted or "", "noun")
        if not is_named:
            tags = closest_tags(name, {tag: self._full_names[tag] for tag in tags})
        family = self._inflector.family(tags[0])
        inflects = len(family) > 1 and self._classes[tags[0]] in word_classes.INFLECTING
        if exact is not None:
            tags = self._inflector.family(exact) if inflects else (exact,)
        return _NamedTags(tags, exact, inflects)


def _is_among(word: str, base: str, forms: list[tuple[str, int]]) -> bool:
    """Whether it is a form, or the start of one: other dictionaries cut 掘った after 掘っ."""
    is_start = not word.isascii() and len(word) >= len(base) - _CHANGING_LETTERS
    return any(form.startswith(word) if is_start else form == word for form, _ in forms)


def _tag_by_ending(word: str, forms: list[tuple[str, int]]) -> int:
    """That of the form that ends most like `word`."""
    return max(forms, key=lambda each: common_prefix_length(each[0][::-1], word[::-1]))[1]


def _reading_of(word: str, reading: str, other: str, tag: str) -> str:
    """The reading of `other`, which differs from `word` only in its ending."""
    kept = common_prefix_length(word, other)
    stem, ending = to_hiragana(reading).removesuffix(to_hiragana(word[kept:])), other[kept:]
    if word[kept - 1 : kept] == "来" and stem.endswith(("く", "き", "こ")) and "カ" in tag:
        # The one verb whose stem changes its sound, but not its spelling.
        is_ko = ending.startswith(("い", "よ")) or (not ending and "未然" in tag)
        stem = stem[:-1] + (
            "く" if ending.startswith(("る", "れ", "り")) else "こ" if is_ko else "き"
        )
    return stem + ending


def _user_word(source: object) -> UserWord:
    if isinstance(source, str):
        return UserWord(source.strip())
    if not isinstance(source, tuple | list):
        source = [getattr(source, name, None) for name in GIVEN_FIELDS]
    if not 0 < len(source) <= len(GIVEN_FIELDS) or not isinstance(source[0], str):
        raise TypeError("a word is a str, a tuple of word, tag, reading and lemma, or a NewWord")
    word, tag, reading, lemma = [str(cell or "").strip() for cell in (*source, "", "", "")][:4]
    return UserWord(word, tag, reading, lemma)


def pack_entries(entries: Sequence[UserEntry]) -> Buffers:
    def packed(fields: tuple[str, ...]) -> Buffers:
        return pack_strings(getattr(entry, field) for entry in entries for field in fields)

    tags = array("H", [entry.tag - ANY_TAG for entry in entries])
    has_more = any(entry.features or entry.pieces for entry in entries)
    more = prefixed("more", packed(_MORE_TEXTS)) if has_more else {}
    classes = array("B", [entry.name_class for entry in entries])
    names = {"names.classes": classes} if any(classes) else {}
    return {"tags": tags, **packed(_TEXTS), **more, **names}


def unpack_entries(arrays: Arrays, tag_count: int) -> list[UserEntry]:
    tags = arrays.get("tags", "H", below=tag_count - ANY_TAG)
    groups = [Strings(arrays), *([Strings(arrays.section("more"))] if arrays.has("more") else [])]
    arrays.require(all(len(texts) == 3 * len(tags) for texts in groups), "tags")
    classes: Sequence[int] = bytes(len(tags))
    if arrays.has("names"):
        classes = arrays.get("names.classes", "B", length=len(tags), below=len(_NAME_CLASSES))
    entries = []
    for at, tag in enumerate(tags):
        texts = [texts[3 * at + field] for texts in groups for field in range(3)]
        fields = dict(zip(_TEXTS + _MORE_TEXTS, texts, strict=False))
        entries.append(UserEntry(tag=tag + ANY_TAG, name_class=classes[at], **fields))
    return entries
