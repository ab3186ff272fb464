"""Grows a decision tree, at each node by the question that leaves the least entropy."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._learn.entropy cimport x_log_x

import numpy as np

# Over the events of a node that answer yes to one question.
cdef struct QuestionCounts:
    double gain_term  # what splitting them off adds to the sum of n log n over the classes
    uint32_t count
    uint32_t in_class  # of the class that is being counted

# A node that may yet be split, and its range of the events.
cdef struct PendingNode:
    int32_t node
    int64_t first
    int64_t stop

cdef enum:
    NO_QUESTION = -1


@cython.final
cdef class _NodeSplitter:
    """Each node has a range of `events`, within which they stay sorted by class."""

    cdef const uint32_t[:, ::1] answers
    cdef const uint16_t[::1] labels
    cdef int64_t[::1] events
    cdef vector[QuestionCounts] counts  # by question; all zero between nodes
    cdef vector[uint32_t] in_node, in_class  # the questions whose counts are not zero
    cdef vector[int64_t] yes_events

    def __init__(self, answers, labels, events):
        self.answers = answers
        self.labels = labels
        events = np.asarray(events, np.int64)
        self.events = events[np.argsort(np.asarray(labels)[events], kind="stable")]
        self.counts.resize(int(np.max(answers, initial=0)) + 1)

    cdef inline uint16_t label_at(self, int64_t at) noexcept nogil:
        return self.labels[self.events[at]]

    cdef int64_t _count_class(self, int64_t first, int64_t stop) except -1 nogil:
        """Add the class that begins at `first` to the counts. Returns where it stops."""
        cdef QuestionCounts* counts = self.counts.data()
        cdef QuestionCounts* each
        cdef const uint32_t* answers
        cdef Py_ssize_t slot
        cdef uint32_t question
        cdef int64_t at = first
        while at < stop and self.label_at(at) == self.label_at(first):
            answers = &self.answers[self.events[at], 0]
            for slot in range(self.answers.shape[1]):
                question = answers[slot]
                if not counts[question].in_class:
                    self.in_class.push_back(question)
                counts[question].in_class += 1
            at += 1
        cdef int64_t size = at - first
        for question in self.in_class:
            each = counts + question
            if not each.count:
                self.in_node.push_back(question)
            each.gain_term += x_log_x(each.in_class) + x_log_x(size - each.in_class) - x_log_x(size)
            each.count += each.in_class
            each.in_class = 0
        self.in_class.clear()
        return at

    cdef int32_t best_question(self, int64_t first, int64_t stop, double min_gain) except -2 nogil:
        """NO_QUESTION if none gains more than `min_gain`."""
        cdef QuestionCounts* each
        cdef uint32_t question
        cdef int32_t best = NO_QUESTION
        cdef double gain, best_gain = min_gain
        cdef int64_t at = first, total = stop - first
        while at < stop:
            at = self._count_class(at, stop)
        for question in self.in_node:
            each = &self.counts[question]
            gain = each.gain_term + x_log_x(total) - x_log_x(each.count) \
                - x_log_x(total - each.count)
            if gain > best_gain + 1e-9:
                best, best_gain = question, gain
            each.gain_term = each.count = 0
        self.in_node.clear()
        return best

    cdef int64_t partition(self, int64_t first, int64_t stop, uint32_t question) except -1 nogil:
        """Put the events that say no first, and return where those that say yes begin."""
        cdef int64_t at, event, middle = first
        cdef Py_ssize_t slot
        cdef bint says_yes
        self.yes_events.clear()
        for at in range(first, stop):
            event = self.events[at]
            says_yes = False
            for slot in range(self.answers.shape[1]):
                says_yes |= self.answers[event, slot] == question
            if says_yes:
                self.yes_events.push_back(event)
            else:
                self.events[middle] = event
                middle += 1
        for at in range(middle, stop):
            self.events[at] = self.yes_events[at - middle]
        return middle


def grow(answers, labels, events, int64_t min_events, double min_gain):
    """A tree over the rows `events`, as arrays by node: its question and its first child.

    A row of `answers` lists the questions to which an event says yes, one for each slot. Children
    come after their parent, the one for no first. A leaf has question -1. A split must gain
    `min_gain` nats in all.
    """
    cdef _NodeSplitter splitter = _NodeSplitter(answers, labels, events)
    cdef vector[int32_t] questions = [NO_QUESTION]
    cdef vector[int32_t] children = [0]
    cdef vector[PendingNode] waiting
    cdef PendingNode now
    cdef int32_t question, child
    cdef int64_t middle
    waiting.push_back(PendingNode(node=0, first=0, stop=len(events)))
    while not waiting.empty():
        PyErr_CheckSignals()
        now = waiting.back()
        waiting.pop_back()
        if now.stop - now.first < min_events:
            continue
        if splitter.label_at(now.first) == splitter.label_at(now.stop - 1):  # one class only
            continue
        with nogil:
            question = splitter.best_question(now.first, now.stop, min_gain)
            if question == NO_QUESTION:
                continue
            middle = splitter.partition(now.first, now.stop, question)
        child = questions.size()
        questions[now.node] = question
        children[now.node] = child
        questions.resize(child + 2, NO_QUESTION)
        children.resize(child + 2, 0)
        waiting.push_back(PendingNode(node=child, first=now.first, stop=middle))
        waiting.push_back(PendingNode(node=child + 1, first=middle, stop=now.stop))
    return np.array(questions, np.int64), np.array(children, np.int64)
