"""Candidate words as a generative model sees them: a symbol, and a cost given that symbol."""

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.lattice cimport BOUNDARY
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.speller cimport Speller
from kotowari._lexicon.lexicon cimport Lexicon

cdef enum:
    STRETCH_COST = 6 * NAT
    HIGHEST_COST = 1 << 29


cdef class Morphemes:
    """Symbols 1 to T are the unknown words of each tag. Some tags may share the speller `other`."""

    def __init__(self, Lexicon lexicon not None, arrays, symbols):
        self.proposer = Proposer(lexicon, arrays.section("unknown_tags"))
        entries, tags = len(lexicon), len(lexicon.tags)
        arrays.require(symbols > tags, "entry_words")
        self.entry_words = arrays.get("entry_words", "I", length=entries, below=symbols)
        self.entry_costs = arrays.get("entry_costs", "H", length=entries)
        self.unlisted_costs = arrays.get("unlisted_costs", "H", length=tags)
        open_tags = set(self.proposer.shape_tags)
        own = {tag: Speller(arrays.section(f"spellers.{tag}")) for tag in open_tags}
        other = Speller(arrays.section("spellers.other")) if arrays.has("spellers.other") \
            else own[min(own)]
        self.owned = [own.get(tag, other) for tag in range(tags)]
        for speller in self.owned:
            self.spellers.push_back(<void*>speller)

    cdef void price(self, const Letter* letters, Word* word) noexcept nogil:
        cdef void* speller = self.spellers[word.tag]
        cdef uint32_t state = 0
        cdef int32_t at, cost = self.unlisted_costs[word.tag]
        if word.entry == BOUNDARY:
            return
        word.symbol = self.symbol_of(word.entry, word.tag)
        if word.entry != UNKNOWN:
            word.cost = self.entry_costs[word.entry] + (STRETCH_COST if word.flags else 0)
            return
        for at in range(word.begin, word.end):
            cost = min(cost + (<Speller>speller).letter(&state, letters[at].code), HIGHEST_COST)
        word.cost = cost + (<Speller>speller).end(state)
