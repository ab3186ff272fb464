"""The base of taggers whose lattice is over words rather than letters."""

from libc.stdint cimport int32_t

from kotowari._doc.doc cimport STARTS_SENTENCE
from kotowari._lattice.lattice cimport Word
from kotowari._lattice.tagger cimport Workspace
from kotowari._taggers.words.items cimport Item, WordSpace, is_boundary

from kotowari._taggers.words.lemmas import WordGlossary


cdef class WordTagger(Tagger):
    """A position in the lattice is an index into `WordSpace.items`."""

    def __init__(self, arrays, tags, bint spaced):
        self.spaced = spaced
        self.lexicon = Lexicon(arrays.section("lexicon"), tags)
        self.splitter = Splitter(arrays.section("splitter"), spaced)
        self.glossary = WordGlossary(self.lexicon, arrays.section("glossary"))

    cdef int prepare(self, Workspace space) except -1 nogil:
        self.splitter.split(<WordSpace>space, self.lexicon)
        return (<WordSpace>space).count

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        cdef const Item* item
        cdef Word* word
        cdef size_t i
        cdef int32_t at
        for i in range(space.path.words.size()):
            word = &space.path.words[i]
            at = word.begin
            item = (<WordSpace>space).items + at
            word.begin, word.end = item.begin, item.end
            if self.spaced and is_boundary(item - 1):
                word.flags |= STARTS_SENTENCE
        return 0
