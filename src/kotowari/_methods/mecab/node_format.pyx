"""MeCab's output formats, such as `%m\\t%f[7]\\n`, compiled once and run for each node."""

from libc.stdio cimport snprintf
from libc.string cimport strlen

import re

from kotowari._errors import UsageError

cdef enum:
    NOTHING
    SURFACE
    SPACED_SURFACE
    SPACE
    FEATURES
    COLUMNS
    SENTENCE
    SENTENCE_LENGTH
    STATUS
    START
    END
    LENGTH
    SPACED_LENGTH
    BEST_MARK
    PROBABILITY
    # The rest need the lattice of a MeCab dictionary.
    NUMBER
    POS_ID
    CHARACTER_CLASS
    LEFT_ID
    RIGHT_ID
    WORD_COST
    CONNECTION_COST
    STEP_COST
    TOTAL_COST

_MACROS = {
    b"m": SURFACE, b"M": SPACED_SURFACE, b"pS": SPACE, b"H": FEATURES, b"S": SENTENCE,
    b"L": SENTENCE_LENGTH, b"s": STATUS, b"ps": START, b"pe": END, b"pl": LENGTH,
    b"pL": SPACED_LENGTH, b"pb": BEST_MARK, b"P": PROBABILITY, b"pP": PROBABILITY,
    b"pA": PROBABILITY, b"pB": PROBABILITY, b"pi": NUMBER, b"h": POS_ID, b"t": CHARACTER_CLASS,
    b"phl": LEFT_ID, b"phr": RIGHT_ID, b"c": WORD_COST, b"pw": WORD_COST, b"pC": CONNECTION_COST,
    b"pn": STEP_COST, b"pc": TOTAL_COST,
}
_ESCAPES = {
    b"a": b"\a", b"b": b"\b", b"t": b"\t", b"n": b"\n", b"v": b"\v", b"f": b"\f", b"r": b"\r",
    b"s": b" ", b"\\": b"\\",
}
_PIECE = re.compile(
    rb"%(?:f|F(?P<separator>\\.|.))\[(?P<columns>\d{0,9}(?:,\d{0,9})*)\]"
    rb"|%(?P<macro>ph.|p.|[^%]|\Z)|%%|\\.?|.",
    re.DOTALL,
)


cdef bytes _literal(bytes piece):
    if not piece.startswith(b"\\"):
        return piece[:1]
    if piece[1:] not in _ESCAPES:  # at which MeCab would drop the rest of the sentence
        raise UsageError(f"{piece.decode(errors='replace')} in a format is not an escape")
    return _ESCAPES[piece[1:]]


cdef vector[Step] _compiled(bytes template, list lattice_macros) except *:
    cdef vector[Step] steps
    cdef Step step
    step.separator = 0
    for piece in _PIECE.finditer(template):
        name = piece["macro"]
        if piece["columns"] is not None:
            step.macro = COLUMNS
            step.separator = <char><unsigned char>_literal(piece["separator"] or b"\t")[0]
            step.columns = [int(column or 0) for column in piece["columns"].split(b",")]
        elif name is None:
            step.text.append(<string>_literal(piece[0]))
            continue
        elif name in _MACROS:
            step.macro = _MACROS[name]
            if step.macro >= NUMBER:
                lattice_macros.append(piece[0].decode())
        else:
            cause = "needs columns, as in %f[7] or %F-[0,1]" if name in (b"f", b"F") \
                else "is not a macro"
            raise UsageError(f"{piece[0].decode(errors='replace')} in a format {cause}")
        steps.push_back(step)
        step.text.clear()
    step.macro = NOTHING
    steps.push_back(step)
    return steps


cdef int split_cells(const char* line, vector[Cell]* cells, string* unquoted) except -1 nogil:
    """Cut CSV as MeCab does. The cells point into `line` and `unquoted`."""
    cdef const char* start
    cdef size_t first
    cells.clear()
    unquoted.clear()
    while line[0]:
        while line[0] == c" " or line[0] == c"\t":
            line += 1
        start = line
        if line[0] == c'"':
            if unquoted.empty():
                unquoted.reserve(strlen(line))  # so that it never moves
            first = unquoted.size()
            line += 1
            while line[0] and (line[0] != c'"' or line[1] == c'"'):
                unquoted.push_back(line[0])
                line += 2 if line[0] == c'"' else 1
            cells.push_back(Cell(start=unquoted.data() + first, length=unquoted.size() - first))
        while line[0] and line[0] != c",":
            line += 1
        if start[0] != c'"':
            cells.push_back(Cell(start=start, length=line - start))
        line += line[0] != 0
    return 0


cdef class NodeFormats:
    """Writes nodes into a buffer, which `take` empties. It is for one thread."""

    def __init__(self, bytes node, bytes unknown, bytes bos, bytes eos, bytes eon):
        self.lattice_macros = []
        for template in (node, unknown, bos, eos, eon):
            self.steps.push_back(_compiled(template, self.lattice_macros))

    def take(self):
        cdef bytes written = self.written
        self.written.clear()
        return written

    def write_path(self, bytes sentence, words, bytes bos_features):
        """Write an analysis that has no lattice: (start, end, features, is_unknown, is_best)."""
        cdef FormatNode node = bare_node(BOS_NODE, 0, bos_features)
        cdef int32_t length = len(sentence), start, end, before = 0
        cdef bytes features
        self.write(sentence, length, &node, 0)
        for start, end, features, is_unknown, is_best in words:
            if not before <= start <= end <= length:
                raise IndexError((start, end))
            node = bare_node(UNKNOWN_NODE if is_unknown else NORMAL_NODE, start, features)
            node.space_start, node.end, node.is_best = before, end, is_best
            self.write(sentence, length, &node, 0)
            before = end
        node = bare_node(EOS_NODE, length, bos_features)
        self.write(sentence, length, &node, 0)

    def end_list(self, bytes sentence):
        cdef FormatNode node = bare_node(EON_NODE, len(sentence), b"")
        node.is_best = False
        self.write(sentence, len(sentence), &node, 0)

    cdef int write(self, const char* sentence, size_t length, const FormatNode* node,
                   int64_t total_before) except -1 nogil:
        cdef const Step* step
        cdef size_t at
        self.cells.clear()
        for at in range(self.steps[node.status].size()):
            step = &self.steps[node.status][at]
            if step.text.size() == 1:
                self.written.push_back(step.text.data()[0])
            elif not step.text.empty():
                self.written.append(step.text)
            if step.macro == SURFACE:
                self.written.append(sentence + node.start, node.end - node.start)
            elif step.macro == SPACED_SURFACE:
                self.written.append(sentence + node.space_start, node.end - node.space_start)
            elif step.macro == SPACE:
                self.written.append(sentence + node.space_start, node.start - node.space_start)
            elif step.macro == FEATURES:
                self.written.append(node.features)
            elif step.macro == COLUMNS:
                self._write_columns(step, node)
            elif step.macro == SENTENCE:
                self.written.append(sentence, length)
            elif step.macro == SENTENCE_LENGTH:
                self._write_number(length)
            elif step.macro == BEST_MARK:
                self.written.push_back(c"*" if node.is_best else c" ")
            elif step.macro == PROBABILITY:  # only -m would compute one
                self.written.append(b"0.000000")
            elif step.macro != NOTHING:
                self._write_number(_number(step.macro, node, total_before))
        return 0

    cdef int _write_columns(self, const Step* step, const FormatNode* node) except -1 nogil:
        """A column that begins with * is left out, and so is the separator after it."""
        cdef bint separates = False
        cdef size_t at, column
        cdef Cell cell
        if self.cells.empty():
            split_cells(node.features, &self.cells, &self.unquoted)
        for at in range(step.columns.size()):
            column = step.columns[at]
            if column >= self.cells.size():
                with gil:
                    features = (<bytes>node.features).decode(errors="replace")
                    raise UsageError(
                        f"a format asks for column {column}, which {features[:80]!r} lacks"
                        + ("; unknown words take -U" if node.status == UNKNOWN_NODE else "")
                    )
            cell = self.cells[column]
            if cell.length and cell.start[0] == c"*":
                separates = False
                continue
            if separates:
                self.written.push_back(step.separator)
            self.written.append(cell.start, cell.length)
            separates = True
        return 0

    cdef int _write_number(self, int64_t number) except -1 nogil:
        cdef char digits[24]
        self.written.append(digits, snprintf(digits, sizeof(digits), "%lld", <long long>number))
        return 0


cdef inline int64_t _number(int macro, const FormatNode* node, int64_t total_before) noexcept nogil:
    if macro == STATUS:
        return node.status
    if macro == START:
        return node.start
    if macro == END:
        return node.end
    if macro == LENGTH:
        return node.end - node.start
    if macro == SPACED_LENGTH:
        return node.end - node.space_start
    if macro == NUMBER:
        return node.number
    if macro == POS_ID:
        return node.pos_id
    if macro == CHARACTER_CLASS:
        return node.character_class
    if macro == LEFT_ID:
        return node.left_id
    if macro == RIGHT_ID:
        return node.right_id
    if macro == WORD_COST:
        return node.cost
    if macro == CONNECTION_COST:
        return node.total - total_before - node.cost
    if macro == STEP_COST:
        return node.total - total_before
    return node.total


def matches(bytes pattern, bytes features):
    """Whether `features` fit a pattern of partial analysis."""
    return fits(pattern, features)


cdef int fits(const char* pattern, const char* features) except -1 nogil:
    """Each column that both have must be equal, or * in the pattern."""
    cdef vector[Cell] wanted, found
    cdef string unquoted_wanted, unquoted_found, cell
    cdef size_t at
    split_cells(pattern, &wanted, &unquoted_wanted)
    split_cells(features, &found, &unquoted_found)
    for at in range(min(wanted.size(), found.size())):
        cell.assign(wanted[at].start, wanted[at].length)
        if cell.compare(b"*") and cell != string(found[at].start, found[at].length):
            return False
    return True
