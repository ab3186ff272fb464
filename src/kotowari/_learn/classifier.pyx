"""A linear classifier whose features are conjunctions of named attributes.

A kernel fills an array of attributes, and the model's templates say which go together, as in
"s0.word q0.tag". So features can change without a change of kernel, and stored models keep theirs.
"""

from libc.stdint cimport int16_t

from kotowari._store.hashing cimport mix

cdef enum:
    CONJUNCTS = 5


cdef class Templates:
    """`names` are those of the attributes from 1 on."""

    def __init__(self, names, conjunctions):
        numbers = {name: at for at, name in enumerate(names, 1)}
        rows = [[numbers[name] for name in template.split()] for template in conjunctions]
        if not 0 < len(rows) <= MAX_TEMPLATES or max(map(len, rows)) > CONJUNCTS:
            raise ValueError("too many templates, or too long a one")
        self.count = len(rows)
        self.slots = [at for row in rows for at in (row + [0] * CONJUNCTS)[:CONJUNCTS]]
        self.used = sorted({at for row in rows for at in row})

    cdef void keys(self, const uint64_t* attributes, uint64_t* keys) noexcept nogil:
        cdef uint64_t hashed[MAX_ATTRIBUTES]
        cdef const uint8_t* slot = self.slots.data()
        cdef size_t k
        cdef uint8_t attribute
        hashed[0] = 0
        for attribute in self.used:
            hashed[attribute] = mix(attribute, attributes[attribute])
        for k in range(self.count):
            keys[k] = mix(0, hashed[slot[0]] + hashed[slot[1]] + hashed[slot[2]]
                          + hashed[slot[3]] + hashed[slot[4]])
            slot += <int>CONJUNCTS


def templates(str text):
    """From a text that has commas between them."""
    return [" ".join(template.split()) for template in text.split(",")]


def weight_columns(classes):
    """Of two classes, only the second has weights."""
    return 1 if classes <= 2 else classes


cdef class Classifier:
    def __init__(self, arrays, names, conjunctions, classes):
        arrays.require(0 < classes <= MAX_COLUMNS, "slots")
        self.templates = Templates(names, conjunctions)
        self.table = WeightTable(arrays, weight_columns(classes))
        self.classes = classes

    cdef void scores(self, const uint64_t* attributes, int32_t* scores) noexcept nogil:
        cdef uint64_t keys[MAX_TEMPLATES]
        cdef const int16_t* slots[MAX_TEMPLATES]
        cdef const int16_t* row
        cdef size_t k, column, width = self.table.width
        self.templates.keys(attributes, keys)
        self.table.find(keys, self.templates.count, slots)
        if width == 1:
            scores[0], scores[1] = 0, self.table.total(keys, self.templates.count, slots)
            return
        for column in range(width):
            scores[column] = 0
        for k in range(self.templates.count):
            row = self.table.checked(slots[k], keys[k])
            for column in range(width):
                scores[column] += row[column]

    cdef uint32_t best(self, const uint64_t* attributes) noexcept nogil:
        cdef int32_t scores[MAX_COLUMNS]
        cdef uint32_t column, best = 0
        self.scores(attributes, scores)
        for column in range(1, self.classes):
            if scores[column] > scores[best]:
                best = column
        return best


MAX_CLASSES = MAX_COLUMNS
UNIT = SCORE_UNIT
