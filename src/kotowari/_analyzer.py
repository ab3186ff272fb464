"""`load` and `Analyzer`. Pickles name this module, with `_with_entries`."""

from __future__ import annotations

import os

from kotowari._components import Components
from kotowari._doc.doc import Doc
from kotowari._errors import UsageError
from kotowari._registry import open_model, weakly_cached

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
    from typing import Any
    from weakref import ref

    from kotowari._convert.results import Candidate
    from kotowari._doc.tags import Tag
    from kotowari._lattice.tagger import Tagger
    from kotowari._parsers.parser import Parser
    from kotowari._store.model_file import ModelFile

    StrPath = str | os.PathLike[str]

MAX_NBEST = 10_000
MAX_THREADS = 256

_loaded: dict[Hashable, ref[Analyzer]] = {}  # by ModelFile


def load(
    model: StrPath = "ja",
    *,
    user_dict: StrPath | Iterable[StrPath] = (),
    encoding: str | None = None,
) -> Analyzer:
    """Open a model. All loads of one file share its memory and one file descriptor.

    Args:
        model: "ja", "ja-fast", "ja-ud", "en", or the path of a model file. A bundled name wins,
            so write "./ja" for a file called ja.
        user_dict: The path of a user dictionary, or several paths.
        encoding: That of the user dictionaries, where it cannot be told from their bytes.

    Raises:
        KotowariError: A file is missing, unreadable or damaged, or the model is from a newer
            Kotowari.

    >>> kotowari.load("ja").split("東京に行った。")
    ['東京', 'に', '行った', '。']
    """
    if user_dict:
        from pathlib import Path

        paths = [user_dict] if isinstance(user_dict, str | os.PathLike) else user_dict
        return load(model).with_words(map(Path, paths), encoding=encoding)
    file, reference = open_model(model)
    return weakly_cached(_loaded, file, lambda: Analyzer._of(Components(file, reference)))


class Analyzer:
    """A loaded model: call it on a text. It never changes, so threads may share it.

    It comes from `load`, `train` or `adapt`, and calling the class raises TypeError. It pickles
    as a reference to its file, with any user words.

    >>> ja = kotowari.load("ja")
    >>> [token.lemma for token in ja("東京に行った。")]
    ['東京', 'に', '行く', '。']
    """

    __module__ = "kotowari"
    _components: Components
    _file: ModelFile
    _tags: tuple[Tag, ...]
    _tagger: Tagger

    def __init__(self) -> None:
        raise TypeError("get an Analyzer from kotowari.load()")

    @classmethod
    def _of(cls, components: Components) -> Analyzer:
        self = cls.__new__(cls)
        self._components = components
        self._file = components.file
        self._tags = components.tags
        self._tagger = components.tagger
        return self

    def with_words(
        self, words: Iterable[object] | os.PathLike[str], *, encoding: str | None = None
    ) -> Analyzer:
        """A new analyser that also knows these words. This one does not change.

        Args:
            words: Each is a word; a tuple of word, tag, reading and lemma, of which the first
                is enough; a NewWord; or the `pathlib.Path` of a user dictionary.
            encoding: That of the user dictionaries, where it cannot be told from their bytes.

        Raises:
            KotowariError: `words` is one string, a word is empty or too long, or a file cannot
                be read.

        Warns:
            UserWarning: Once for each file in which rows are skipped or tags are guessed.

        >>> ja = kotowari.load("ja").with_words([("穴掘丸", "名詞", "あなほりまる")])
        >>> ja("穴掘丸で掘る")[0].reading
        'あなほりまる'
        """
        if isinstance(words, str):
            raise UsageError("with_words() takes a list of words, or of paths made with Path")
        sources = [words] if isinstance(words, os.PathLike) else words
        from kotowari._corpus.job import collector_paused

        with collector_paused():
            is_imported = self._components.method == "mecab"
            entries = self._components.entry_maker.from_sources(sources, encoding, is_imported)
            return self._of(self._components.with_entries([*entries, *self._components.added]))

    def __call__(self, text: str, *, unwrap: bool = False) -> Doc:
        """The best analysis.

        Args:
            text: Any string. Each of its lines is analysed on its own.
            unwrap: Join the hard-wrapped lines of each paragraph first. Offsets are still into
                `text`, so a surface may have a line break in it.

        Raises:
            KotowariError: The text is over 20 million characters.

        >>> kotowari.load("ja")("猫が鳴く")
        Doc(['猫', 'が', '鳴く'])
        """
        if unwrap:
            return self._unwrapped([text])[0]
        return self._tagger.one(text)

    def _unwrapped(self, texts: list[str], parser: Parser | None = None) -> list[Doc]:
        from kotowari._doc.wrapped import over_original
        from kotowari._text.unwrapping import Unwrapped

        sources = list(map(Unwrapped, texts))
        docs = self._tagger.analyze([source.joined for source in sources])
        return list(map(over_original, parser.parse_all(docs) if parser else docs, sources))

    def split(self, text: str, *, unwrap: bool = False) -> list[str]:
        """The words of the best analysis, and nothing else: the quickest call.

        Args:
            text: Any string. Each of its lines is analysed on its own.
            unwrap: Join the hard-wrapped lines of each paragraph first. No word then has a line
                break in it.

        Raises:
            KotowariError: The text is over 20 million characters.

        >>> kotowari.load("en").split("We don't know.")
        ['We', 'do', "n't", 'know', '.']
        """
        if unwrap:
            from kotowari._text.unwrapping import Unwrapped

            text = Unwrapped(text).joined
        return self._tagger.split(text)

    def tag(self, words: Iterable[str]) -> Doc:
        """Tag words that are already split. The Doc's text joins them with spaces.

        Args:
            words: The words of one sentence. Each becomes one token.

        Raises:
            KotowariError: `words` is one string, or a word is empty.

        >>> [token.tag for token in kotowari.load("en").tag(["She", "reads", "books"])]
        ['PRP', 'VBZ', 'NNS']
        """
        if isinstance(words, str):
            raise UsageError("tag() takes a list of words; call the analyser itself on a text")
        return self._tagger.tag(list(words), 1)[0]

    def nbest(self, text: str, n: int) -> list[Doc]:
        """Different analyses, the highest `score` first.

        Args:
            text: Any string.
            n: The most to return, from 0 to 10,000.

        Raises:
            KotowariError: `n` is out of range; or it is over 1, and the text has over a million
                characters or the `n` analyses over 50 million.

        >>> ja = kotowari.load("ja")
        >>> docs = ja.nbest("外国人参政権", 3)
        >>> len(docs), docs[0] == ja("外国人参政権")
        (3, True)
        """
        _check_count(n)
        return self._tagger.nbest(text, n)

    def pipe(
        self, texts: Iterable[str], threads: int = 1, *, unwrap: bool = False, parse: bool = False
    ) -> Iterator[Doc]:
        """The best analysis of each text, in order.

        Args:
            texts: Any iterable, even an endless one: it is read only a bounded way ahead.
            threads: How many analyse at once, from 1 to 256.
            unwrap: Join the hard-wrapped lines of each paragraph first. Texts stay apart.
            parse: Give what `parse` gives. Sentences go in batches, which is quicker.

        Raises:
            KotowariError: `texts` is one string, `threads` is out of range, a text is too long,
                or there is no parser to `parse` with.

        >>> list(kotowari.load("ja").pipe(["猫が鳴く", "雨だ"], threads=2))
        [Doc(['猫', 'が', '鳴く']), Doc(['雨', 'だ'])]
        """
        if isinstance(texts, str):
            raise UsageError("pipe() takes several texts; call the analyser itself on one")
        if not 1 <= threads <= MAX_THREADS:
            raise UsageError(f"threads must be from 1 to {MAX_THREADS}, not {threads}")
        parser = self._components.parser if parse else None
        if threads == 1 and not parser:
            one = (lambda text: self(text, unwrap=True)) if unwrap else self._tagger.one
            return (one(text) for text in texts)
        from kotowari._text.batches import Workers, batched

        def analyze(batch: list[str]) -> list[Doc]:
            if unwrap:
                return self._unwrapped(batch, parser)
            docs = self._tagger.analyze(batch)
            return parser.parse_all(docs) if parser else docs

        batches = Workers(threads).map(analyze, batched(texts))
        return (doc for docs in batches for doc in docs)

    def parse(self, text: str | Iterable[str] | Doc, *, unwrap: bool = False) -> Doc:
        """An analysis with a dependency tree for each sentence.

        A neural parser of words, as that of "en" is, also corrects their tags.

        Args:
            text: A string; or a list of words, which is one sentence; or a Doc from any
                analyser, whose words and tags are kept.
            unwrap: Join the hard-wrapped lines of each paragraph first. Only a string has any.

        Raises:
            KotowariError: The model has no parser, or a sentence is too long for it.

        >>> doc = kotowari.load("ja").parse("猫が魚を食べた。")
        >>> [(bunsetsu.text, bunsetsu.head.text) for bunsetsu in doc.bunsetsu[:-1]]
        [('猫が', '食べた。'), ('魚を', '食べた。')]
        """
        parser = self._components.parser
        if isinstance(text, str):
            return self._unwrapped([text], parser)[0] if unwrap else parser.parse(self(text))
        if isinstance(text, Doc):
            return text._with_joined(self._components.retagger.parse(parser, text._joined))
        return parser.parse(self.tag(text), True)

    def retag(
        self,
        texts: Iterable[str | Doc],
        *,
        unlabeled: Iterable[str | Doc] = (),
        decoder: str = "gibbs",
        seed: int = 0,
    ) -> list[Doc]:
        """Analyses in which each unknown word is tagged from all its occurrences.

        A Doc, pickled or from any analyser, keeps its words and sentences. If it has trees and
        one of its tags changes, it is parsed again; a model without a parser keeps the old trees.

        Args:
            texts: Strings or Docs. There is one result for each.
            unlabeled: More of them, which only supply occurrences.
            decoder: "gibbs" or "annealing".
            seed: For the decoder's random numbers, from 0 to 2**64 - 1.

        Raises:
            KotowariError: The model has no unknown-word model, `texts` or `unlabeled` is one
                string, or `decoder` or `seed` is not valid.

        >>> en = kotowari.load("en")
        >>> others = ["Mr. Zorblat said so.", "I met Zorblat today."] * 6
        >>> en.retag(["Zorblat the door."], unlabeled=others)[0][0].tag
        'NNP'
        """
        from kotowari._unknown.retagging import GlobalTagger

        if isinstance(texts, str) or isinstance(unlabeled, str):
            raise UsageError("retag() takes several texts; put one in a list")
        components = self._components
        tagger = GlobalTagger(
            model=components.unknown,
            tags=components.tags,
            tagger=components.tagger,
            tag_mapper=components.retagger,
            parse=self.parse if components.has_parser else None,
        )
        docs = list(map(self._doc_of, texts))
        others = (self._doc_of(text)._joined for text in unlabeled)
        retagged = tagger.retag([doc._joined for doc in docs], others, decoder, seed)
        return list(map(Doc._with_joined, docs, retagged))

    def _doc_of(self, text: str | Doc) -> Doc:
        return text if isinstance(text, Doc) else self(text)

    def convert(
        self,
        text: str,
        n: int = 1,
        *,
        romaji: bool = False,
        edges: Iterable[int] = (),
        fixed: Mapping[tuple[int, int], str | None] | None = None,
        before: str = "",
    ) -> list[Candidate]:
        """Different ways to write typed kana, the best first.

        Args:
            text: Up to 100,000 kana.
            n: The most candidates to return, from 0 to 10,000.
            romaji: Whether `text` is romaji. Offsets still count the kana that it spells.
            edges: Offsets at which a segment must end.
            fixed: For a (start, end) span, the text chosen for it, or None to make it one
                segment and leave its text open.
            before: The text to the left, as context. It is no part of the result.

        Raises:
            KotowariError: The model has no language model, the text is too long, `n` is out of
                range, or `edges` and `fixed` do not fit the text or each other.

        >>> ja = kotowari.load("ja")
        >>> ja.convert("とうきょうにいった")[0].text
        '東京に行った'
        >>> ja.convert("kisha", romaji=True, fixed={(0, 3): "汽車"})[0].text
        '汽車'
        >>> ja.convert("にいく", before="駅")[0].text
        'に行く'
        """
        _check_count(n)
        others: Sequence[str] = ()
        if romaji:
            from kotowari._convert.romaji import kana_readings

            text, *others = kana_readings(text)
        components = self._components
        return components.converter_with_words.convert(
            text, n, edges, fixed or {}, before, components.tagger.one, others
        )

    def rescore(self, candidates: Iterable[Candidate], weight: float = 0.3) -> list[Candidate]:
        """Conversion candidates, ranked again with this model's `score`.

        Args:
            candidates: From the `convert` of any analyser. They do not change.
            weight: Each new score is the old one plus `weight` times this model's for the text.

        Raises:
            KotowariError: As for `score`.

        >>> ja = kotowari.load("ja")
        >>> ja.rescore(ja.convert("とうきょうにいった", 3))[0].text
        '東京に行った'
        """
        scored = (
            each._with_score(each.score + weight * self.score(each.text)) for each in candidates
        )
        return sorted(scored, key=lambda each: -each.score)

    def score(self, text: str) -> float:
        """The natural logarithm of the probability of a sentence.

        A generative model sums over all analyses. Any other asks its converter's language model
        about the best analysis alone, which gives a lower bound.

        Args:
            text: One sentence.

        Raises:
            KotowariError: The model is not generative and has no language model, or it is
                generative and the text is over 100,000 characters.

        >>> ja = kotowari.load("ja")
        >>> ja.score("猫が鳴く。") > ja.score("が鳴く猫。")
        True
        """
        return self._components.log_probability(text)

    def __reduce__(self) -> tuple[Any, ...]:
        reference, added = self._components.reference, self._components.added
        if not added:
            return load, (reference,)
        # As plain tuples, so that the pickle names no other private module.
        return _with_entries, (reference, [tuple(entry) for entry in added])

    def __repr__(self) -> str:
        added = self._components.added
        words = f".with_words(<{len(added):,} forms>)" if added else ""
        return f"kotowari.load({self._components.reference!r}){words}"


def components_of(analyzer: Analyzer) -> Components:
    """What the rest of the package works with, in place of an analyser's private members."""
    return analyzer._components


def _with_entries(reference: str, rows: Iterable[Sequence[Any]]) -> Analyzer:
    """Pickles give `entries` as plain tuples of form, tag, reading and lemma."""
    from kotowari._user_words.entries import UserEntry

    entries = [UserEntry(*row) for row in rows]
    return Analyzer._of(components_of(load(reference)).with_entries(entries))


def _check_count(n: int) -> None:
    if not 0 <= n <= MAX_NBEST:
        raise UsageError(f"n must be from 0 to {MAX_NBEST:,}, not {n}")


load.__module__ = "kotowari"  # so that pickles name only what is public
