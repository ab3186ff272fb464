"""Finds the words, their tags and their tree together, from raw characters."""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport LatticeWord
from kotowari._lattice.nbest cimport PathSignature
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._lm.ngram_table cimport NAT
from kotowari._methods.structural.model cimport StructuralModel
from kotowari._methods.structural.scorer cimport StructuralScorer, add_actions
from kotowari._store.hashing cimport mix
from kotowari._tagging.emission cimport EmissionModel
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport Letter

from kotowari._tagging.lexicon_decoder import LexiconDecoder

cdef enum:
    BEAM = 12
    MARGIN = 10 * NAT


@cython.final
cdef class _TokenSignature(PathSignature):
    """Paths that differ only in their trees are one analysis."""

    cdef uint64_t prepend(self, const LatticeWord* word, uint64_t rest) noexcept nogil:
        return mix(mix(rest, <uint64_t>word.begin << 16 | word.tag), word.entry)


cdef class StructuralTagger(Tagger):
    cdef StructuralModel model
    cdef EmissionModel emissions

    def __init__(self, arrays, tags, settings, bint spaced):
        lexicon = Lexicon(arrays.section("lexicon"), tags)
        self.decoder = LexiconDecoder(lexicon, arrays.section("glossary"))
        self.spaced = spaced
        self.score_per_cost = -1.0 / <int>NAT
        self.model = StructuralModel(arrays.section("structural"))
        self.emissions = EmissionModel(lexicon, arrays.section("structural"), len(self.model))

    cdef Workspace workspace(self):
        return Workspace(StructuralScorer(self.model, BEAM, MARGIN))

    cdef PathSignature path_signature(self):
        return _TokenSignature()

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef const Letter* letters = space.text.letters
        cdef vector[LatticeWord] words
        cdef LatticeWord word
        cdef int32_t at
        for at in range(space.text.length):
            if not space.lattice.reaches(at):
                continue
            self.emissions.generator.generate(letters, at, &space.generated)
            words.clear()
            for word in space.generated.words:
                self.emissions.set_word_cost(letters, &word)
                add_actions(word, letters[word.resume].script == NEWLINE, &words)
            space.lattice.extend(words.data(), words.size())
        return 0


load_tagger = StructuralTagger
