"""The hash of feature keys, for code outside the kernels."""


def feature_key(*values):
    cdef uint64_t key = 0
    for value in values:
        key = mix(key, value)
    return key


def text_key(str text):
    cdef uint64_t key = 0
    cdef Py_UCS4 letter
    for letter in text:
        key = mix(key, letter)
    return key
