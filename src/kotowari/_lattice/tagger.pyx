"""From text to Docs, for any method that can fill a lattice."""

from libc.stdint cimport uint32_t

from kotowari._doc.doc cimport Doc, TokenData, new_doc
from kotowari._lattice.lattice cimport Word
from kotowari._lattice.nbest cimport PathRanking
from kotowari._text.folding cimport Source, source_of

from kotowari._errors import UsageError

cdef enum:
    REUSED_LETTERS = 4096  # a workspace that has grown past this is freed

# One text of a batch, in the form that needs no GIL.
cdef struct Job:
    Source text
    vector[TokenData]* tokens
    double* score


cdef class Workspace:
    """The scratch memory of one call."""

    def __init__(self, Scorer scorer):
        self.text = Folded()
        self.lattice = Lattice(scorer)


cdef int _write_tokens(Workspace space, vector[TokenData]* tokens) except -1 nogil:
    cdef Word word
    tokens.reserve(space.path.words.size())
    for word in space.path.words:
        tokens.push_back(TokenData(
            space.text.letters[word.begin].start_char, space.text.letters[word.end].start_char,
            word.entry, word.tag, word.flags,
        ))
    return 0


cdef class Tagger:
    """A method sets the attributes and overrides `scorer` and `fill`."""

    def __cinit__(self):
        self.spare = []

    cdef Scorer scorer(self):
        """The scorer for a new workspace."""
        raise NotImplementedError

    cdef int fill(self, Workspace space) except -1 nogil:
        """Extend `space.lattice` with the scored words of `space.text`."""
        raise NotImplementedError

    cdef int _search(self, Workspace space, bint keep_all) except -1 nogil:
        space.lattice.begin(space.text.length, keep_all)
        self.fill(space)
        space.lattice.finish()
        return space.lattice.best(&space.path)

    cdef Workspace _borrow(self):
        return self.spare.pop() if self.spare else Workspace(self.scorer())

    cdef int _give_back(self, Workspace space) except -1:
        if space.text.length < REUSED_LETTERS:
            self.spare.append(space)
        return 0

    def split(self, str text):
        cdef Source source = source_of(text)
        cdef Workspace space = self._borrow()
        with nogil:
            space.text.read(source)
            self._search(space, False)
        words = [
            text[space.text.letters[word.begin].start_char:space.text.letters[word.end].start_char]
            for word in space.path.words
        ]
        self._give_back(space)
        return words

    def analyze(self, texts):
        """A Doc for each text. The GIL is released once, so that threads can share batches."""
        cdef list docs = [new_doc(text, self.glossary) for text in texts]
        cdef vector[Job] jobs
        cdef Job job
        cdef Doc doc
        for doc in docs:
            jobs.push_back(Job(source_of(doc.text), &doc.tokens, &doc.score))
        cdef Workspace space = self._borrow()
        cdef int longest = 0
        with nogil:
            for job in jobs:
                space.text.read(job.text)
                self._search(space, False)
                _write_tokens(space, job.tokens)
                job.score[0] = space.path.cost * self.score_per_cost
                longest = max(longest, space.text.length)
        if longest < REUSED_LETTERS:
            self._give_back(space)
        return docs

    def nbest(self, str text, Py_ssize_t n):
        cdef Source source = source_of(text)
        cdef Workspace space = Workspace(self.scorer())
        with nogil:
            space.text.read(source)
        return _ranked_docs(self, space, text, n)

    def total_score(self, str text):
        """The logarithm of the sum, over all analyses, of e to the power of their scores."""
        cdef Source source = source_of(text)
        cdef Workspace space = Workspace(self.scorer())
        cdef double cost
        with nogil:
            space.text.read(source)
            self._search(space, True)
            cost = space.lattice.total_cost(-1 / self.score_per_cost)
        return cost * self.score_per_cost

    def tag(self, words, Py_ssize_t n):
        """The `n` best Docs whose tokens are `words`, over a text that joins them with spaces."""
        cdef str text = " ".join(words)
        cdef Source source = source_of(text)
        cdef vector[uint32_t] spans
        cdef uint32_t start = 0
        for word in words:
            if not word or word.isspace():
                raise UsageError(f"word {spans.size() // 2 + 1} of {len(words)} is empty")
            spans.push_back(start)
            spans.push_back(start + len(word))
            start += len(word) + 1
        cdef Workspace space = self._borrow()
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
    cdef PathRanking ranking = None
    cdef Doc doc
    cdef bint found
    with nogil:
        found = tagger._search(space, n > 1)
    if n > 1:
        ranking = PathRanking(space.lattice)
    docs = []
    while found and len(docs) < n:
        if ranking is not None:
            with nogil:
                found = ranking.next(&space.path)
        if found:
            doc = new_doc(text, tagger.glossary)
            doc.score = space.path.cost * tagger.score_per_cost
            _write_tokens(space, &doc.tokens)
            docs.append(doc)
    return docs
