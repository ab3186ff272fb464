cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._store.key_map cimport KeyMap

cdef enum:
    MAX_TREES = 10  # on the stack
    EOS = MAX_TREES + 1  # in place of a number of trees taken: the sentence ends
    BUCKETS = 12  # of a context's count

# The levels of back-off, as the paper names them: what is seen of a tree's children, and then of
# its root. N is nothing, P the tag and L the word. Each backs off to the one before, and NN to
# the uniform distribution.
cdef enum:
    NN
    NP
    NL
    PP
    PL
    LL
    LEVELS

# What is predicted. A morpheme takes two or three events, which keeps the counts of each dense.
cdef enum EventType:
    ATTACHMENT  # whether the morpheme takes one more tree from the stack
    WORD_CLASS  # its coarse tag
    LEXICAL_WORD  # which lexicalised word of that class it is, or 0 for none
    OTHER_WORD  # which of the class's other symbols it is, whatever the trees
    EVENT_TYPES

# The outcomes of an ATTACHMENT.
cdef enum Attachment:
    LEAVE
    TAKE
    END  # of the sentence; only where the stack has one tree

# A tree is seen only as its root and the root's children.
cdef struct PartialTree:
    uint32_t root  # a lexicalised symbol, or else the number of symbols plus a tag
    uint32_t child_words, child_tags  # hashes

# What an event is conditioned on, as a key of the counts for each level.
cdef struct BackoffContexts:
    uint64_t keys[LEVELS]

# A distribution: P(outcome) = uniform / choices + the sum of per_count * count(context, outcome).
cdef struct Mixture:
    BackoffContexts contexts
    float per_count[LEVELS]
    float uniform
    int depth  # the contexts from this level on were never seen

cdef struct Event:
    BackoffContexts contexts
    uint32_t event_type
    uint32_t outcome
    uint32_t choices  # how many outcomes are possible


@cython.final
cdef class StructuralModel:
    cdef readonly KeyMap counts  # of each context, and of each context with an outcome
    cdef vector[float] weights  # by event type, level and bucket
    cdef vector[uint32_t] tags  # by symbol: its tag in a context
    cdef vector[uint32_t] classes  # by symbol
    cdef vector[uint8_t] is_lexical  # by symbol
    cdef vector[uint32_t] class_sizes, lexical_sizes  # by class: its symbols; the lexicalised ones

    cdef void toggle_lexical(self, uint32_t symbol) noexcept
    cdef PartialTree join(self, uint32_t root, const PartialTree* children,
                          int count) noexcept nogil
    cdef BackoffContexts contexts(self, const PartialTree* trees, int count,
                                  uint32_t event_type) noexcept nogil
    cdef Event attachment(self, const PartialTree* stack, int size, int taken,
                          uint32_t outcome) noexcept nogil
    cdef int word_events(self, const BackoffContexts* children, uint32_t symbol,
                         Event* found) noexcept nogil
    cdef double word_probability(self, const Mixture* classes, uint32_t symbol) noexcept nogil
    cdef void taken_probabilities(self, const PartialTree* stack, int size,
                                  double* found) noexcept nogil
    cdef void interpolate(self, const BackoffContexts* contexts, uint32_t event_type,
                          Mixture* found) noexcept nogil
    cdef double probability(self, const Mixture* mixture, uint32_t outcome,
                            uint32_t choices) noexcept nogil
    cdef int events(self, const vector[uint32_t]& symbols, const vector[int32_t]& heads,
                    vector[Event]* found) except -1 nogil
    cdef int count(self, const vector[Event]& events, int32_t change) except -1 nogil
