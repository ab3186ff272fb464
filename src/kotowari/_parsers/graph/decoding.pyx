"""The best tree in which no arcs cross, by Eisner's algorithm."""

# The kinds of span. Its head is at its left or right end. In an open one the word at the other end
# is that head's dependent, and may still take dependents of its own beyond the span.
cdef enum:
    HEAD_LEFT
    HEAD_RIGHT
    OPEN_HEAD_LEFT
    OPEN_HEAD_RIGHT
    KINDS

DISTANCES = 2 * REACH + 1


cpdef int distance_bucket(int offset) noexcept nogil:
    """Of the offset from a dependent to its head."""
    cdef int size = abs(offset)
    cdef int bucket = size if size < 7 else 7 + (size > 8) + (size > 11) + (size > 16) + (size > 25)
    return REACH + (bucket if offset > 0 else -bucket)


cdef inline size_t _cell(int32_t count, int kind, int32_t first, int32_t last) noexcept nogil:
    return (<size_t>first * count + last) * KINDS + kind


cdef inline float _join(Chart* chart, int32_t count, int left_kind, int right_kind, int32_t first,
                        int32_t last, int32_t low, int32_t gap, int32_t* split) noexcept nogil:
    """The best pair of spans from `first` to a split, and from `gap` after that to `last`."""
    cdef const float* scores = chart.scores.data()
    cdef float score, best = 0
    cdef int32_t at
    for at in range(low, low + last - first):
        score = scores[_cell(count, left_kind, first, at)] \
            + scores[_cell(count, right_kind, at + gap, last)]
        if at == low or score > best:
            best, split[0] = score, at
    return best


cdef void _trace(const Chart* chart, int32_t count, int kind, int32_t first, int32_t last,
                 int32_t* heads) noexcept nogil:
    if first == last:
        return
    cdef int32_t split = chart.splits[_cell(count, kind, first, last)]
    if kind == HEAD_LEFT:
        _trace(chart, count, OPEN_HEAD_LEFT, first, split, heads)
        _trace(chart, count, HEAD_LEFT, split, last, heads)
    elif kind == HEAD_RIGHT:
        _trace(chart, count, HEAD_RIGHT, first, split, heads)
        _trace(chart, count, OPEN_HEAD_RIGHT, split, last, heads)
    else:
        if kind == OPEN_HEAD_LEFT:
            heads[last] = first
        else:
            heads[first] = last
        _trace(chart, count, HEAD_LEFT, first, split, heads)
        _trace(chart, count, HEAD_RIGHT, split + 1, last, heads)


cdef int best_tree(const float* arcs, int32_t count, int32_t* heads, Chart* chart) except -1 nogil:
    """`arcs` is by dependent and head, with a word's score as the root on the diagonal.

    The one root gets the head -1. The result is a tree whatever the scores are.
    """
    cdef int32_t width, first, last, split = 0, root = 0
    cdef float score, best = 0
    cdef size_t cell
    chart.scores.assign(<size_t>count * count * KINDS, 0)
    chart.splits.resize(chart.scores.size())
    for width in range(1, count):
        for first in range(count - width):
            last = first + width
            cell = _cell(count, 0, first, last)
            score = _join(chart, count, HEAD_LEFT, HEAD_RIGHT, first, last, first, 1, &split)
            chart.scores[cell + OPEN_HEAD_LEFT] = score + arcs[last * count + first]
            chart.scores[cell + OPEN_HEAD_RIGHT] = score + arcs[first * count + last]
            chart.splits[cell + OPEN_HEAD_LEFT] = chart.splits[cell + OPEN_HEAD_RIGHT] = split
            score = _join(chart, count, OPEN_HEAD_LEFT, HEAD_LEFT, first, last, first + 1, 0,
                          &split)
            chart.scores[cell + HEAD_LEFT], chart.splits[cell + HEAD_LEFT] = score, split
            score = _join(chart, count, HEAD_RIGHT, OPEN_HEAD_RIGHT, first, last, first, 0, &split)
            chart.scores[cell + HEAD_RIGHT], chart.splits[cell + HEAD_RIGHT] = score, split
    for first in range(count):
        score = arcs[first * count + first] + chart.scores[_cell(count, HEAD_RIGHT, 0, first)] \
            + chart.scores[_cell(count, HEAD_LEFT, first, count - 1)]
        if not first or score > best:
            best, root = score, first
    heads[root] = -1
    _trace(chart, count, HEAD_RIGHT, 0, root, heads)
    _trace(chart, count, HEAD_LEFT, root, count - 1, heads)
    return 0


def heads_of(const float[:, ::1] arcs):
    cdef Chart chart
    cdef vector[int32_t] heads = vector[int32_t](arcs.shape[0])
    if not 0 < arcs.shape[0] == arcs.shape[1]:
        raise ValueError("the scores must be a square")
    best_tree(&arcs[0, 0], arcs.shape[0], heads.data(), &chart)
    return heads
