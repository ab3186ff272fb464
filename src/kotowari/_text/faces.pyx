"""The grammar of emoticons, over folded letters.

A face is two eyes and perhaps a mouth. In brackets it may have cheeks and hands beside them, and
arms outside. Code and formulae use the same signs, so the commoner a sign is there, the more else
is asked for.
"""

from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from kotowari._text.characters cimport DIGIT, HIRAGANA, KATAKANA, LOWER, NEWLINE, SPACE
from kotowari._text.folding cimport JOINED

cdef enum:
    LONGEST_INSIDE = 24  # letters between the brackets
    LONGEST_ARM = 3

cdef vector[uint32_t] _SHRUG = [ord(letter) for letter in "¯\\_(ツ)_/¯"]  # it has no eyes


cdef inline bint _is_alphanumeric(const Letter* letter) noexcept nogil:
    return letter.code < 128 and letter.script >= DIGIT


cdef inline bint _is_japanese(const Letter* letter) noexcept nogil:
    return DIGIT < letter.script < LOWER


cdef inline bint _is_sure_eye(Py_UCS4 code) noexcept nogil:
    return code in "^´`・゚゜°≧≦￣⌒•˘◕"


cdef inline bint _is_eye(Py_UCS4 code) noexcept nogil:
    return _is_sure_eye(code) or code in "T;:><-*@+=~.?ー一―¯☆★●◎。′‵"


cdef inline bint _is_sure_mouth(Py_UCS4 code) noexcept nogil:
    return code in "ω∀Дд▽∇εз艸﹏﹃ڡϖェㅂㅁ‿ᴗ꒳◡︶ө"


cdef inline bint _is_mouth(Py_UCS4 code) noexcept nogil:
    return _is_sure_mouth(code) or code in "_-.oO0ー―~。□◇○◯△Δ⊿ρνvumqQAx3へヘエロ口皿ゝ"


cdef inline bint _is_hand(Py_UCS4 code) noexcept nogil:
    """Or a cheek: the letters of words that may stand beside the eyes."""
    return code in "ノヽヾゞつっ人メヘ〆彡ーovpqbdcm"


cdef bint _are_eyes(Py_UCS4 left, Py_UCS4 mouth, Py_UCS4 right) noexcept nogil:
    if _is_sure_mouth(mouth):
        if _is_sure_eye(left) or _is_sure_eye(right):
            return True
        return (left == right and left != mouth) or (_is_eye(left) and _is_eye(right)) \
            or left in "つノ" or right == "⊂"
    if mouth == left or mouth == right:
        return False
    if mouth == "_":
        return (_is_eye(left) and _is_eye(right) and (left != "*" or right != ".")) \
            or (left == right and (left > 127 or left in "ouxO")) or (left == "/" and right == ";")
    if left == right == "^":
        return True
    if not _is_mouth(mouth):
        return False
    if left == "`" == right:  # a quotation of code
        return False
    return (_is_sure_eye(left) and _is_sure_eye(right)) or (left == ">" and right == "<") \
        or (left == right and left in "T;-~@+=◎" and mouth in "oO0.。へ")


cdef bint _has_eyes(const Py_UCS4* parts, int count, bint bows) noexcept nogil:
    """`parts` has a blank before its first and after its last."""
    cdef int at
    cdef Py_UCS4 left, right
    for at in range(count):
        left, right = parts[at], parts[at + 1]
        if _are_eyes(parts[at - 1], left, right) and count > 2:
            return True
        if left == "_" and right == "ゝ":  # a nose
            return True
        if parts[at - 1] == left or parts[at + 2] == right:  # a row of dots or dashes
            continue
        if left == right and (
            left in "^・゚゜T" or (left == "_" and bows)
            or (left in "-ー一.@" and parts[at + 2] in ";゛")
        ):
            return True
        if (left == ">" and right == "<") or (left == "`" and right == "´"):
            return True
    return False


cdef int _bracketed_end(const Letter* letters, int begin) noexcept nogil:
    """The end of a face that opens at `begin`, or 0."""
    cdef Py_UCS4 padded[LONGEST_INSIDE + 3]
    cdef Py_UCS4* parts = &padded[1]  # without spaces and accents
    cdef Py_UCS4 code
    cdef const Letter* letter
    cdef int at, count = 0, strangers = 0
    cdef bint bows = letters[begin - 1].code == c"m"
    cdef int open_end = 0  # a drop of sweat may stand for the closing bracket: (^^;
    padded[0] = 0
    for at in range(begin + 1, begin + 1 + LONGEST_INSIDE):
        letter = letters + at
        code = letter.code
        if code == ")":
            parts[count] = parts[count + 1] = 0
            return at + 1 if strangers <= 1 and _has_eyes(parts, count, bows) else open_end
        if letter.script == NEWLINE or code in '(["{':
            break
        if letter.script == SPACE:
            bows |= (letter - 1).code == c"_" == letter[1].code
            continue
        if letter.boundary == JOINED and code != "゚":
            continue
        if (_is_alphanumeric(letter) or _is_japanese(letter)) \
                and not (_is_eye(code) or _is_hand(code) or _is_sure_mouth(code)):
            # Any other letter of a word must be the mouth.
            if not count or letter[1].code == c")" or not _is_mouth(code):
                break
            strangers += 1
        if count > 1 and _is_alphanumeric(letter) and _is_alphanumeric(letter - 1) \
                and _is_alphanumeric(letter - 2) and not (code == "T" == parts[count - 2]):
            break
        parts[count] = code
        count += 1
        if code in ";ゞ♪" and 2 < count < 6 and strangers <= 1 and letter[1].code != c")":
            parts[count] = parts[count + 1] = 0
            if _has_eyes(parts, count, False):
                open_end = at + 1
    return open_end


cdef inline bint _is_left_arm(const Letter* letter) noexcept nogil:
    cdef Py_UCS4 code = letter.code
    if code in "movd":
        return not _is_alphanumeric(letter - 1)
    if code == "ヘ":
        return (letter - 1).script != KATAKANA
    return code in "ヽヾ\\Σ∑٩┐┌╰ψφ∠щლσ⊂∩"


cdef inline bint _is_right_arm(const Letter* letter, bint has_left) noexcept nogil:
    cdef Py_UCS4 code = letter.code
    if code in "movby":
        return not _is_alphanumeric(letter + 1)
    if code == "ノ" or (code == "シ" and (letter - 1).code == 0x30CE):  # ノシ waves
        return (has_left and code == "ノ") or letter[1].script != KATAKANA \
            or (letter[1].code == 0x30B7 and letter[2].script != KATAKANA)
    if code in "つっ":
        return not _is_japanese(letter + 1)
    return code in "/ゞ۶و┐┌╯ψщლσ⊃∩彡丿" or (code == "~" and <Py_UCS4>(letter - 1).code in "/~")


cdef Face _with_arms(const Letter* letters, int first_free, Face head) noexcept nogil:
    cdef Face face = head
    cdef Py_UCS4 left, right
    for _ in range(LONGEST_ARM):
        if face.begin > first_free and _is_left_arm(letters + face.begin - 1):
            face.begin -= 1
        if _is_right_arm(letters + face.end, face.begin < head.begin):
            face.end += 1
    left, right = letters[face.begin - 1].code, letters[face.end].code
    # These are arms only in pairs.
    if face.begin > first_free and (
        left == right == "_" or (left == "<" and right == ">") or (left == "/" and right == "\\")
        or (left == "(" and right == ")")
    ):
        return Face(begin=face.begin - 1, end=face.end + 1)
    return face


cdef Face _bare_face(const Letter* letters, int at) noexcept nogil:
    """^^, >_< and the like, and those that lie on their side: :-)"""
    cdef const Letter* letter = letters + at
    cdef Py_UCS4 before = (letter - 1).code, first = letter.code
    cdef Py_UCS4 second = letter[1].code, third = letter[2].code
    cdef int begin = at, end = 0
    if first == "^" and before not in "^[\\":
        if second == "^":
            end = at + 2
        elif third == "^" and _is_mouth(second) and second not in "03Axmquv":
            end = at + 3
    elif first == "・" == third and _is_sure_mouth(second):
        end = at + 3
    elif first == "_" and not _is_alphanumeric(letter - 2):
        if (before == second and before in "T;-@") or (before == ">" and second == "<"):
            begin, end = at - 1, at + 2
    elif first == ">" and second == "<":
        if (letter - 1).script == HIRAGANA and third != "/":
            end = at + 2
    elif first in ":;" and ((letter - 1).script in (SPACE, NEWLINE, HIRAGANA) or before in "!。"):
        end = at + 2 + (second == "-")
        if <Py_UCS4>letters[end - 1].code not in ")(DP" or not (
            letters[end].script <= NEWLINE or <Py_UCS4>letters[end].code in ".,!。"
        ):
            end = 0
    if not end or _is_alphanumeric(letters + end) or <Py_UCS4>letters[end].code in "^_":
        return Face(begin=0, end=0)
    if first in "^_":
        end += <Py_UCS4>letters[end].code in ";ゞ"
    return Face(begin=begin, end=end)


cdef bint _is_shrug(const Letter* bracket) noexcept nogil:
    cdef int at
    for at in range(<int>_SHRUG.size()):
        if bracket[at - 3].code != _SHRUG[at]:
            return False
    return True


cdef Face face_at(const Letter* letters, int first_free, int at) noexcept nogil:
    """The emoticon that shows at `at`. It takes no letter before `first_free`."""
    cdef Face face
    if letters[at].code != c"(":
        face = _bare_face(letters, at)
    else:
        face = Face(begin=at, end=_bracketed_end(letters, at))
        if face.end:
            return _with_arms(letters, first_free, face)
        if _is_shrug(letters + at):
            face = Face(begin=at - 3, end=at + 6)
    if face.begin < first_free:
        face.end = 0
    return face
