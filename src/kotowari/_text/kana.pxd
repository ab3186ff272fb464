cpdef str to_hiragana(str text)
cpdef bint is_hiragana(str text) except -1
cpdef str standard_form(str text)
