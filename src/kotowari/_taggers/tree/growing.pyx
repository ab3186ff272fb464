"""Grows a decision tree, at each node by the question that leaves the least entropy."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from kotowari._learn.entropy cimport x_log_x

import numpy as np

# Over the events of a node that answer yes to one question.
cdef struct Sums:
    double information  # what splitting them off adds to the sum of n log n over the classes
    uint32_t count
    uint32_t in_class

cdef struct Pending:
    int32_t node
    int64_t first
    int64_t stop


def grow(const uint32_t[:, ::1] answers, const uint16_t[::1] labels, events,
         int64_t min_events, double min_gain):
    """A tree over the rows `events`, as arrays by node: its question and its first child.

    A row of `answers` lists the questions to which an event says yes, one for each slot. Children
    come after their parent, the one for no first. A leaf has question -1. A split must gain
    `min_gain` nats in all.
    """
    order = np.asarray(events, np.int64)
    order = order[np.argsort(np.asarray(labels)[order], kind="stable")]
    cdef int64_t[::1] rows = order
    cdef vector[Sums] sums = vector[Sums](<size_t>(int(np.max(answers, initial=0)) + 1))
    cdef vector[int32_t] questions = [-1], children = [0]
    cdef vector[uint32_t] touched, in_class
    cdef vector[int64_t] yes_rows
    cdef vector[Pending] waiting = [Pending(0, 0, len(order))]
    cdef Pending now
    cdef int64_t at, first, size, total, kept
    cdef Py_ssize_t slot, slots = answers.shape[1]
    cdef uint32_t question, best = 0
    cdef Sums* each
    cdef double gain, best_gain
    cdef bint says_yes
    while not waiting.empty():
        PyErr_CheckSignals()
        now = waiting.back()
        waiting.pop_back()
        total = now.stop - now.first
        if total < min_events or labels[rows[now.first]] == labels[rows[now.stop - 1]]:
            continue
        with nogil:
            at = now.first
            while at < now.stop:
                first = at
                while at < now.stop and labels[rows[at]] == labels[rows[first]]:
                    for slot in range(slots):
                        question = answers[rows[at], slot]
                        if not sums[question].in_class:
                            in_class.push_back(question)
                        sums[question].in_class += 1
                    at += 1
                size = at - first
                for question in in_class:
                    each = &sums[question]
                    if not each.count:
                        touched.push_back(question)
                    each.information += \
                        x_log_x(each.in_class) + x_log_x(size - each.in_class) - x_log_x(size)
                    each.count += each.in_class
                    each.in_class = 0
                in_class.clear()
            best_gain = min_gain
            for question in touched:
                each = &sums[question]
                gain = each.information + x_log_x(total) - x_log_x(each.count) \
                    - x_log_x(total - each.count)
                if gain > best_gain + 1e-9:
                    best, best_gain = question, gain
                each.information = each.count = 0
            touched.clear()
            if best_gain == min_gain:
                continue
            kept = now.first
            yes_rows.clear()
            for at in range(now.first, now.stop):
                says_yes = False
                for slot in range(slots):
                    says_yes |= answers[rows[at], slot] == best
                if says_yes:
                    yes_rows.push_back(rows[at])
                else:
                    rows[kept] = rows[at]
                    kept += 1
            for at in range(kept, now.stop):
                rows[at] = yes_rows[at - kept]
            questions[now.node], children[now.node] = best, questions.size()
            waiting.push_back(Pending(questions.size(), now.first, kept))
            waiting.push_back(Pending(questions.size() + 1, kept, now.stop))
            questions.resize(questions.size() + 2, -1)
            children.resize(children.size() + 2, 0)
    return np.array(questions, np.int64), np.array(children, np.int64)
