cdef str slice_of(str text, Py_ssize_t start, Py_ssize_t end)
