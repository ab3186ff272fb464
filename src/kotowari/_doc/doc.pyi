from collections.abc import Iterable, Iterator, Sequence
from typing import final, overload

from kotowari._doc.tags import Tag

class Reader: ...

class FeatureDecoder:
    def __init__(self, tags: Iterable[Tag]) -> None: ...
    @property
    def tags(self) -> tuple[Tag, ...]: ...

@final
class Token:
    """One word of a Doc. Its strings are made when they are asked for.

    It comes from a Doc, which it keeps alive, and calling the class raises TypeError.

    >>> token = kotowari.load("ja")("東京に行った。")[2]
    >>> token.surface, token.pos, token.lemma
    ('行った', '動詞', '行く')
    """
    @property
    def index(self) -> int:
        """Its place in the Doc, from 0.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.index
        2
        """
    @property
    def surface(self) -> str:
        """The word as it is written: always `doc.text[start:end]`.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.surface
        '行った'
        """
    @property
    def start(self) -> int:
        """The offset of its first character in the Doc's text.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.start
        3
        """
    @property
    def end(self) -> int:
        """The offset after its last character in the Doc's text.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.end
        6
        """
    @property
    def pos(self) -> str:
        """The coarse tag: its part of speech.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.pos
        '動詞'
        """
    @property
    def tag(self) -> str:
        """The full tag, in the tag set of the model's corpus.

        >>> kotowari.load("ja")("東京")[0].tag
        '名詞-地名'
        """
    @property
    def lemma(self) -> str:
        """The dictionary form; for an unknown word, the surface or a guess from its ending.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.lemma
        '行く'
        """
    @property
    def normalized(self) -> str:
        """One form for all the spellings and inflections of a word, for search and counting.

        With a model that has no table of spellings, it is the lemma in NFKC and lower case.

        >>> [token.normalized for token in kotowari.load("ja")("子どものサーバ")]
        ['子供', 'の', 'サーバー']
        """
    @property
    def morph(self) -> dict[str, str]:
        """Its morphological features, as a new dict.

        They are FEATS for a model of a CoNLL-U corpus, and surer once the Doc is parsed. A Japanese
        word that inflects has "Inflection": its class and its form.

        >>> kotowari.load("en")("Cats sleep.")[0].morph
        {'Number': 'Plur'}
        >>> kotowari.load("ja")("食べた")[0].morph
        {'Inflection': '母音動詞;タ形'}
        """
    @property
    def _feats(self) -> str: ...
    @property
    def _starts_sentence(self) -> bool: ...
    @property
    def _near_dependents(self) -> list[Token]: ...
    @property
    def _canon(self) -> str | None: ...
    @property
    def reading(self) -> str:
        """The reading in hiragana, as the corpora write it; the surface, where there is none.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.reading
        'いった'
        """
    @property
    def furigana(self) -> tuple[tuple[str, str | None], ...]:
        """Pairs of text and reading: one for each run of kanji, and one with None for the rest.

        A reading that tokens share, as in 二十|歳, is on the first, and the others have "".

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.furigana
        (('行', 'い'), ('った', None))
        """
    @property
    def pronunciation(self) -> str:
        """How it is said, in katakana, with ー for long vowels; the surface, where there is none.

        >>> [token.pronunciation for token in kotowari.load("ja")("東京へは")]
        ['トーキョー', 'エ', 'ワ']
        """
    @property
    def romaji(self) -> str:
        """In modified Hepburn, in lower case. Latin words and digits stay as they are written.

        >>> [token.romaji for token in kotowari.load("ja")("東京へ行った。")]
        ['tōkyō', 'e', 'itta', '.']
        """
    def romanize(self, *, kunrei: bool = False, macrons: bool = True) -> str:
        """Its `romaji` in another style.

        Args:
            kunrei: Kunrei-shiki, in place of Hepburn.
            macrons: whether long vowels are marked. Kunrei-shiki marks them with a circumflex.

        >>> token = kotowari.load("ja")("九州")[0]
        >>> token.romanize(kunrei=True), token.romanize(macrons=False)
        ('kyûsyû', 'kyushu')
        """
    @property
    def _doc(self) -> Doc: ...
    @property
    def features(self) -> tuple[str, ...]:
        """The columns that `-f mecab` prints, as a tuple.

        >>> kotowari.load("ja")("猫が鳴いた。")[0].features
        ('名詞', '普通名詞', '*', '*', '猫', 'ねこ')
        """
    @property
    def _feature_line(self) -> str: ...
    @property
    def _letter_readings(self) -> tuple[tuple[str, str], ...] | None: ...
    @property
    def is_unknown(self) -> bool:
        """Whether the lexicon lacks this word with this tag.

        >>> [token.is_unknown for token in kotowari.load("ja")("ヌベリカを見た")]
        [True, False, False]
        """
    @property
    def head(self) -> Token | None:
        """The Token that this one depends on; None for a root, and in a Doc that is not parsed.

        >>> doc = kotowari.load("ja").parse("猫が鳴いた。")
        >>> doc[0].head.surface, doc[2].head
        ('鳴いた', None)
        """
    @property
    def relation(self) -> str | None:
        """How it depends on its head; None in a Doc that is not parsed.

        >>> [token.relation for token in kotowari.load("en").parse("We left.")]
        ['nsubj', 'root', 'punct']
        """
    @property
    def _tag(self) -> Tag: ...

class _TokenSequence:
    def _repr_svg_(self) -> str | None: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Token]: ...
    @overload
    def __getitem__(self, index: int) -> Token: ...
    @overload
    def __getitem__(self, index: slice) -> list[Token]: ...

@final
class Span(_TokenSequence):
    """A sentence, a bunsetsu or an entity: a sequence of neighbouring Token, never empty.

    It comes from a Doc, which it keeps alive, and calling the class raises TypeError.

    >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
    >>> [token.surface for token in second]
    ['傘', 'を', '買う', '。']
    """
    @property
    def _joined(self) -> Span: ...
    @property
    def text(self) -> str:
        """The span as it is written: always `doc.text[start:end]`.

        >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
        >>> second.text
        '傘を買う。'
        """
    @property
    def bunsetsu(self) -> list[Span]:
        """The bunsetsu in it, as a list of Span. It is empty unless a parser has found them.

        >>> kotowari.load("ja").parse("雨だ。傘を買う。").sentences[1].bunsetsu
        [Span('傘を'), Span('買う。')]
        """
    @property
    def start(self) -> int:
        """The offset of its first character in the Doc's text.

        >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
        >>> second.start
        3
        """
    @property
    def end(self) -> int:
        """The offset after its last character in the Doc's text.

        >>> second = kotowari.load("ja")("雨だ。傘を買う。").sentences[1]
        >>> second.end
        8
        """
    @property
    def entities(self) -> list[Span]:
        """The named entities that begin in it, as a list of Span. Only `parse` finds them.

        >>> kotowari.load("ja").parse("雨だ。京都に行く。").sentences[1].entities
        [Span('京都')]
        """
    @property
    def label(self) -> str | None:
        """The type of an entity; None for a sentence or a bunsetsu.

        >>> kotowari.load("en").parse("She moved to Paris.").entities[0].label
        'LOC'
        """
    @property
    def _has_entities(self) -> bool: ...
    @property
    def head(self) -> Span | None:
        """The bunsetsu that this one depends on; None for a root, and if it is not parsed.

        >>> doc = kotowari.load("ja").parse("猫が鳴いた。")
        >>> [bunsetsu.head for bunsetsu in doc.bunsetsu]
        [Span('鳴いた。'), None]
        """
    @property
    def relation(self) -> str | None:
        """How it depends on its head; None in a Doc that is not parsed.

        >>> doc = kotowari.load("ja").parse("猫が鳴いた。")
        >>> [bunsetsu.relation for bunsetsu in doc.bunsetsu]
        ['D', 'root']
        """

@final
class Doc(_TokenSequence):
    """The analysis of one text: a sequence of Token.

    It comes from an Analyzer, and calling the class raises TypeError. It never changes, and it
    pickles without its model. An index out of range raises IndexError, and a slice is a list.

    >>> doc = kotowari.load("ja")("東京に行った。")
    >>> len(doc), doc[0].surface, [token.pos for token in doc[1:3]]
    (4, '東京', ['助詞', '動詞'])
    """
    @property
    def text(self) -> str:
        """The string that was analysed, unchanged.

        >>> kotowari.load("ja")(" ﾈｺが鳴く").text
        ' ﾈｺが鳴く'
        """
    @property
    def bunsetsu(self) -> list[Span]:
        """The bunsetsu, as a list of Span. It is empty unless a parser has found them.

        >>> kotowari.load("ja").parse("猫が鳴いた。").bunsetsu
        [Span('猫が'), Span('鳴いた。')]
        """
    @property
    def entities(self) -> list[Span]:
        """The named entities, as a list of Span with a `label`. Only `parse` finds them.

        >>> doc = kotowari.load("ja").parse("田中さんは京都に住む。")
        >>> [(entity.text, entity.label) for entity in doc.entities]
        [('田中', 'PERSON'), ('京都', 'LOCATION')]
        """
    @property
    def _has_entities(self) -> bool: ...
    @property
    def score(self) -> float:
        """Higher is better. It only compares analyses of one text by one model.

        >>> best, second = kotowari.load("ja").nbest("東京に行った。", 2)
        >>> best.score >= second.score
        True
        """
    @property
    def accepted(self) -> bool:
        """False if the model has no analysis of some sentence, whose tags are then empty.

        Only a Markov model can make it false.

        >>> kotowari.load("ja")("猫が鳴いた。").accepted
        True
        """
    @property
    def sentences(self) -> list[Span]:
        """The sentences, as a list of Span.

        >>> kotowari.load("ja")("雨だ。傘を買う。").sentences
        [Span('雨だ。'), Span('傘を買う。')]
        """
    def _token_bytes(self) -> bytes: ...
    def _with_tags(self, tags: Sequence[int], decoder: FeatureDecoder | None = None) -> Doc: ...
    def _with_tokens(self, tokens: Iterable[Token]) -> Doc: ...
    @property
    def _joined(self) -> Doc: ...
    def _with_joined(self, joined: Doc) -> Doc: ...
    def _spans(self) -> list[tuple[int, int]]: ...
    @property
    def _is_parsed(self) -> bool: ...
    def _has_tags(self, tags: tuple[Tag, ...]) -> bool: ...

def listed_doc(
    text: str,
    rows: Iterable[tuple[int, int, Tag, str, str, bool, int]],
    score: float = 0,
    arcs: Iterable[tuple[int, str]] | None = None,
    features: Sequence[tuple[str, ...]] | None = None,
    letters: Sequence[tuple[tuple[str, str], ...] | None] | None = None,
    normalized: Sequence[str] | None = None,
    feats: Sequence[str] | None = None,
    entities: Iterable[tuple[int, int, str]] | None = None,
) -> Doc: ...
def wrapped_doc(joined: Doc, text: str, spans: Iterable[tuple[int, int]]) -> Doc: ...
