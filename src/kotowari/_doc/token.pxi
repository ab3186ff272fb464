# Token: a part of doc.pyx.

# Places in a Tag. Reading it as a tuple is quicker than by name.
cdef enum:
    TAG_POS = 0
    TAG_NAME = 1

cdef enum:
    NEAR = 40  # tokens

# Imported on first use, so that start-up does not wait for them.
cdef object token_furigana = None, token_pronunciation = None, token_romaji = None
cdef object RomajiStyle = None, token_normalized = None, token_canon = None
cdef object token_feats = None, token_morph = None


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Token:
    """One word of a Doc. Its strings are made when they are asked for.

    It comes from a Doc, which it keeps alive, and calling the class raises TypeError.

    >>> token = kotowari.load("ja")("東京に行った。")[2]
    >>> token.surface, token.pos, token.lemma
    ('行った', '動詞', '行く')
    """

    cdef Doc doc
    cdef readonly Py_ssize_t index
    """Its place in the Doc, from 0.

    >>> token = kotowari.load("ja")("東京に行った。")[2]
    >>> token.index
    2
    """

    def __init__(self):
        raise TypeError("a Token comes from a Doc")

    @property
    def surface(self):
        """The word as it is written: always `doc.text[start:end]`.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.surface
        '行った'
        """
        return self.doc.surface(self.index)

    @property
    def start(self):
        """The offset of its first character in the Doc's text.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.start
        3
        """
        return self.doc.tokens[self.index].start_char

    @property
    def end(self):
        """The offset after its last character in the Doc's text.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.end
        6
        """
        return self.doc.tokens[self.index].end_char

    @property
    def _tag(self):
        return _tag_of(self)

    @property
    def pos(self):
        """The coarse tag: its part of speech.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.pos
        '動詞'
        """
        return (<tuple>_tag_of(self))[<int>TAG_POS]

    @property
    def tag(self):
        """The full tag, in the tag set of the model's corpus.

        >>> kotowari.load("ja")("東京")[0].tag
        '名詞-地名'
        """
        return (<tuple>_tag_of(self))[<int>TAG_NAME]

    @property
    def lemma(self):
        """The dictionary form; for an unknown word, the surface or a guess from its ending.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.lemma
        '行く'
        """
        return self.doc.decoder.lemma(self.doc, self.index)

    @property
    def normalized(self):
        """One form for all the spellings and inflections of a word, for search and counting.

        With a model that has no table of spellings, it is the lemma in NFKC and lower case.

        >>> [token.normalized for token in kotowari.load("ja")("子どものサーバ")]
        ['子供', 'の', 'サーバー']
        """
        cdef Doc doc = _joined(self.doc)
        if isinstance(doc.decoder, _ListedDecoder) and (<_ListedDecoder>doc.decoder).normalized:
            return (<_ListedDecoder>doc.decoder).normalized[self.index]
        global token_normalized
        if token_normalized is None:
            from kotowari._doc.normalizer import token_normalized
        return token_normalized(_token(doc, self.index), doc.decoder.model_file)

    @property
    def morph(self):
        """Its morphological features, as a new dict.

        They are FEATS for a model of a CoNLL-U corpus, and surer once the Doc is parsed. A Japanese
        word that inflects has "Inflection": its class and its form.

        >>> kotowari.load("en")("Cats sleep.")[0].morph
        {'Number': 'Plur'}
        >>> kotowari.load("ja")("食べた")[0].morph
        {'Inflection': '母音動詞;タ形'}
        """
        global token_morph
        if token_morph is None:
            from kotowari._doc.morph import token_morph
        return token_morph(self)

    @property
    def _feats(self):
        """CoNLL-U's FEATS; empty if there are none."""
        cdef Doc doc = _joined(self.doc)
        if isinstance(doc.decoder, _ListedDecoder) and (<_ListedDecoder>doc.decoder).feats:
            return (<_ListedDecoder>doc.decoder).feats[self.index]
        global token_feats
        if token_feats is None:
            from kotowari._doc.morph import token_feats
        return token_feats(_token(doc, self.index), doc.decoder.model_file)

    @property
    def _starts_sentence(self):
        """As far as a model has said so."""
        return not self.index or self.doc.tokens[self.index].flags & STARTS_SENTENCE != 0

    @property
    def _near_dependents(self):
        """Far ones are left out, so that the cost does not grow with the Doc."""
        cdef Py_ssize_t at, stop = min(self.index + <int>NEAR, <Py_ssize_t>self.doc.arcs.size())
        return [_token(self.doc, at) for at in range(max(self.index - <int>NEAR, 0), stop)
                if at != self.index and at + self.doc.arcs[at].head_offset == self.index]

    @property
    def _canon(self):
        """JUMAN's 代表表記, or None."""
        cdef Doc doc = _joined(self.doc)
        global token_canon
        if token_canon is None:
            from kotowari._doc.normalizer import token_canon
        return token_canon(_token(doc, self.index), doc.decoder.model_file)

    @property
    def reading(self):
        """The reading in hiragana, as the corpora write it; the surface, where there is none.

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.reading
        'いった'
        """
        return self.doc.reading(self.index)

    @property
    def furigana(self):
        """Pairs of text and reading: one for each run of kanji, and one with None for the rest.

        A reading that tokens share, as in 二十|歳, is on the first, and the others have "".

        >>> token = kotowari.load("ja")("東京に行った。")[2]
        >>> token.furigana
        (('行', 'い'), ('った', None))
        """
        global token_furigana
        if token_furigana is None:
            from kotowari._doc.furigana import token_furigana
        return token_furigana(_token(_joined(self.doc), self.index))

    @property
    def pronunciation(self):
        """How it is said, in katakana, with ー for long vowels; the surface, where there is none.

        >>> [token.pronunciation for token in kotowari.load("ja")("東京へは")]
        ['トーキョー', 'エ', 'ワ']
        """
        global token_pronunciation
        if token_pronunciation is None:
            from kotowari._doc.pronunciation import token_pronunciation
        return token_pronunciation(_token(_joined(self.doc), self.index))

    @property
    def romaji(self):
        """In modified Hepburn, in lower case. Latin words and digits stay as they are written.

        >>> [token.romaji for token in kotowari.load("ja")("東京へ行った。")]
        ['tōkyō', 'e', 'itta', '.']
        """
        return self.romanize()

    def romanize(self, *, bint kunrei=False, bint macrons=True):
        """Its `romaji` in another style.

        Args:
            kunrei: Kunrei-shiki, in place of Hepburn.
            macrons: whether long vowels are marked. Kunrei-shiki marks them with a circumflex.

        >>> token = kotowari.load("ja")("九州")[0]
        >>> token.romanize(kunrei=True), token.romanize(macrons=False)
        ('kyûsyû', 'kyushu')
        """
        global token_romaji, RomajiStyle
        if token_romaji is None:
            from kotowari._text.romanization import RomajiStyle
            from kotowari._doc.romaji import token_romaji
        return token_romaji(_token(_joined(self.doc), self.index), RomajiStyle(kunrei, macrons))

    @property
    def _doc(self):
        return self.doc

    @property
    def _letter_readings(self):
        # The user's reading is one piece. A pickle keeps it, and so still tells it from a
        # dictionary's, which has a pronunciation of its own.
        if self.doc.decoder.has_given_reading(self.doc, self.index):
            return ((self.surface, self.reading),)
        return self.doc.decoder.letter_readings(self.doc, self.index)

    @property
    def features(self):
        """The columns that `-f mecab` prints, as a tuple.

        >>> kotowari.load("ja")("猫が鳴いた。")[0].features
        ('名詞', '普通名詞', '*', '*', '猫', 'ねこ')
        """
        return self.doc.decoder.features(self.doc, self.index)

    @property
    def _feature_line(self):
        return self.doc.decoder.feature_line(self.doc, self.index)

    @property
    def is_unknown(self):
        """Whether the lexicon lacks this word with this tag.

        >>> [token.is_unknown for token in kotowari.load("ja")("ヌベリカを見た")]
        [True, False, False]
        """
        return self.doc.tokens[self.index].entry == UNKNOWN

    @property
    def head(self):
        """The Token that this one depends on; None for a root, and in a Doc that is not parsed.

        >>> doc = kotowari.load("ja").parse("猫が鳴いた。")
        >>> doc[0].head.surface, doc[2].head
        ('鳴いた', None)
        """
        if self.doc.relations is None or not self.doc.arcs[self.index].head_offset:
            return None
        return _token(self.doc, self.index + self.doc.arcs[self.index].head_offset)

    @property
    def relation(self):
        """How it depends on its head; None in a Doc that is not parsed.

        >>> [token.relation for token in kotowari.load("en").parse("We left.")]
        ['nsubj', 'root', 'punct']
        """
        if self.doc.relations is None:
            return None
        return self.doc.relations[self.doc.arcs[self.index].relation]

    def __str__(self):
        return self.surface

    def __repr__(self):
        return f"Token({self.surface!r}, {self.tag!r})"

    def __eq__(self, other):
        if not isinstance(other, Token):
            return NotImplemented
        return self.doc is (<Token>other).doc and self.index == (<Token>other).index

    def __hash__(self):
        return hash((id(self.doc), self.index))

    def __reduce__(self):
        return _token, (self.doc, self.index)


@cython.final
@cython.no_gc
cdef class _TokenIterator:
    cdef Doc doc
    cdef Py_ssize_t at, stop

    def __iter__(self):
        return self

    def __next__(self):
        cdef Py_ssize_t at = self.at  # read once, in case threads share the iterator
        if at >= self.stop:
            raise StopIteration
        self.at = at + 1
        return _token(self.doc, at)


cdef inline object _tag_of(Token token):
    return token.doc.decoder.tags[token.doc.tokens[token.index].tag]


cpdef Token _token(Doc doc, Py_ssize_t index):
    cdef Token token = Token.__new__(Token)
    token.doc = doc
    token.index = index
    return token


cdef _TokenIterator _tokens(Doc doc, Py_ssize_t first, Py_ssize_t stop):
    cdef _TokenIterator tokens = _TokenIterator.__new__(_TokenIterator)
    tokens.doc = doc
    tokens.at, tokens.stop = first, stop
    return tokens


cdef object _token_or_slice(Doc doc, indices, index):
    if isinstance(index, slice):
        return [_token(doc, at) for at in indices[index]]
    try:
        return _token(doc, indices[index])
    except IndexError:
        raise IndexError("token index out of range") from None
