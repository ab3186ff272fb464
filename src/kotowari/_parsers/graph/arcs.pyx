"""Biaffine scores for the arcs between units, the best tree, and its relations."""

from libc.string cimport memcpy

from kotowari._parsers.graph.decoding cimport REACH, best_tree, distance_bucket

cdef enum:
    LANES = 16

cdef float IMPOSSIBLE = -1e6


cdef size_t best_of(const float* scores, size_t count) noexcept nogil:
    cdef size_t at, best = 0
    for at in range(1, count):
        if scores[at] > scores[best]:
            best = at
    return best


cdef inline float _dot(const float* left, const float* right, size_t size) noexcept nogil:
    """In lanes, as a compiler may not reorder one sum to make vector code of it."""
    cdef float sums[LANES]
    cdef float total = 0
    cdef size_t step, k
    for k in range(LANES):
        sums[k] = 0
    for step in range(size // LANES):
        for k in range(LANES):
            sums[k] += left[step * LANES + k] * right[step * LANES + k]
    for k in range(LANES // 2):
        total += sums[k] + sums[k + LANES // 2]
    return total


cdef class ArcScorer:
    """A unit has four roles in a row: as dependent and as head, for arcs and then for relations."""

    def __init__(self, arrays, settings, size_t unit_width):
        self.arc_size, self.relation_size = settings["arc_size"], settings["relation_size"]
        self.relation_count = len(settings["relations"])
        self.is_head_final = settings["bunsetsu"]
        self.queries = \
            Int8Layer(arrays.section("queries"), self.arc_size, self.arc_size + 2 * REACH + 1)
        arrays.require(self.relation_size < 1 << 16, "relations")
        self.relations = \
            Int8Layer(arrays.section("relations"), 3 * self.relation_size, self.relation_count)
        self.roles = \
            Int8Layer(arrays.section("roles"), unit_width, 2 * (self.arc_size + self.relation_size))

    cdef int find_tree(self, const float* units, int32_t count, UnitTree* tree) except -1 nogil:
        """Unless the tree is head-final, the root's state lies before the first unit's."""
        cdef size_t k, before = not self.is_head_final
        tree.roles.resize((before + count) * self.roles.outputs)
        cdef float* roles = tree.roles.data()
        self.roles.apply(units - before * self.roles.inputs, before + count, roles, &tree.quantised)
        for k in range(tree.roles.size()):
            roles[k] = roles[k] if roles[k] > 0 else 0
        roles += before * self.roles.outputs
        self.score_arcs(roles, count, tree)
        tree.heads.resize(count)
        best_tree(tree.arcs.data(), count, tree.heads.data(), &tree.chart)
        return self.name_arcs(roles, count, tree)

    cdef int score_arcs(self, const float* roles, int32_t count, UnitTree* tree) except -1 nogil:
        cdef size_t size = self.arc_size
        cdef Py_ssize_t stride = self.roles.outputs
        cdef int32_t dependent, head
        cdef const float* query
        cdef float* scores
        tree.rows.resize(count * size)
        tree.queries.resize(count * self.queries.outputs)
        tree.arcs.assign(<size_t>count * count, IMPOSSIBLE)
        for dependent in range(count):
            memcpy(&tree.rows[dependent * size], roles + dependent * stride, size * sizeof(float))
        self.queries.apply(tree.rows.data(), count, tree.queries.data(), &tree.quantised)
        for dependent in range(count):
            query = &tree.queries[dependent * self.queries.outputs]
            scores = &tree.arcs[dependent * count]
            for head in range(dependent + 1 if self.is_head_final else 0, count):
                # The diagonal is for the root, which is at no distance.
                scores[head] = query[size + distance_bucket(head - dependent)] \
                    + _dot(query, roles + (head if head != dependent else -1) * stride + size, size)
        if self.is_head_final:
            tree.arcs[count * count - 1] = 0
        return 0

    cdef int name_arcs(self, const float* roles, int32_t count, UnitTree* tree) except -1 nogil:
        cdef size_t k, size = self.relation_size, outputs = self.relations.outputs
        cdef const float* as_dependent
        cdef const float* as_head
        cdef float* row
        cdef int32_t at
        tree.rows.resize(count * 3 * size)
        tree.by_relation.resize(count * outputs)
        tree.relations.resize(count)
        for at in range(count):
            as_dependent = roles + at * self.roles.outputs + 2 * self.arc_size
            as_head = roles + max(tree.heads[at], 0) * self.roles.outputs + 2 * self.arc_size + size
            row = &tree.rows[at * 3 * size]
            for k in range(size):
                row[k] = as_dependent[k]
                row[size + k] = as_head[k]
                row[2 * size + k] = as_dependent[k] * as_head[k]
        self.relations.apply(tree.rows.data(), count, tree.by_relation.data(), &tree.quantised)
        for at in range(count):
            tree.relations[at] = best_of(&tree.by_relation[at * outputs], self.relation_count)
        return 0
