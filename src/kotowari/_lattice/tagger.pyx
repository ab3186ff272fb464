"""From text to Docs, for any method that can fill a lattice."""

from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.stdint cimport int32_t, int64_t, uint32_t

from kotowari._doc.doc cimport UNKNOWN, Doc, TokenData, new_doc
from kotowari._lattice.lattice cimport LAST_RESORT, Scorer
from kotowari._lattice.nbest cimport PathRanking
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport JOINED, Letter, Source, code_at, source_of, spans_of
from kotowari._text.slices cimport slice_of

from kotowari._errors import UsageError

cdef enum:
    # N-best lists and sums over paths keep the whole lattice, so their memory grows with the text.
    SUMMED_CHARS = 100_000
    RANKED_CHARS = 1_000_000
    NBEST_CHARS = 50_000_000  # in all the analyses of one list
    REUSED_LETTERS = 4096  # a workspace that has grown past this is freed

# One text of a batch, in the form that needs no GIL.
cdef struct BatchText:
    Source text
    vector[TokenData]* tokens
    double* score


cdef class Workspace:
    """The scratch memory of one call."""

    def __init__(self, Scorer scorer=None):
        self.text = Folded()
        self.lattice = Lattice(Scorer() if scorer is None else scorer)


cdef int _write_tokens(Workspace space, vector[TokenData]* tokens) except -1 nogil:
    cdef LatticeWord word
    tokens.reserve(space.path.words.size())
    for word in space.path.words:
        tokens.push_back(TokenData(
            start_char=space.text.letters[word.begin].start_char,
            end_char=space.text.letters[word.end].start_char,
            entry=word.entry, tag=word.tag, flags=word.flags,
        ))
    return 0


cdef int cut_at_boundaries(Workspace space) except -1 nogil:
    """Fill the path with the extents of words, cutting at every boundary that is not joined."""
    cdef const Letter* letters = space.text.letters
    cdef int32_t at
    cdef int32_t begin = 0
    cdef int32_t count = 0
    cdef bint ends
    space.path.words.resize(space.text.length + 1)
    cdef LatticeWord* words = space.path.words.data()
    # To avoid branches, the next word is always written, and counted once it ends and is not blank.
    for at in range(1, space.text.length + 1):
        ends = letters[at].boundary != JOINED
        words[count].begin, words[count].end = begin, at
        count += ends & (letters[begin].script > NEWLINE)
        begin = at if ends else begin
    space.path.words.resize(count)
    return 0


cdef class Tagger:
    """A method sets the attributes and overrides `workspace` and `fill`."""

    def __cinit__(self):
        self.spare = []

    cdef Workspace workspace(self):
        raise NotImplementedError

    cdef PathSignature path_signature(self):
        """For a method in which several paths can give the same tokens."""
        return None

    cdef int prepare(self, Workspace space) except -1 nogil:
        """Returns the length of the lattice."""
        return space.text.length

    cdef int fill(self, Workspace space) except -1 nogil:
        """Extend `space.lattice` with the scored words of `space.text`."""
        raise NotImplementedError

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        """Rewrite `space.path` with a word for each token, and positions that count letters."""
        return 0

    cdef int cut(self, Workspace space) except -1 nogil:
        """Fill `space.path`, of which only the extents of the words will be read."""
        return self._search(space, 1)

    cdef int _search(self, Workspace space, size_t wanted) except -1 nogil:
        space.wanted = wanted
        space.lattice.begin(self.prepare(space), wanted > 1)
        self.fill(space)
        space.lattice.finish()
        space.lattice.best(&space.path)
        return self.to_tokens(space)

    cdef Workspace _borrow(self):
        try:
            return self.spare.pop()
        except IndexError:
            return self.workspace()

    cdef int _give_back(self, Workspace space) except -1:
        space.is_split = space.is_one_sentence = False
        if space.text.length < REUSED_LETTERS:
            self.spare.append(space)
        return 0

    def hold(self, model_file):
        """Keep the file that this tagger reads alive for as long as any of its Docs is."""
        self.decoder.model_file = model_file

    def read_with(self, open_reader):
        """Take readings from the Reader that this gives. It is called when one is needed."""
        self.decoder.open_reader = open_reader

    def split(self, str text):
        """The words of the best analysis."""
        cdef Source source = source_of(text)
        cdef Workspace space = self._borrow()
        cdef size_t at
        with nogil:
            space.text.read(source)
            self.cut(space)
        cdef const Letter* letters = space.text.letters
        cdef const LatticeWord* found = space.path.words.data()
        words = PyList_New(space.path.words.size())
        for at in range(space.path.words.size()):
            word = slice_of(text, letters[found[at].begin].start_char,
                            letters[found[at].end].start_char)
            Py_INCREF(word)
            PyList_SET_ITEM(words, at, word)
        self._give_back(space)
        return words

    def spaced_lines(self, texts, bint as_sentences):
        """The words of each text on a line, with spaces between, in UTF-8."""
        cdef vector[Source] sources
        cdef vector[uint32_t] codes
        cdef Workspace space = self._borrow()
        cdef Source source
        cdef size_t i
        cdef uint32_t at
        texts = list(texts)
        for text in texts:
            sources.push_back(source_of(text))
        space.is_one_sentence = as_sentences
        with nogil:
            for source in sources:
                space.text.read(source)
                self.cut(space)
                for i in range(space.path.words.size()):
                    if i:
                        codes.push_back(c" ")
                    for at in range(space.text.letters[space.path.words[i].begin].start_char,
                                    space.text.letters[space.path.words[i].end].start_char):
                        codes.push_back(code_at(source, at))
                codes.push_back(c"\n")
        lines = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, codes.data(), codes.size())
        return lines.encode("utf-8", "backslashreplace")

    def one(self, str text):
        """The best analysis."""
        cdef Source source = source_of(text)
        cdef Doc doc = new_doc(text, self.decoder)
        cdef Workspace space = self._borrow()
        with nogil:
            space.text.read(source)
            self._search(space, 1)
            _write_tokens(space, &doc.tokens)
        doc.score = space.path.cost * self.score_per_cost
        self._give_back(space)
        return doc

    def analyze(self, texts, bint as_sentences=False):
        """A Doc for each text. The GIL is released once, so that threads can share batches."""
        cdef list docs = [new_doc(text, self.decoder) for text in texts]
        cdef vector[BatchText] batch
        cdef BatchText item
        cdef Doc doc
        for doc in docs:
            batch.push_back(BatchText(text=doc.source, tokens=&doc.tokens, score=&doc.score))
        cdef Workspace space = self._borrow()
        cdef int longest = 0
        space.is_one_sentence = as_sentences
        with nogil:
            for item in batch:
                space.text.read(item.text)
                self._search(space, 1)
                _write_tokens(space, item.tokens)
                item.score[0] = space.path.cost * self.score_per_cost
                longest = max(longest, space.text.length)
        if longest < REUSED_LETTERS:
            self._give_back(space)
        return docs

    def nbest(self, str text, Py_ssize_t n, bint as_sentence=False):
        """Up to `n` different analyses, the best first."""
        cdef Source source = source_of(text)
        cdef Workspace space = self.workspace()
        space.is_one_sentence = as_sentence
        with nogil:
            space.text.read(source)
        return _ranked_docs(self, space, text, n)

    def guess_reading(self, str word):
        if self.decoder.open_reader is None:
            return self.decoder.guess_reading(word)
        return "".join([token.reading for token in self.one(word)])

    def guess_from_letters(self, str word):
        """Without the Reader, from how the lexicon's words read each kanji."""
        return self.decoder.guess_reading(word)

    def as_unknown_words(self, Doc doc not None, tags):
        """A Doc with the words of `doc` and these tags, as if the lexicon had none of them."""
        cdef Doc copy = doc._with_tags(tags, self.decoder)
        cdef size_t at
        for at in range(copy.tokens.size()):
            copy.tokens[at].entry = UNKNOWN
        return copy

    def total_score(self, str text):
        """The logarithm of the sum, over all analyses, of e to the power of their scores."""
        cdef Source source = source_of(text)
        if len(text) > SUMMED_CHARS:
            raise UsageError(
                f"a sum over all analyses is for up to {SUMMED_CHARS:,} characters; "
                f"this text has {len(text):,}, so score its sentences one by one"
            )
        cdef Workspace space = self.workspace()
        cdef double cost
        with nogil:
            space.text.read(source)
            self._search(space, 2)  # wanting more than one path keeps the whole lattice
            cost = space.lattice.total_cost(-1 / self.score_per_cost)
        return cost * self.score_per_cost

    def tag(self, words, Py_ssize_t n):
        """The `n` best Docs whose tokens are `words`, over a text that joins them with spaces."""
        cdef str text = " ".join(words)
        cdef Source source = source_of(text)
        cdef vector[uint32_t] spans = spans_of(words)
        cdef Workspace space = self._borrow()
        space.is_split = True
        with nogil:
            space.text.read_words(source, spans, self.spaced)
        docs = _ranked_docs(self, space, text, n)
        self._give_back(space)
        cdef Doc doc
        cdef size_t at
        for doc in docs:
            for at in range(doc.tokens.size()):
                doc.tokens[at].start_char = spans[2 * at]
                doc.tokens[at].end_char = spans[2 * at + 1]
        return docs


cdef list _ranked_docs(Tagger tagger, Workspace space, str text, Py_ssize_t n):
    cdef Doc doc
    if n > 1 and (len(text) > RANKED_CHARS or n * len(text) > NBEST_CHARS):
        raise UsageError(
            f"an N-best list is for up to {RANKED_CHARS:,} characters, and {NBEST_CHARS:,} "
            f"in all its analyses; this is {n:,} of {len(text):,}"
        )
    with nogil:
        tagger._search(space, max(n, 1))
    cdef PathRanking ranking = None
    if n > 1:
        ranking = PathRanking(space.lattice, tagger.path_signature())
    cdef int64_t last_resort_cost = space.path.cost + LAST_RESORT // 2
    cdef bint found = True
    docs = []
    while found and len(docs) < n:
        if ranking is not None:
            with nogil:
                found = ranking.next(&space.path) and space.path.cost < last_resort_cost
                if found:
                    tagger.to_tokens(space)
        if found:
            doc = new_doc(text, tagger.decoder)
            doc.score = space.path.cost * tagger.score_per_cost
            _write_tokens(space, &doc.tokens)
            docs.append(doc)
    return docs
