"""Candidate words as a generative model sees them: a symbol, and a cost given that symbol."""

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport BOS_EOS
from kotowari._lexicon.lexicon cimport Lexicon
from kotowari._lm.character_lm cimport CharacterLM
from kotowari._lm.ngram_table cimport NAT

cdef enum:
    STRETCH_COST = 6 * NAT  # for a word found by leaving out or spelling out a lengthening mark
    HIGHEST_COST = 1 << 29


cdef class EmissionModel:
    """Symbols 1 to T are the unknown words of each tag.

    An unknown word is spelled out by its tag's character LM. The closed tags share one.
    """

    def __init__(self, Lexicon lexicon not None, arrays, symbols):
        self.generator = CandidateGenerator(lexicon, arrays.section("unknown_tags"))
        entries = len(lexicon)
        tags = len(lexicon.tags)
        arrays.require(symbols > tags, "entry_words")
        self.entry_symbols = arrays.get("entry_words", "I", length=entries, below=symbols)
        self.entry_costs = arrays.get("entry_costs", "H", length=entries)
        self.unlisted_costs = arrays.get("unlisted_costs", "H", length=tags)
        open_tags = set(self.generator.shape_tags)
        by_tag = {tag: CharacterLM(arrays.section(f"spellers.{tag}")) for tag in open_tags}
        if arrays.has("spellers.other"):
            shared = CharacterLM(arrays.section("spellers.other"))
        else:
            shared = by_tag[min(by_tag)]
        self.character_lm_owners = [by_tag.get(tag, shared) for tag in range(tags)]
        for lm in self.character_lm_owners:
            self.character_lms.push_back(<void*>lm)

    cdef void set_word_cost(self, const Letter* letters, LatticeWord* word) noexcept nogil:
        """Sets the word's symbol too."""
        cdef void* lm = self.character_lms[word.tag]
        cdef uint32_t state = 0
        cdef int32_t at, cost = self.unlisted_costs[word.tag]
        if word.entry == BOS_EOS:
            return
        word.symbol = self.symbol_of(word.entry, word.tag)
        if word.entry != UNKNOWN:
            word.cost = self.entry_costs[word.entry] + (STRETCH_COST if word.flags else 0)
            return
        for at in range(word.begin, word.end):
            cost = min(cost + (<CharacterLM>lm).letter(&state, letters[at].code), HIGHEST_COST)
        word.cost = cost + (<CharacterLM>lm).end(state)
