"""A language model over word ids: a weighted sum of class n-gram models.

A word n-gram model is the case in which each word is its own class.
"""

from libc.math cimport exp, log, log1p
from libc.stdint cimport int16_t, uint64_t
from libc.string cimport memcmp, memset

from kotowari._lattice.lattice cimport LatticeWord
from kotowari._lm.ngram_table cimport NAT, NgramTable
from kotowari._store.hashing cimport mix

cdef enum:
    GAP_STEP = 8
    GAPS = 1024  # beyond GAPS * GAP_STEP, the lesser of two probabilities adds nothing
    FIRST_BUCKETS = 1024

# By the gap between two costs: how far the cost of their sum lies below the lower one.
cdef int16_t _sum_bonus[GAPS]
cdef int _gap
for _gap in range(GAPS):
    _sum_bonus[_gap] = round(NAT * log1p(exp(-(_gap + 0.5) * <int>GAP_STEP / <int>NAT)))


cdef int32_t cost_of_sum(int32_t one, int32_t other) noexcept nogil:
    """The cost of the sum of two probabilities, from their costs."""
    cdef int32_t gap = (max(one, other) - min(one, other)) // <int>GAP_STEP
    return min(one, other) - (_sum_bonus[gap] if gap < GAPS else 0)


cdef class LanguageModel:
    """`weights` maps the name of each component's section of `arrays` to its weight."""

    def __init__(self, arrays, weights):
        cdef const uint32_t[::1] classes
        cdef const uint16_t[::1] word_costs
        cdef NgramTable table
        arrays.require(
            0 < len(weights) <= MAX_COMPONENTS and min(weights.values()) > 1e-9, "weights"
        )
        self.owned = []
        for name, weight in sorted(weights.items()):
            section = arrays.section(name)
            table = NgramTable(section)
            classes = section.get(
                "classes", "I", length=self.word_count or None, below=table.symbol_count
            )
            self.word_count = len(classes)
            section.require(self.word_count > 0 and classes[0] == 0, "classes")
            word_costs = section.get("word_costs", "H", length=self.word_count)
            self.owned += [table, classes, word_costs]
            self.components[self.component_count] = MixtureComponent(
                table=<void*>table,
                classes=&classes[0],
                word_costs=&word_costs[0],
                weight_cost=round(-log(min(weight, 1)) * NAT),
            )
            self.component_count += 1

    cdef int32_t step(self, uint32_t word, MixtureState* state) noexcept nogil:
        """The cost of `word` in `state`, which moves on past it."""
        cdef int32_t cost, total = 0
        cdef const MixtureComponent* component
        cdef int k
        for k in range(self.component_count):
            component = &self.components[k]
            cost = (<NgramTable>component.table).step(
                state.components[k], component.classes[word], &state.components[k]
            )
            cost += component.weight_cost + component.word_costs[word]
            total = cost_of_sum(total, cost) if k else cost
        return total

    def costs_of(self, words):
        """The cost of each word after those before it, from the start of a sentence."""
        cdef MixtureState state
        memset(&state, 0, sizeof(state))
        if not 0 <= min(words) <= max(words) < self.word_count:
            raise IndexError("no such word")
        return [self.step(word, &state) for word in words]


cdef class ModelScorer(Scorer):
    """Scores `LatticeWord.symbol`. It numbers the states it meets, so it serves one lattice."""

    def __init__(self, LanguageModel model not None, uint32_t beam=0, int32_t margin=0):
        self.model = model
        self.beam = beam
        self.margin = margin

    cdef int reset(self) except -1 nogil:
        cdef MixtureState start
        memset(&start, 0, sizeof(start))
        self.states.clear()
        self.buckets.assign(<size_t>FIRST_BUCKETS, 0)
        self._number_of(&start)
        return 0

    cdef int make_room(self, size_t steps) except -1 nogil:
        """Grow the hash table now, as `step` cannot report a failure to allocate."""
        cdef size_t at, size = self.buckets.size()
        cdef vector[MixtureState] to_rehash
        while size < 2 * (self.states.size() + steps):
            size *= 2
        if size > self.buckets.size():
            to_rehash.swap(self.states)
            self.buckets.assign(size, 0)
        self.states.reserve(size // 2)
        for at in range(to_rehash.size()):
            self._number_of(&to_rehash[at])
        return 0

    cdef int32_t step(self, uint32_t before, const LatticeWord* word,
                      uint32_t* after) noexcept nogil:
        cdef MixtureState state = self.states[before]
        cdef int32_t cost = self.model.step(word.symbol, &state)
        after[0] = self._number_of(&state)
        return cost

    cdef uint32_t _number_of(self, const MixtureState* state) noexcept nogil:
        """A state that is new gets the next number."""
        cdef uint64_t key = mix(
            mix(<uint64_t>state.right_id << 32 | state.characters,
                <uint64_t>state.components[0] << 32 | state.components[1]),
            <uint64_t>state.components[2] << 32 | state.components[3],
        )
        cdef size_t mask = self.buckets.size() - 1
        cdef size_t at = key & mask
        while self.buckets[at]:
            if not memcmp(&self.states[self.buckets[at] - 1], state, sizeof(MixtureState)):
                return self.buckets[at] - 1
            at = (at + 1) & mask
        self.states.push_back(state[0])
        self.buckets[at] = self.states.size()
        return self.buckets[at] - 1
