"""Analysis as the most probable sequence of morphemes that spells the input."""

from libc.stdint cimport int32_t

from kotowari._language.model cimport LanguageModel, ModelScorer
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._learn.ngram_table cimport NAT
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._taggers.morphemes cimport Morphemes

from kotowari._taggers.glossary import LexiconGlossary


cdef class NgramTagger(Tagger):
    cdef LanguageModel model
    cdef Morphemes morphemes

    def __init__(self, LanguageModel model, Lexicon lexicon, glossary, arrays, bint spaced):
        self.model, self.glossary, self.spaced = model, glossary, spaced
        self.score_per_cost = -1.0 / <int>NAT
        self.morphemes = Morphemes(lexicon, arrays, model.word_count)

    cdef Workspace workspace(self):
        return Workspace(ModelScorer(self.model))

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef int32_t at
        cdef size_t i
        for at in range(space.text.length):
            if not space.lattice.reaches(at):
                continue
            self.morphemes.proposer.propose(space.text.letters, at, &space.proposals)
            for i in range(space.proposals.words.size()):
                self.morphemes.price(space.text.letters, &space.proposals.words[i])
            space.lattice.extend(space.proposals.words.data(), space.proposals.words.size())
        return 0


def load_tagger(arrays, tags, settings, spaced):
    lexicon = Lexicon(arrays.section("lexicon"), tags)
    model = LanguageModel(arrays.section("language"), settings["converter"]["parts"])
    glossary = LexiconGlossary(lexicon, arrays.section("glossary"))
    return NgramTagger(model, lexicon, glossary, arrays.section("ngram"), spaced)
