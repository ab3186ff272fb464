"""A language model over word ids: a weighted sum of class n-gram models.

A word n-gram model is the case in which each word is its own class.
"""

from libc.math cimport exp, log, log1p
from libc.stdint cimport int16_t, uint64_t
from libc.string cimport memcmp, memset

from kotowari._lattice.lattice cimport Word
from kotowari._learn.ngram_table cimport NAT, NgramTable
from kotowari._learn.weights cimport mix

cdef enum:
    GAP_STEP = 8
    GAPS = 1024  # beyond GAPS * GAP_STEP, the lesser of two probabilities adds nothing
    FIRST_SLOTS = 1024

cdef int16_t _sum_bonus[GAPS]
cdef int _gap
for _gap in range(GAPS):
    _sum_bonus[_gap] = round(NAT * log1p(exp(-(_gap + 0.5) * <int>GAP_STEP / <int>NAT)))


cdef int32_t either(int32_t one, int32_t other) noexcept nogil:
    """The cost of the sum of two probabilities."""
    cdef int32_t gap = (max(one, other) - min(one, other)) // <int>GAP_STEP
    return min(one, other) - (_sum_bonus[gap] if gap < GAPS else 0)


cdef class LanguageModel:
    """`weights` maps the name of each part's section of `arrays` to its weight."""

    def __init__(self, arrays, weights):
        cdef const uint32_t[::1] classes
        cdef const uint16_t[::1] word_costs
        cdef NgramTable table
        arrays.require(0 < len(weights) <= MAX_PARTS and min(weights.values()) > 1e-9, "weights")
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
            self.parts[self.part_count] = Part(
                <void*>table, &classes[0], &word_costs[0], round(-log(min(weight, 1)) * NAT)
            )
            self.part_count += 1

    cdef int32_t step(self, uint32_t word, History* history) noexcept nogil:
        cdef int32_t cost, total = 0
        cdef const Part* part
        cdef int k
        for k in range(self.part_count):
            part = &self.parts[k]
            cost = part.weight_cost + part.word_costs[word] + (<NgramTable>part.table).step(
                history.states[k], part.classes[word], &history.states[k]
            )
            total = either(total, cost) if k else cost
        return total

    def costs_of(self, words):
        """The cost of each word after those before it, from the start of a sentence."""
        cdef History history
        memset(&history, 0, sizeof(history))
        if not 0 <= min(words) <= max(words) < self.word_count:
            raise IndexError("no such word")
        return [self.step(word, &history) for word in words]


cdef class ModelScorer(Scorer):
    """Scores `Word.symbol`. It numbers the histories that it meets, so it serves one lattice."""

    def __init__(self, LanguageModel model not None, uint32_t beam=0, int32_t margin=0):
        self.model, self.beam, self.margin = model, beam, margin

    cdef int reset(self) except -1 nogil:
        cdef History start
        memset(&start, 0, sizeof(start))
        self.histories.clear()
        self.slots.assign(<size_t>FIRST_SLOTS, 0)
        self._state_of(&start)
        return 0

    cdef int make_room(self, size_t steps) except -1 nogil:
        cdef size_t at, size = self.slots.size()
        cdef vector[History] known
        while size < 2 * (self.histories.size() + steps):
            size *= 2
        if size > self.slots.size():
            known.swap(self.histories)
            self.slots.assign(size, 0)
        self.histories.reserve(size // 2)
        for at in range(known.size()):
            self._state_of(&known[at])
        return 0

    cdef int32_t step(self, uint32_t state, const Word* word, uint32_t* after) noexcept nogil:
        cdef History history = self.histories[state]
        cdef int32_t cost = self.model.step(word.symbol, &history)
        after[0] = self._state_of(&history)
        return cost

    cdef uint32_t _state_of(self, const History* history) noexcept nogil:
        cdef uint64_t key = mix(
            mix(history.states[4], <uint64_t>history.states[0] << 32 | history.states[1]),
            <uint64_t>history.states[2] << 32 | history.states[3],
        )
        cdef size_t mask = self.slots.size() - 1, at = key & mask
        while self.slots[at]:
            if not memcmp(&self.histories[self.slots[at] - 1], history, sizeof(History)):
                return self.slots[at] - 1
            at = (at + 1) & mask
        self.histories.push_back(history[0])
        self.slots[at] = self.histories.size()
        return self.slots[at] - 1
