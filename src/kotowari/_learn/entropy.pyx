"""x log x of counts, which every measure of information sums."""

cdef int _x
for _x in range(1, TABULATED):
    x_log_x_table[_x] = _x * log(_x)
