"""Finds the words, their tags and their tree together, from raw characters."""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Word
from kotowari._lattice.nbest cimport Spelling
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.weights cimport mix
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._parsers.structural.model cimport StructuralModel
from kotowari._parsers.structural.scorer cimport RowScorer, add_choices
from kotowari._taggers.morphemes cimport Morphemes
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport Letter

from kotowari._taggers.glossary import LexiconGlossary

cdef enum:
    BEAM = 12
    MARGIN = 10 * NAT


@cython.final
cdef class _Tokens(Spelling):
    """Paths that differ only in their trees are one analysis."""

    cdef uint64_t prepend(self, const Word* word, uint64_t rest) noexcept nogil:
        return mix(mix(rest, <uint64_t>word.begin << 16 | word.tag), word.entry)


cdef class StructuralTagger(Tagger):
    cdef StructuralModel model
    cdef Morphemes morphemes

    def __init__(self, arrays, tags, settings, bint spaced):
        lexicon = Lexicon(arrays.section("lexicon"), tags)
        self.glossary, self.spaced = LexiconGlossary(lexicon, arrays.section("glossary")), spaced
        self.score_per_cost = -1.0 / <int>NAT
        self.model = StructuralModel(arrays.section("structural"))
        self.morphemes = Morphemes(lexicon, arrays.section("structural"), len(self.model))

    cdef Workspace workspace(self):
        return Workspace(RowScorer(self.model, BEAM, MARGIN))

    cdef Spelling spelling(self):
        return _Tokens()

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef const Letter* letters = space.text.letters
        cdef vector[Word] words
        cdef Word word
        cdef int32_t at
        for at in range(space.text.length):
            if not space.lattice.reaches(at):
                continue
            self.morphemes.proposer.propose(letters, at, &space.proposals)
            words.clear()
            for word in space.proposals.words:
                self.morphemes.price(letters, &word)
                add_choices(word, letters[word.resume].script == NEWLINE, &words)
            space.lattice.extend(words.data(), words.size())
        return 0


load_tagger = StructuralTagger
