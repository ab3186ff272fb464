"""A bidirectional LSTM: it gives each word a state that depends on the whole sentence."""

from libc.string cimport memcpy
from libcpp.algorithm cimport lower_bound

from kotowari._doc.doc cimport Doc
from kotowari._learn.int8 cimport Int8Layer, lstm_cell
from kotowari._parsers.graph.inputs cimport ATTRIBUTES, FIRST_ROW, ROOT_ROW, UNKNOWN_ROW
from kotowari._parsers.parser cimport Parser, ParserWord

from kotowari._parsers.graph.inputs import ATTRIBUTE_NAMES

cdef enum:
    GATES = 4
    MAX_LAYERS = 16
    MAX_SIZE = 2048  # of an embedding or a state


cdef void clear_batch(EncoderBatch* batch) noexcept nogil:
    batch.firsts.clear()
    batch.states.clear()


cdef inline size_t _row_of(const EmbeddingTable* table, uint32_t key) noexcept nogil:
    cdef uint32_t* keys = <uint32_t*>table.keys
    cdef size_t at = lower_bound(keys, keys + table.key_count, key) - keys
    return at + FIRST_ROW if at < table.key_count and keys[at] == key else UNKNOWN_ROW


cdef inline int32_t _length(const EncoderBatch* batch, int32_t sentence) noexcept nogil:
    return batch.firsts[sentence + 1] - batch.firsts[sentence]


cdef int _sort_by_length(EncoderBatch* batch) except -1 nogil:
    """The longest first, so that those that still run at any step are the first few."""
    cdef int32_t sentence, at
    batch.by_length.resize(batch.firsts.size() - 1)
    for sentence in range(<int32_t>batch.by_length.size()):
        at = sentence
        while at and _length(batch, batch.by_length[at - 1]) < _length(batch, sentence):
            batch.by_length[at] = batch.by_length[at - 1]
            at -= 1
        batch.by_length[at] = sentence
    return 0


cdef class Encoder:
    def __init__(self, arrays, tags, settings):
        self.key_maker = KeyMaker(tags)
        self.held = []
        for name, width in zip(ATTRIBUTE_NAMES, settings["widths"], strict=True):
            self.add_table(arrays.section(f"tables.{name}"), width)
        self.hidden = settings["hidden"]
        self.width = 2 * self.hidden
        arrays.require(0 < settings["layers"] <= MAX_LAYERS and self.hidden <= MAX_SIZE, "layers")
        for layer in range(settings["layers"]):
            for side in ("forward", "backward"):
                section = arrays.section(f"layers.{layer}.{side}")
                inputs = self.width if layer else self.embedding_width
                from_input = Int8Layer(section.section("input"), inputs, GATES * self.hidden)
                from_state = Int8Layer(section.section("state"), self.hidden, GATES * self.hidden)
                self.held += [from_input, from_state]
                self.directions.push_back(LstmDirection(from_input=<PyObject*>from_input,
                                                        from_state=<PyObject*>from_state))

    cdef int add_table(self, arrays, size_t width) except -1:
        arrays.require(0 < width <= MAX_SIZE, "rows")
        cdef const uint32_t[::1] keys = arrays.get("keys", "I")
        cdef size_t count = len(keys) + FIRST_ROW
        cdef const unsigned char[::1] rows = arrays.get("rows", "B", length=count * width)
        cdef const uint32_t[::1] scales = arrays.get("scales", "I", length=count)
        self.held += [keys, rows, scales]
        self.tables.push_back(EmbeddingTable(
            keys=&keys[0], rows=<const int8_t*>&rows[0], scales=<const float*>&scales[0],
            key_count=len(keys), width=width,
        ))
        self.embedding_width += width
        return 0

    cdef int embed(self, const ParserSentence* sentence, EncoderBatch* batch) except -1 nogil:
        """Add a sentence to the batch."""
        cdef uint32_t keys[ATTRIBUTES]
        cdef const EmbeddingTable* table
        cdef const int8_t* values
        cdef size_t attribute, row, k
        cdef int32_t at
        cdef float scale
        if batch.firsts.empty():
            batch.firsts.push_back(0)
        cdef size_t first = batch.firsts.back()
        batch.firsts.push_back(first + sentence.count + 1)
        batch.states.resize(batch.firsts.back() * self.embedding_width)
        cdef float* state = batch.states.data() + first * self.embedding_width
        for at in range(-1, sentence.count):
            if at >= 0:
                self.key_maker.keys_of(sentence, at, keys)
            for attribute in range(ATTRIBUTES):
                table = &self.tables[attribute]
                row = _row_of(table, keys[attribute]) if at >= 0 else ROOT_ROW
                values, scale = table.rows + row * table.width, table.scales[row]
                for k in range(table.width):
                    state[k] = scale * values[k]
                state += table.width
        return 0

    cdef int encode(self, EncoderBatch* batch) except -1 nogil:
        """Turn the embeddings into states. Each layer after the first adds to its input."""
        cdef size_t layer, k, size = batch.firsts.back() * self.width
        cdef float* states
        cdef const float* outputs
        _sort_by_length(batch)
        for layer in range(self.directions.size() // 2):
            batch.outputs.resize(size)
            self.run_lstm(batch, 2 * layer)
            self.run_lstm(batch, 2 * layer + 1)
            if layer == 0:
                batch.states.swap(batch.outputs)
                continue
            states, outputs = batch.states.data(), batch.outputs.data()
            for k in range(size):
                states[k] += outputs[k]
        return 0

    cdef int run_lstm(self, EncoderBatch* batch, size_t number) except -1 nogil:
        """One direction of a layer, with all the sentences in step."""
        cdef LstmDirection direction = self.directions[number]
        cdef bint is_backward = number % 2
        cdef size_t hidden = self.hidden, gates = GATES * hidden
        cdef size_t k, row, running = batch.by_length.size()
        cdef int32_t step, sentence
        batch.input_gates.resize(batch.firsts.back() * gates)
        batch.state_gates.resize(running * gates)
        batch.cells.assign(running * hidden, 0)
        batch.hidden.assign(running * hidden, 0)
        (<Int8Layer>direction.from_input).apply(batch.states.data(), batch.firsts.back(),
                                                batch.input_gates.data(), &batch.quantised)
        for step in range(_length(batch, batch.by_length[0])):
            while _length(batch, batch.by_length[running - 1]) <= step:
                running -= 1
            (<Int8Layer>direction.from_state).apply(batch.hidden.data(), running,
                                                    batch.state_gates.data(), &batch.quantised)
            for k in range(running):
                sentence = batch.by_length[k]
                row = batch.firsts[sentence + 1] - 1 - step if is_backward \
                    else batch.firsts[sentence] + step
                lstm_cell(&batch.input_gates[row * gates], &batch.state_gates[k * gates],
                          &batch.cells[k * hidden], &batch.hidden[k * hidden], hidden)
                memcpy(&batch.outputs[row * self.width + is_backward * hidden],
                       &batch.hidden[k * hidden], hidden * sizeof(float))
        return 0

    def states(self, Parser reader not None, Doc doc not None):
        """Of the root and each word, one after another. For tests."""
        cdef vector[ParserWord] words
        cdef ParserSentence sentence
        cdef EncoderBatch batch
        reader.read_doc(doc, &words, &sentence)
        self.embed(&sentence, &batch)
        self.encode(&batch)
        return batch.states
