"""Learned weights as a model stores them: a hash table from feature keys to rows of int16."""


cdef class WeightTable:
    def __init__(self, arrays, size_t width):
        self.width = width
        self.homes = arrays.get("homes", "I", length=1)[0]
        self.slots = arrays.get("slots", "h")
        count, spare = divmod(len(self.slots), <object>width + MARK_WIDTH)
        arrays.require(count > self.homes and not spare, "slots")
        # Probing never wraps round: an empty last slot ends it.
        cdef size_t last = (count - 1) * (width + MARK_WIDTH)
        arrays.require(not self.slots[last] and not self.slots[last + 1], "slots")
        self.zeros.resize(width + 1)

    def weights(self, uint64_t key):
        cdef const int16_t* row = self.row(key)
        return [row[lane] for lane in range(self.width)]


def feature_key(*values):
    cdef uint64_t key = 0
    for value in values:
        key = mix(key, value)
    return key
