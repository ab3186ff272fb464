"""The coarse pass: a search by a matrix of connection costs, which only prunes."""

from kotowari._lattice.lattice cimport BOS_EOS


cdef class ClassBigrams:
    """The coarse model of a converter that has no ConnectionModel."""

    def __init__(self, arrays, size, word_count):
        self.scorer = MatrixScorer(arrays.get("sieve.pairs", "h", length=size * size), size)
        self.classes = arrays.get("sieve.classes", "H", length=word_count, below=size)
        self.word_costs = arrays.get("sieve.costs", "h", length=word_count)


cdef int fill(Lattice lattice, const vector[LatticeWord]& words, int32_t length,
              bint keep_all) except -1 nogil:
    cdef size_t first = 0, at
    lattice.begin(length, keep_all)
    for at in range(1, words.size() + 1):
        if at == words.size() or words[at].begin != words[first].begin:
            lattice.extend(&words[first], at - first)
            first = at
    return lattice.finish()


cdef int prune(Lattice lattice, vector[LatticeWord]* scored, int32_t length, int32_t margin,
               vector[LatticeWord]* words, Path* best) except -1 nogil:
    """Find the best path, and keep the `words` of the paths within `margin` of it.

    `scored` has the same words with their coarse costs and ids, and is used up.
    """
    cdef size_t i
    for i in range(scored.size()):
        if scored[0][i].entry != BOS_EOS:
            scored[0][i].entry = i
    fill(lattice, scored[0], length, keep_all=True)
    lattice.best(best)
    for i in range(best.words.size()):
        if best.words[i].entry != BOS_EOS:
            best.words[i].entry = words[0][best.words[i].entry].entry
    lattice.near_best(margin, scored)
    for i in range(scored.size()):
        if scored[0][i].entry != BOS_EOS:
            scored[0][i] = words[0][scored[0][i].entry]
    words.swap(scored[0])
    return 0
