"""The sums over events of a maximum-entropy model whose weights are a sparse matrix."""

from libc.math cimport exp, log
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector


cdef inline void _add(const int32_t* features, Py_ssize_t width, const int32_t* offsets,
                      const int32_t* columns, const double* weights, double* scores) noexcept nogil:
    cdef Py_ssize_t k
    cdef int32_t at
    for k in range(width):
        if features[k] >= 0:
            for at in range(offsets[features[k]], offsets[features[k] + 1]):
                scores[columns[at]] += weights[at]


def add_scores(const int32_t[:, ::1] features, const int32_t[::1] offsets,
               const int32_t[::1] columns, const double[::1] weights, double[:, ::1] scores):
    cdef Py_ssize_t event
    with nogil:
        for event in range(features.shape[0]):
            _add(&features[event, 0], features.shape[1], &offsets[0], &columns[0], &weights[0],
                 &scores[event, 0])


def add_gradient(const int32_t[:, ::1] features, const int64_t[::1] labels,
                 const int32_t[::1] offsets, const int32_t[::1] columns, const double[::1] weights,
                 size_t classes, double[::1] gradient):
    """Returns minus the log likelihood."""
    cdef vector[double] scores
    cdef double top, total, loss = 0
    cdef Py_ssize_t event, k
    cdef size_t column
    cdef int32_t at, feature
    with nogil:
        for event in range(features.shape[0]):
            scores.assign(classes, 0)
            _add(&features[event, 0], features.shape[1], &offsets[0], &columns[0], &weights[0],
                 scores.data())
            top, total = scores[0], 0
            for column in range(classes):
                top = max(top, scores[column])
            loss += top - scores[labels[event]]
            for column in range(classes):
                scores[column] = exp(scores[column] - top)
                total += scores[column]
            loss += log(total)
            for column in range(classes):
                scores[column] /= total
            scores[labels[event]] -= 1
            for k in range(features.shape[1]):
                feature = features[event, k]
                if feature >= 0:
                    for at in range(offsets[feature], offsets[feature + 1]):
                        gradient[at] += scores[columns[at]]
    return loss
