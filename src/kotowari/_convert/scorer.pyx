"""Scores conversions by a weighted product of models, so that each can veto what the others allow.

A model of the user's domain is not a factor, as the general models would veto its words. It is
interpolated with each of them instead.
"""

from libc.math cimport exp, log
from libc.string cimport memset

from kotowari._lattice.lattice cimport BOS_EOS
from kotowari._lm.model cimport MixtureComponent, cost_of_sum
from kotowari._lm.ngram_table cimport NAT, NgramTable

DOMAIN = "field"  # that component's name in model files

cdef double MIN_DOMAIN_POSTERIOR = 0.02
cdef float SHORT_INPUT = 8  # letters


cdef int32_t _cached_step(CachedStep* cache, NgramTable table, uint32_t symbol,
                          uint32_t* state) noexcept nogil:
    cdef uint32_t hashed = (state[0] + 0x3779B1U * symbol) * 0x9E3779B1U
    cdef CachedStep* cached = &cache[hashed >> (32 - <int>CACHE_BITS)]
    if cached.state != state[0] or cached.symbol_plus_one != symbol + 1:
        cached.state = state[0]
        cached.symbol_plus_one = symbol + 1
        cached.cost = table.step(state[0], symbol, &cached.after)
    state[0] = cached.after
    return cached.cost


cdef class StepCaches:
    pass


cdef class ProductModel:
    """The factors of the product, and their exponents."""

    def __init__(self, LanguageModel model not None, ConnectionModel connections, arrays,
                 settings):
        weights, exponents = settings["parts"], settings["powers"]
        self.model = model
        self.spare_caches = []
        self.domain = -1
        for at, name in enumerate(sorted(weights)):
            self.exponents[at] = exponents.get(name, 0)
            if name == DOMAIN:
                self.domain = at
                self.domain_weight = min(weights[name], 0.99)
        self.connections = connections
        self.connection_exponent = exponents.get("connections", 0)
        self.short_connection_exponent = exponents.get("short_connections", 0)
        self.open_end_exponent = exponents.get("open_end", 1)
        if "letters" in exponents:
            self.characters = CharacterLM(arrays.section("letters"))
            self.character_exponent = exponents["letters"]
            self.character_bonus = <short>settings["letter_bonus"]


cdef class ProductScorer(ModelScorer):
    def __init__(self, ProductModel product not None, uint32_t beam, int32_t margin):
        super().__init__(product.model, beam, margin)
        self.product = product
        try:
            self.caches = product.spare_caches.pop()
        except IndexError:
            self.caches = StepCaches()

    cdef int give_back(self) except -1:
        """Leave the caches to the next call. No step may follow."""
        self.product.spare_caches.append(self.caches)
        return 0

    cdef void weigh_input(self, int32_t length, bint has_stop) noexcept nogil:
        """The n-gram models learned from whole sentences, so they know less of a fragment."""
        cdef float shortness = min(1, SHORT_INPUT / max(length, 1))
        self.connection_exponent = (1 - shortness) * self.product.connection_exponent \
            + shortness * self.product.short_connection_exponent
        self.end_exponent = 1 if has_stop else self.product.open_end_exponent

    cdef void weigh_domain(self, const vector[LatticeWord]& coarse_path) noexcept nogil:
        """Scale the domain's weight by the probability that the input is from that domain."""
        cdef MixtureState state
        cdef double general, in_domain, probability, posterior
        cdef double weight = self.product.domain_weight
        cdef double log_odds = 0
        cdef int32_t cost
        cdef size_t i
        cdef int k
        if self.product.domain < 0:
            return
        memset(&state, 0, sizeof(state))
        for i in range(coarse_path.size()):
            general = in_domain = 1e-300
            for k in range(self.model.component_count):
                cost = self._component_step(k, coarse_path[i].symbol, &state)
                cost += self.model.components[k].weight_cost
                probability = exp(-cost / <double><int>NAT)
                if k == self.product.domain:
                    in_domain += probability
                else:
                    general += probability
            # The whole mixture against the general models alone.
            log_odds += log((1 + in_domain / general) * (1 - weight))
        posterior = 1 / (1 + exp(-max(log_odds, -50)))
        weight *= max(posterior, MIN_DOMAIN_POSTERIOR)
        self.domain_weight_cost = <int32_t>(-log(weight) * <int>NAT)
        self.general_weight_cost = <int32_t>(-log(1 - weight) * <int>NAT)

    cdef int32_t step(self, uint32_t before, const LatticeWord* word,
                      uint32_t* after) noexcept nogil:
        cdef MixtureState state = self.states[before]
        cdef int32_t cost, domain_cost = 0
        cdef uint32_t at
        cdef float total = self._word_step(word.symbol, &state, &domain_cost)
        if word.entry != BOS_EOS:
            for at in range(self.tail_offsets[word.entry], self.tail_offsets[word.entry + 1]):
                total += self._word_step(self.tail_words[at], &state, &domain_cost)
        if self.product.characters is not None:
            cost = 0
            if word.entry == BOS_EOS:
                cost = self._character_step(0, &state)
            else:
                for at in range(self.text_offsets[word.entry], self.text_offsets[word.entry + 1]):
                    cost += self._character_step(self.text_symbols[at], &state)
                    total -= self.product.character_bonus
            if self.product.domain >= 0:
                cost = cost_of_sum(cost + self.general_weight_cost, domain_cost + max(word.cost, 0))
            total += self.product.character_exponent * cost
        if word.entry == BOS_EOS:
            total *= self.end_exponent
        if self.product.connections is not None:
            total += self.connection_exponent \
                * self.product.connections.cost(state.right_id, word.left_id)
            state.right_id = word.right_id
        after[0] = self._number_of(&state)
        return <int32_t>total

    cdef inline float _word_step(self, uint32_t word, MixtureState* state,
                                 int32_t* domain_total) noexcept nogil:
        cdef int k, domain = self.product.domain
        cdef int32_t cost, domain_cost = 0
        cdef float total = 0
        if domain >= 0:
            domain_cost = self._component_step(domain, word, state) + self.domain_weight_cost
            domain_total[0] += domain_cost
        for k in range(self.model.component_count):
            if k != domain:
                cost = self._component_step(k, word, state)
                if domain >= 0:
                    cost = cost_of_sum(cost + self.general_weight_cost, domain_cost)
                total += self.product.exponents[k] * cost
        return total

    cdef int32_t _component_step(self, int index, uint32_t word,
                                 MixtureState* state) noexcept nogil:
        cdef const MixtureComponent* component = &self.model.components[index]
        return component.word_costs[word] + _cached_step(
            self.caches.components[index], <NgramTable>component.table, component.classes[word],
            &state.components[index],
        )

    cdef int32_t _character_step(self, uint32_t symbol, MixtureState* state) noexcept nogil:
        return _cached_step(
            self.caches.characters, self.product.characters.table, symbol, &state.characters
        )
