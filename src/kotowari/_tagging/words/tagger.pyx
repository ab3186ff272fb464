"""The base of taggers whose lattice is over words rather than letters."""

from kotowari._doc.doc cimport STARTS_SENTENCE
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._lattice.tagger cimport Workspace
from kotowari._tagging.words.items cimport Item, WordWorkspace, is_bos_eos

from kotowari._tagging.words.lemmas import WordDecoder


cdef class WordTagger(Tagger):
    """A position in the lattice is an index into `WordWorkspace.items`."""

    def __init__(self, arrays, tags, bint spaced):
        self.spaced = spaced
        self.lexicon = Lexicon(arrays.section("lexicon"), tags)
        self.splitter = Splitter(arrays.section("splitter"), spaced)
        self.decoder = WordDecoder(self.lexicon, arrays.section("glossary"))

    cdef int prepare(self, Workspace space) except -1 nogil:
        self.splitter.split(<WordWorkspace>space, self.lexicon)
        return (<WordWorkspace>space).count

    cdef int to_tokens(self, Workspace space) except -1 nogil:
        cdef const Item* item
        cdef LatticeWord* word
        cdef size_t i
        for i in range(space.path.words.size()):
            word = &space.path.words[i]
            item = (<WordWorkspace>space).items + word.begin
            word.begin, word.end = item.begin, item.end
            if self.spaced and is_bos_eos(item - 1):
                word.flags |= STARTS_SENTENCE
        return 0
