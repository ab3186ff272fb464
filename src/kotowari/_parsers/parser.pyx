"""From a tagged Doc to a parsed one, for any parser of one sentence."""

from libc.string cimport memset

from kotowari._doc.doc cimport (
    STARTS_BUNSETSU, STARTS_SENTENCE, UNKNOWN, FeatureDecoder, new_doc,
)
from kotowari._store.hashing cimport mix
from kotowari._tagging.words.items cimport lower
from kotowari._text.characters cimport DIGIT, HIRAGANA, KANJI, KATAKANA, SYMBOL, Character, describe
from kotowari._text.folding cimport code_at

from kotowari._errors import UsageError

cdef enum:
    LETTER_BITS = 21


cdef class Parser:
    """A parser overrides `parse_sentence` or `parse_sentences`. `relations` come after "root"."""

    def __init__(self, tags, relations):
        cdef ParserWord word
        memset(&word, 0, sizeof(word))
        self.relations = ("root", *map(str, relations))
        self.entity_labels = ()
        forms = {}
        groups = {}
        coarse_tags = {}
        for tag in tags:
            word.tag += 1
            word.form = forms.setdefault(tag.form, len(forms) + 1)
            word.group = groups.setdefault(tag.group, len(groups) + 1)
            word.pos = coarse_tags.setdefault(tag.pos, len(coarse_tags) + 1)
            self.by_tag.push_back(word)

    cdef int parse_sentence(self, ParserSentence* sentence) except -1 nogil:
        """Fill the arcs, and flag the tokens that start a bunsetsu."""
        raise NotImplementedError

    cdef int parse_sentences(self, vector[ParserSentence]* sentences) except -1 nogil:
        """Their words are not read yet."""
        cdef vector[ParserWord] words
        cdef size_t at
        for at in range(sentences.size()):
            self.read_words(&sentences[0][at], &words)
            self.parse_sentence(&sentences[0][at])
        return 0

    def parse(self, Doc doc not None, bint as_sentence=False):
        """Give trees to a new Doc with this model's tags, and return it."""
        return self.parse_all([doc], as_sentence)[0]

    def parse_all(self, list docs not None, bint as_sentences=False, bint keeps_tags=False):
        """The same for many Docs, which some parsers take more quickly together."""
        cdef vector[ParserSentence] sentences
        for doc in docs:
            self.add_sentences(<Doc?>doc, as_sentences, keeps_tags, &sentences)
        with nogil:
            self.parse_sentences(&sentences)
        for doc in docs:
            (<Doc>doc).relations = self.relations
            (<Doc>doc).entity_labels = self.entity_labels
        return docs

    cdef int add_sentences(self, Doc doc, bint as_sentence, bint keeps_tags,
                           vector[ParserSentence]* sentences) except -1:
        cdef vector[uint32_t] ends
        cdef uint32_t first = 0, end
        cdef size_t at
        if not as_sentence:
            doc.sentence_ends(&ends)
        elif doc.tokens.size():
            ends.push_back(doc.tokens.size())
        if self.max_words:
            self.check_lengths(ends)
        doc.arcs.assign(doc.tokens.size(), Arc(head_offset=0, relation=ROOT_RELATION))
        doc.entity_tags.resize(doc.tokens.size() if self.entity_labels else 0)
        for at in range(doc.entity_tags.size()):
            doc.entity_tags[at] = self.name_tags[<int>doc.decoder.name_class(doc, at)]
        for at in range(doc.tokens.size()):
            doc.tokens[at].flags = doc.tokens[at].flags & ~(STARTS_SENTENCE | STARTS_BUNSETSU)
        for end in ends:
            doc.tokens[first].flags |= STARTS_SENTENCE
            sentences.push_back(ParserSentence(
                text=doc.source, tokens=&doc.tokens[first], arcs=&doc.arcs[first], words=NULL,
                entity_tags=NULL, count=end - first, keeps_tags=keeps_tags,
            ))
            if self.entity_labels:
                sentences.back().entity_tags = &doc.entity_tags[first]
            first = end
        return 0

    cdef int check_lengths(self, const vector[uint32_t]& ends) except -1:
        cdef uint32_t first = 0
        cdef size_t at
        for at in range(ends.size()):
            if ends[at] - first > self.max_words:
                raise UsageError(f"this parser takes sentences of up to {self.max_words:,} words")
            first = ends[at]
        return 0

    cdef int read_doc(self, Doc doc, vector[ParserWord]* words, ParserSentence* whole) except -1:
        """Read a Doc as one sentence, for training."""
        whole[0] = ParserSentence(text=doc.source, tokens=doc.tokens.data(), arcs=NULL, words=NULL,
                                  entity_tags=NULL, count=doc.tokens.size(), keeps_tags=True)
        return self.read_words(whole, words)

    cdef int read_words(self, ParserSentence* sentence, vector[ParserWord]* words) except -1 nogil:
        """Describe the tokens in `words`, which the sentence then points into."""
        cdef const TokenData* token
        cdef ParserWord* word
        cdef int32_t at
        words.clear()
        words.resize(sentence.count + 2 * PADDING)
        sentence.words = words.data() + <int>PADDING
        for at in range(sentence.count):
            token = sentence.tokens + at
            word = words.data() + <int>PADDING + at
            word[0] = self.by_tag[token.tag]
            word.follows_space = at > 0 and (token - 1).end_char < token.start_char
            _read_letters(sentence.text, token, word)
        return 0


cdef inline void _read_letters(Source text, const TokenData* token,
                               ParserWord* word) noexcept nogil:
    cdef Character letter
    cdef uint32_t at, code
    word.length = min(token.end_char - token.start_char, 255)
    word.is_symbol = True
    for at in range(token.start_char, token.end_char):
        describe(code_at(text, at), &letter)
        code = c"0" if letter.script == DIGIT else letter.folded
        code = code if KANJI <= letter.script <= KATAKANA else lower(code)
        if at == token.start_char:
            word.first_letter = code
            word.script = letter.script
            word.is_folded = letter.folded != code_at(text, at)
        word.spelling = mix(word.spelling, code)
        word.last_letter = code
        # Three letters fill 63 bits. The top bit would be left over from a fourth.
        word.ending = (word.ending << <int>LETTER_BITS | code) << 1 >> 1
        word.is_symbol &= letter.script == SYMBOL
        if letter.script != HIRAGANA or word.script == HIRAGANA:
            word.stem = word.spelling


def tagged_doc(str text, tags, words):
    """A Doc from `words`: each is (start, end, the index of a tag in `tags`, entry or None)."""
    cdef Doc doc = new_doc(text, FeatureDecoder(tags))
    cdef TokenData token
    for start, end, tag, entry in words:
        if not (0 <= start < end <= len(text) and 0 <= tag < len(tags)):
            raise IndexError((start, end, tag))
        token = TokenData(start_char=start, end_char=end,
                          entry=UNKNOWN if entry is None else entry, tag=tag, flags=0)
        doc.tokens.push_back(token)
    return doc


def with_trees(Doc doc not None, Doc parsed not None):
    """A copy of `doc` with the sentences and trees of a Doc that has the same words."""
    cdef Doc copy = new_doc(doc.text, doc.decoder)
    cdef size_t at
    cdef uint16_t structure = STARTS_SENTENCE | STARTS_BUNSETSU
    copy.score = doc.score
    copy.tokens = doc.tokens
    copy.copy_parse(parsed)
    for at in range(doc.tokens.size()):
        copy.tokens[at].flags = \
            doc.tokens[at].flags & ~structure | parsed.tokens.at(at).flags & structure
    return copy
