cimport cython
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._convert.connections cimport ConnectionModel
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._lm.character_lm cimport CharacterLM
from kotowari._lm.model cimport MAX_COMPONENTS, LanguageModel, MixtureState, ModelScorer

cdef enum:
    CACHE_BITS = 13
    CACHE_SIZE = 1 << CACHE_BITS

# A call of NgramTable.step and its result.
cdef struct CachedStep:
    uint32_t state
    uint32_t symbol_plus_one  # 0 while the slot is empty
    uint32_t after
    int32_t cost


# States that differ in one model mostly agree in the others, and inputs share their common words,
# so steps repeat. One call holds them at a time.
@cython.final
cdef class StepCaches:
    cdef CachedStep components[MAX_COMPONENTS][CACHE_SIZE]
    cdef CachedStep characters[CACHE_SIZE]


@cython.final
cdef class ProductModel:
    cdef list spare_caches
    cdef LanguageModel model
    cdef float exponents[MAX_COMPONENTS]
    cdef int domain  # the component learned from the user's text, or -1
    cdef double domain_weight
    cdef CharacterLM characters  # or None
    cdef float character_exponent
    cdef int32_t character_bonus  # for each one, as a character LM favours short texts
    cdef ConnectionModel connections  # or None
    cdef float connection_exponent, short_connection_exponent  # in a long input, and a short one
    cdef float open_end_exponent  # of EOS, after an input that has no stop


@cython.final
cdef class ProductScorer(ModelScorer):
    cdef ProductModel product
    # By a word's `entry`: its text, as symbols of the character LM.
    cdef const uint32_t* text_offsets
    cdef vector[uint32_t] text_symbols
    # Likewise: its words after the first.
    cdef const uint32_t* tail_offsets
    cdef const uint32_t* tail_words
    cdef float connection_exponent, end_exponent  # for this input
    cdef StepCaches caches
    # For this input, the weights of the domain model and of a general one, as costs.
    cdef int32_t domain_weight_cost, general_weight_cost

    cdef int give_back(self) except -1
    cdef void weigh_input(self, int32_t length, bint has_stop) noexcept nogil
    cdef float _word_step(self, uint32_t word, MixtureState* state,
                          int32_t* domain_total) noexcept nogil
    cdef void weigh_domain(self, const vector[LatticeWord]& coarse_path) noexcept nogil
    cdef int32_t _component_step(self, int index, uint32_t word,
                                 MixtureState* state) noexcept nogil
    cdef int32_t _character_step(self, uint32_t symbol, MixtureState* state) noexcept nogil
