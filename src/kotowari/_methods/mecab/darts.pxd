from libc.stdint cimport int32_t, uint32_t

# Of MeCab's double array. A child lies at its parent's base plus its byte plus one, and has that
# base as its check. At the base itself lies the value of the parent's key, negated, less one.
cdef struct DartsUnit:
    int32_t base
    uint32_t check
