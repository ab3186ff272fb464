cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int8_t, int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._learn.int8 cimport QuantisedRows
from kotowari._parsers.graph.inputs cimport KeyMaker
from kotowari._parsers.parser cimport ParserSentence

cdef struct EmbeddingTable:
    const uint32_t* keys  # sorted
    const int8_t* rows
    const float* scales
    size_t key_count, width

cdef struct LstmDirection:
    PyObject* from_input  # Int8Layers
    PyObject* from_state

# Sentences that are encoded together, and the working memory for that.
cdef struct EncoderBatch:
    vector[int32_t] firsts  # by sentence, its first row, which is the root's; and then the end
    vector[float] states  # by row: the embeddings, and then the output of each layer in turn
    vector[float] outputs
    vector[int32_t] by_length
    vector[float] input_gates, state_gates, cells, hidden
    QuantisedRows quantised


@cython.final
cdef class Encoder:
    cdef KeyMaker key_maker
    cdef vector[EmbeddingTable] tables
    cdef vector[LstmDirection] directions  # forward and backward, for each layer
    cdef list held  # what those two point into
    cdef size_t embedding_width, hidden
    cdef readonly size_t width  # of a word's state

    cdef int add_table(self, arrays, size_t width) except -1
    cdef int embed(self, const ParserSentence* sentence, EncoderBatch* batch) except -1 nogil
    cdef int encode(self, EncoderBatch* batch) except -1 nogil
    cdef int run_lstm(self, EncoderBatch* batch, size_t number) except -1 nogil


cdef void clear_batch(EncoderBatch* batch) noexcept nogil
