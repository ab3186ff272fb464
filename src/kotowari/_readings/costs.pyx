"""Gives options their costs, many at a time, so that the weights' cache misses overlap."""

from kotowari._readings.features cimport (
    CONTEXT_KEYS, KIND_KEYS, NEIGHBOUR_KEYS, WORD_KEYS, context_keys, find_place, kind_keys,
    kind_signature, neighbour_keys, word_keys,
)

cdef enum:
    BLOCK = 64  # options
    KEPT_COSTS = 1 << 14
    FIRST_KEYS = WORD_KEYS + NEIGHBOUR_KEYS


cdef class OptionScorer:
    """The scratch memory of one call."""

    def __init__(self, WeightTable weights not None):
        self.weights = weights
        self.kind_costs.resize(KEPT_COSTS)
        self.places.resize(BLOCK)
        self.keys.resize(BLOCK * CONTEXT_KEYS)
        self.slots.resize(BLOCK * CONTEXT_KEYS)

    cdef int add_costs(self, ReaderText text, Option* options, size_t count) except -1 nogil:
        """The options are in order of their beginnings. One that no other overlaps needs none."""
        cdef size_t i, rivals = 0
        cdef int32_t reach = 0
        cdef bint overlaps_next
        for i in range(count):
            overlaps_next = i + 1 < count and options[i + 1].begin < options[i].end
            if overlaps_next or options[i].begin < reach:
                find_place(text, &options[i], &self.places[rivals])
                rivals += 1
            reach = max(reach, options[i].end)
            if rivals == BLOCK or i + 1 == count:
                self._score_places(rivals)
                rivals = 0
        return 0

    cdef void _score_places(self, size_t rivals) noexcept nogil:
        cdef Place* places = self.places.data()
        cdef uint64_t* keys = self.keys.data()
        cdef const int16_t** slots = self.slots.data()
        cdef size_t i, trained = 0
        for i in range(rivals):
            word_keys(&places[i], keys + i * <int>FIRST_KEYS)
            neighbour_keys(&places[i], keys + i * <int>FIRST_KEYS + <int>WORD_KEYS)
        self.weights.find(keys, rivals * <int>FIRST_KEYS, slots)
        for i in range(rivals):
            (<Option*>places[i].option).cost += self._kind_cost(&places[i]) + self.weights.total(
                keys + i * <int>FIRST_KEYS, FIRST_KEYS, slots + i * <int>FIRST_KEYS
            )
            # A word without a weight has none in context either.
            if self.weights.checked(slots[i * <int>FIRST_KEYS], keys[i * <int>FIRST_KEYS])[0]:
                places[trained] = places[i]
                trained += 1
        for i in range(trained):
            context_keys(&places[i], keys + i * <int>CONTEXT_KEYS)
        self.weights.find(keys, trained * <int>CONTEXT_KEYS, slots)
        for i in range(trained):
            (<Option*>places[i].option).cost += self.weights.total(
                keys + i * <int>CONTEXT_KEYS, CONTEXT_KEYS, slots + i * <int>CONTEXT_KEYS
            )

    cdef int32_t _kind_cost(self, const Place* place) noexcept nogil:
        cdef uint64_t keys[KIND_KEYS]
        cdef const int16_t* slots[KIND_KEYS]
        cdef uint64_t signature = kind_signature(place)
        cdef KindCost* kept = &self.kind_costs[signature % <int>KEPT_COSTS]
        if kept.signature != signature:
            kind_keys(place, keys)
            self.weights.find(keys, KIND_KEYS, slots)
            kept.signature, kept.cost = signature, self.weights.total(keys, KIND_KEYS, slots)
        return kept.cost
