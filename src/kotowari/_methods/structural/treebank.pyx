"""The training trees, counted into a model. Each is held out in turn, by taking its counts back."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice
from kotowari._lm.ngram_table cimport NAT
from kotowari._methods.structural.model cimport LEVELS, Event, StructuralModel
from kotowari._methods.structural.scorer cimport StructuralScorer, best_tree
from kotowari._store.hashing cimport mix

import numpy as np

cdef enum:
    BEAM = 16
    MARGIN = 10 * NAT


cdef class HeldOutCounts:
    """Arrays with a row for each event of the treebank."""

    cdef readonly object event_types
    cdef readonly object choices  # how many outcomes it could have had
    cdef readonly object contexts  # by level: how often the other sentences have its context
    cdef readonly object outcomes  # by level: how often they have that context with its outcome


cdef _as_array(vector[int32_t]& values):
    return np.array(<int32_t[:values.size()]>values.data())


cdef class Treebank:
    cdef StructuralModel model
    cdef Lattice lattice
    cdef vector[vector[uint32_t]] symbols
    cdef vector[vector[int32_t]] heads
    cdef vector[Event] events  # of the tree that was last counted

    def __init__(self, StructuralModel model not None):
        self.model = model
        self.lattice = Lattice(StructuralScorer(model, BEAM, MARGIN))

    def __len__(self):
        return self.symbols.size()

    def add(self, vector[uint32_t] symbols, vector[int32_t] heads):
        """Count a tree, and return whether the model can generate it."""
        if not self.model.events(symbols, heads, &self.events):
            return False
        self.model.count(self.events, 1)
        self.symbols.push_back(symbols)
        self.heads.push_back(heads)
        return True

    cdef int _count(self, size_t tree, int32_t change) except -1 nogil:
        self.model.events(self.symbols[tree], self.heads[tree], &self.events)
        return self.model.count(self.events, change)

    def held_out_counts(self):
        """The counts that each event finds when its own sentence is held out."""
        cdef vector[int32_t] event_types, choices, contexts, outcomes
        cdef size_t tree
        cdef int level
        cdef uint64_t context
        cdef Event event
        for tree in range(self.symbols.size()):
            self._count(tree, -1)
            for event in self.events:
                event_types.push_back(event.event_type)
                choices.push_back(event.choices)
                for level in range(LEVELS):
                    context = event.contexts.keys[level]
                    contexts.push_back(self.model.counts.get(context))
                    outcomes.push_back(self.model.counts.get(mix(context, event.outcome)))
            self.model.count(self.events, 1)
        cdef HeldOutCounts counts = HeldOutCounts()
        counts.event_types = _as_array(event_types)
        counts.choices = _as_array(choices)
        counts.contexts = _as_array(contexts).reshape(-1, LEVELS)
        counts.outcomes = _as_array(outcomes).reshape(-1, LEVELS)
        return counts

    def correct_heads(self, const int64_t[::1] trees):
        """How many morphemes of these sentences get their head when each is held out."""
        cdef vector[int32_t] found
        cdef size_t at, correct = 0
        for tree in trees:
            self._count(tree, -1)
            found.resize(self.symbols[tree].size())
            best_tree(self.lattice, self.symbols[tree], found.data())
            for at in range(found.size()):
                correct += found[at] == self.heads[tree][at]
            self.model.count(self.events, 1)
        PyErr_CheckSignals()
        return correct

    def toggle_lexical(self, uint32_t symbol, const int64_t[::1] trees):
        """Change whether a symbol is lexicalised. `trees` are all those that have it."""
        for tree in trees:
            self._count(tree, -1)
        self.model.toggle_lexical(symbol)
        for tree in trees:
            self._count(tree, 1)
