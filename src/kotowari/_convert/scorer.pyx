"""Scores conversions by a product of models, so that each can veto what the others allow.

A model of the user's field is instead added to each of them, as none knows its words.
"""

from libc.math cimport log
from libc.stdint cimport int32_t

from kotowari._language.model cimport History, either
from kotowari._lattice.lattice cimport BOUNDARY, Word
from kotowari._learn.ngram_table cimport NAT

FIELD = "field"


cdef class Experts:
    def __init__(self, LanguageModel model not None, arrays, settings):
        weights, powers = settings["parts"], settings["powers"]
        self.model, self.field = model, -1
        for at, name in enumerate(sorted(weights)):
            self.powers[at] = powers.get(name, 0)
            if name == FIELD:
                self.field, self.general_cost = at, round(-log(max(1 - weights[name], 1e-9)) * NAT)
        if "letters" in powers:
            self.letters, self.letter_power = Speller(arrays.section("letters")), powers["letters"]


cdef class ProductScorer(ModelScorer):
    def __init__(self, Experts experts not None, uint32_t beam, int32_t margin):
        super().__init__(experts.model, beam, margin)
        self.experts = experts
        self.offsets.push_back(0)

    cdef int32_t step(self, uint32_t state, const Word* word, uint32_t* after) noexcept nogil:
        cdef History history = self.histories[state]
        cdef uint32_t* letter_state = &history.states[MAX_PARTS]
        cdef int32_t k, cost, in_field = 0, field = self.experts.field
        cdef uint32_t at
        cdef float total = 0
        if field >= 0:
            in_field = self.model.parts[field].weight_cost \
                + self.model.part_step(field, word.symbol, &history)
        for k in range(self.model.part_count):
            if k != field:
                cost = self.model.part_step(k, word.symbol, &history)
                if field >= 0:
                    cost = either(cost + self.experts.general_cost, in_field)
                total += self.experts.powers[k] * cost
        if self.experts.letters is not None:
            cost = 0
            if word.entry == BOUNDARY:
                cost = self.experts.letters.table.step(letter_state[0], 0, letter_state)
            else:
                for at in range(self.offsets[word.entry], self.offsets[word.entry + 1]):
                    cost += self.experts.letters.table.step(
                        letter_state[0], self.spelled[at], letter_state
                    )
            if field >= 0:
                cost = either(cost + self.experts.general_cost, in_field + max(word.cost, 0))
            total += self.experts.letter_power * cost
        after[0] = self._state_of(&history)
        return <int32_t>total
