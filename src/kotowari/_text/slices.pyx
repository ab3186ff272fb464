"""`text[start:end]`, quickly. Half of all Japanese words are one letter, and those are shared."""

from cpython.ref cimport Py_INCREF, PyObject
from cpython.unicode cimport (
    PyUnicode_2BYTE_KIND, PyUnicode_DATA, PyUnicode_KIND, PyUnicode_New, PyUnicode_Substring,
)
from libc.stdint cimport uint16_t

cdef extern from *:
    const bint HAS_NO_GIL "CYTHON_COMPILING_IN_CPYTHON_FREETHREADING"

# Without the GIL it stays empty, as threads would contend for the shared strings' counts.
cdef PyObject* _letters[0x10000]


cdef str slice_of(str text, Py_ssize_t start, Py_ssize_t end):
    cdef const uint16_t* codes = <const uint16_t*>PyUnicode_DATA(text) + start
    cdef uint16_t* copy
    cdef Py_ssize_t at
    # A str must have the narrowest kind that holds it, which one wide letter settles.
    if PyUnicode_KIND(text) != PyUnicode_2BYTE_KIND or end <= start or codes[0] < 0x100:
        return PyUnicode_Substring(text, start, end)
    if end - start == 1 and _letters[codes[0]]:
        return <str>_letters[codes[0]]
    word = PyUnicode_New(end - start, 0xFFFF)
    copy = <uint16_t*>PyUnicode_DATA(word)
    for at in range(end - start):
        copy[at] = codes[at]
    if end - start == 1 and not HAS_NO_GIL:
        Py_INCREF(word)
        _letters[codes[0]] = <PyObject*>word
    return <str>word
