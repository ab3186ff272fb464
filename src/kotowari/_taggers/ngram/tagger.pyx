"""Analysis as the most probable sequence of morphemes that spells the input."""

from libc.stdint cimport int32_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._language.model cimport LanguageModel, ModelScorer
from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport BOUNDARY, Word
from kotowari._lattice.tagger cimport Tagger, Workspace
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.speller cimport Speller
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._text.folding cimport Letter

from kotowari._taggers.glossary import LexiconGlossary

cdef enum:
    STRETCH_COST = 6 * NAT
    HIGHEST_COST = 1 << 29


cdef class NgramTagger(Tagger):
    cdef LanguageModel model
    cdef Proposer proposer
    cdef const uint32_t[::1] entry_words
    cdef const uint16_t[::1] entry_costs, unlisted_costs
    cdef list owned
    cdef vector[void*] spellers  # by tag

    def __init__(self, LanguageModel model, Lexicon lexicon, glossary, arrays, bint spaced):
        self.model, self.glossary, self.spaced = model, glossary, spaced
        self.score_per_cost = -1.0 / <int>NAT
        self.proposer = Proposer(lexicon, arrays.section("unknown_tags"))
        entries, tags = len(lexicon), len(lexicon.tags)
        arrays.require(model.word_count > tags, "entry_words")
        self.entry_words = arrays.get("entry_words", "I", length=entries, below=model.word_count)
        self.entry_costs = arrays.get("entry_costs", "H", length=entries)
        self.unlisted_costs = arrays.get("unlisted_costs", "H", length=tags)
        self.owned = []
        self.spellers.resize(tags)
        for tag in sorted(set(self.proposer.shape_tags)):
            self.owned.append(Speller(arrays.section(f"spellers.{tag}")))
            self.spellers[tag] = <void*>self.owned[len(self.owned) - 1]

    cdef Workspace workspace(self):
        return Workspace(ModelScorer(self.model))

    cdef int fill(self, Workspace space) except -1 nogil:
        cdef Word* word
        cdef int32_t at
        cdef size_t i
        for at in range(space.text.length):
            if not space.lattice.reaches(at):
                continue
            self.proposer.propose(space.text.letters, at, &space.proposals)
            for i in range(space.proposals.words.size()):
                word = &space.proposals.words[i]
                if word.entry == UNKNOWN:
                    word.symbol = word.tag + 1
                    word.cost = self._spell(space.text.letters, word)
                elif word.entry != BOUNDARY:
                    word.symbol = self.entry_words[word.entry]
                    word.cost = self.entry_costs[word.entry] + (STRETCH_COST if word.flags else 0)
            space.lattice.extend(space.proposals.words.data(), space.proposals.words.size())
        return 0

    cdef int32_t _spell(self, const Letter* letters, const Word* word) noexcept nogil:
        cdef void* speller = self.spellers[word.tag]
        cdef uint32_t state = 0
        cdef int32_t at, cost = self.unlisted_costs[word.tag]
        for at in range(word.begin, word.end):
            cost = min(cost + (<Speller>speller).letter(&state, letters[at].code), HIGHEST_COST)
        return cost + (<Speller>speller).end(state)


def load_tagger(arrays, tags, settings, spaced):
    lexicon = Lexicon(arrays.section("lexicon"), tags)
    model = LanguageModel(arrays.section("language"), settings["converter"]["parts"])
    glossary = LexiconGlossary(lexicon, arrays.section("glossary"))
    return NgramTagger(model, lexicon, glossary, arrays.section("ngram"), spaced)
