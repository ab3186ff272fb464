"""The training trees, counted into a model. Each is held out in turn, by taking its counts back."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint32_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice
from kotowari._learn.ngram_table cimport NAT
from kotowari._learn.weights cimport mix
from kotowari._parsers.structural.model cimport VIEWS, Event, StructuralModel
from kotowari._parsers.structural.scorer cimport RowScorer, best_tree

import numpy as np

cdef enum:
    BEAM = 16
    MARGIN = 10 * NAT


cdef class Treebank:
    cdef StructuralModel model
    cdef Lattice lattice
    cdef vector[vector[uint32_t]] symbols
    cdef vector[vector[int32_t]] heads
    cdef vector[Event] events

    def __init__(self, StructuralModel model not None):
        self.model, self.lattice = model, Lattice(RowScorer(model, BEAM, MARGIN))

    def __len__(self):
        return self.symbols.size()

    def add(self, vector[uint32_t] symbols, vector[int32_t] heads):
        """Count a tree, and return whether the model can make it."""
        if not self.model.events(symbols, heads, &self.events):
            return False
        self.model.count(self.events, 1)
        self.symbols.push_back(symbols)
        self.heads.push_back(heads)
        return True

    cdef int _count(self, size_t tree, int32_t step) except -1 nogil:
        self.model.events(self.symbols[tree], self.heads[tree], &self.events)
        return self.model.count(self.events, step)

    def held_out_counts(self):
        """A row for each draw: what it is, its choices, and by view how often the other
        sentences have its history, and its history with its outcome.
        """
        cdef vector[int32_t] cells
        cdef size_t tree
        cdef int view
        cdef Event event
        for tree in range(self.symbols.size()):
            self._count(tree, -1)
            for event in self.events:
                cells.push_back(event.draw)
                cells.push_back(event.choices)
                for view in range(VIEWS):
                    cells.push_back(self.model.counts.get(event.history.views[view]))
                    cells.push_back(
                        self.model.counts.get(mix(event.history.views[view], event.outcome))
                    )
            self.model.count(self.events, 1)
        return np.array(<int32_t[:cells.size()]>cells.data()).reshape(-1, 2 + 2 * VIEWS)

    def right_heads(self, const int64_t[::1] trees):
        """How many morphemes of these sentences get their head when each is held out."""
        cdef vector[int32_t] found
        cdef size_t at, right = 0
        for tree in trees:
            self._count(tree, -1)
            found.resize(self.symbols[tree].size())
            best_tree(self.lattice, self.symbols[tree], found.data())
            for at in range(found.size()):
                right += found[at] == self.heads[tree][at]
            self.model.count(self.events, 1)
        PyErr_CheckSignals()
        return right

    def toggle(self, uint32_t symbol, const int64_t[::1] trees):
        """Change whether a symbol stands for itself. `trees` are all those that have it."""
        for tree in trees:
            self._count(tree, -1)
        self.model.toggle(symbol)
        for tree in trees:
            self._count(tree, 1)
