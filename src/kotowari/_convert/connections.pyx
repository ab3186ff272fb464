"""A model of word costs and connection costs, as MeCab's and Mozc's are.

The word costs are in the reading dictionary.
"""


cdef class ConnectionModel:
    def __init__(self, arrays, settings, tag_count):
        cdef uint16_t ids = settings["ids"]
        arrays.require(ids > 0, "costs")
        self.scorer = MatrixScorer(arrays.narrow("costs", "h", length=<uint32_t>ids * ids), ids)
        self.left_ids = arrays.get("left_ids", "H", length=tag_count, below=ids)
        self.right_ids = arrays.get("right_ids", "H", length=tag_count, below=ids)
        self.unknown_cost = <uint16_t>settings["unknown_cost"]
