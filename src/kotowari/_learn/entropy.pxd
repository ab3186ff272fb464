from libc.math cimport log
from libc.stdint cimport int64_t

cdef enum:
    TABULATED = 1 << 16

cdef double[TABULATED] x_log_x_table


cdef inline double x_log_x(int64_t x) noexcept nogil:
    return x_log_x_table[x] if x < TABULATED else x * log(<double>x)
