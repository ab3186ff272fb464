"""Scores conversions by a product of models, so that each can veto what the others allow.

A model of the user's field is instead added to each of them, as none knows its words.
"""

from libc.math cimport exp, log
from libc.string cimport memset

from kotowari._language.model cimport History, Part, either
from kotowari._lattice.lattice cimport BOUNDARY
from kotowari._learn.ngram_table cimport NAT

FIELD = "field"

cdef double LEAST_FIELD_SHARE = 0.02


cdef class Experts:
    def __init__(self, LanguageModel model not None, arrays, settings):
        weights, powers = settings["parts"], settings["powers"]
        self.model, self.field = model, -1
        for at, name in enumerate(sorted(weights)):
            self.powers[at] = powers.get(name, 0)
            if name == FIELD:
                self.field, self.field_weight = at, min(weights[name], 0.99)
        if "letters" in powers:
            self.letters, self.letter_power = Speller(arrays.section("letters")), powers["letters"]
            self.letter_bonus = <short>settings["letter_bonus"]


cdef class ProductScorer(ModelScorer):
    def __init__(self, Experts experts not None, uint32_t beam, int32_t margin):
        super().__init__(experts.model, beam, margin)
        self.experts = experts
        self.offsets.push_back(0)

    cdef void weigh_field(self, const vector[Word]& guess) noexcept nogil:
        """Scale the field's weight by the chance that the input, roughly `guess`, is from it."""
        cdef History history
        cdef double general, in_field, odds = 0, weight = self.experts.field_weight, chance
        cdef size_t i
        cdef int k
        if self.experts.field < 0:
            return
        memset(&history, 0, sizeof(history))
        for i in range(guess.size()):
            general = in_field = 1e-300
            for k in range(self.model.part_count):
                chance = exp(-(
                    self.model.parts[k].weight_cost
                    + self._part_cost(k, guess[i].symbol, history.states)
                ) / <double><int>NAT)
                if k == self.experts.field:
                    in_field += chance
                else:
                    general += chance
            odds += log((1 + in_field / general) * (1 - weight))
        weight *= max(1 / (1 + exp(-max(odds, -50))), LEAST_FIELD_SHARE)
        self.field_cost = <int32_t>(-log(weight) * <int>NAT)
        self.general_cost = <int32_t>(-log(1 - weight) * <int>NAT)

    cdef int32_t step(self, uint32_t state, const Word* word, uint32_t* after) noexcept nogil:
        cdef History history = self.histories[state]
        cdef int32_t k, cost, in_field = 0, field = self.experts.field
        cdef uint32_t at
        cdef float total = 0
        if field >= 0:
            in_field = self.field_cost + self._part_cost(field, word.symbol, history.states)
        for k in range(self.model.part_count):
            if k != field:
                cost = self._part_cost(k, word.symbol, history.states)
                if field >= 0:
                    cost = either(cost + self.general_cost, in_field)
                total += self.experts.powers[k] * cost
        if self.experts.letters is not None:
            cost = 0
            if word.entry == BOUNDARY:
                cost = self._step(MAX_PARTS, self.experts.letters.table, 0, history.states)
            else:
                for at in range(self.offsets[word.entry], self.offsets[word.entry + 1]):
                    cost += self._step(
                        MAX_PARTS, self.experts.letters.table, self.spelled[at], history.states
                    )
                    total -= self.experts.letter_bonus
            if field >= 0:
                cost = either(cost + self.general_cost, in_field + max(word.cost, 0))
            total += self.experts.letter_power * cost
        after[0] = self._state_of(&history)
        return <int32_t>total

    cdef int32_t _part_cost(self, int part, uint32_t word, uint32_t* states) noexcept nogil:
        cdef const Part* model = &self.model.parts[part]
        return model.word_costs[word] \
            + self._step(part, <NgramTable>model.table, model.classes[word], states)

    cdef int32_t _step(self, int part, NgramTable table, uint32_t symbol,
                       uint32_t* states) noexcept nogil:
        cdef uint32_t state = states[part]
        cdef Step* known = &self.recent[part][((state + 0x3779B1U * symbol) * 0x9E3779B1U) >> 24]
        if known.state != state or known.symbol != symbol + 1:
            known.state, known.symbol = state, symbol + 1
            known.cost = table.step(state, symbol, &known.after)
        states[part] = known.after
        return known.cost
