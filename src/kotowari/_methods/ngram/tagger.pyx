"""Analysis as the most probable sequence of morphemes that spells the input."""

from libc.stdint cimport int32_t

from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._lm.model cimport LanguageModel, ModelScorer
from kotowari._lm.ngram_table cimport NAT
from kotowari._tagging.emission cimport EmissionModel

from kotowari._tagging.lexicon_decoder import LexiconDecoder


cdef class NgramTagger(Tagger):
    cdef LanguageModel model
    cdef EmissionModel emissions

    def __init__(self, LanguageModel model, Lexicon lexicon, decoder, arrays, bint spaced):
        self.model = model
        self.decoder = decoder
        self.spaced = spaced
        self.score_per_cost = -1.0 / <int>NAT
        self.emissions = EmissionModel(lexicon, arrays, model.word_count)

    cdef Workspace workspace(self):
        return Workspace(ModelScorer(self.model))

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef int32_t at
        cdef size_t i
        for at in range(space.text.length):
            if not space.lattice.reaches(at):
                continue
            self.emissions.generator.generate(space.text.letters, at, &space.generated)
            for i in range(space.generated.words.size()):
                self.emissions.set_word_cost(space.text.letters, &space.generated.words[i])
            space.lattice.extend(space.generated.words.data(), space.generated.words.size())
        return 0


def load_tagger(arrays, tags, settings, spaced):
    lexicon = Lexicon(arrays.section("lexicon"), tags)
    model = LanguageModel(arrays.section("language"), settings["converter"]["parts"])
    decoder = LexiconDecoder(lexicon, arrays.section("glossary"))
    return NgramTagger(model, lexicon, decoder, arrays.section("ngram"), spaced)
