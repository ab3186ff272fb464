"""Searches a compiled MeCab dictionary where it lies, over the bytes of its own encoding.

Nothing is converted or read ahead, so each index from the files is checked when it is used.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from kotowari._lattice.lattice cimport Lattice, LatticeWord, MatrixScorer, Path
from kotowari._lattice.nbest cimport PathRanking
from kotowari._methods.mecab.char_def cimport (
    CODE_POINTS,
    RUN_SLACK,
    always_invokes,
    classes_of,
    first_class,
    groups,
    longest_unknown,
)
from kotowari._methods.mecab.darts cimport DartsUnit
from kotowari._methods.mecab.node_format cimport (
    BOS_NODE,
    EOS_NODE,
    NORMAL_NODE,
    UNKNOWN_NODE,
    FormatNode,
    NodeFormats,
    bare_node,
    fits,
)
from kotowari._store.hashing cimport prefetch
from kotowari._text.folding cimport CUT, FREE, JOINED

from kotowari._errors import FileError
from kotowari._formats.mecab_files import damage, require

cdef enum:
    AHEAD = 96  # bytes whose words are fetched from memory together

cdef struct StoredToken:
    uint16_t left_id
    uint16_t right_id
    uint16_t pos_id
    int16_t cost
    uint32_t features
    uint32_t unused

cdef struct WordTable:
    const DartsUnit* units
    const StoredToken* tokens
    const char* features
    size_t unit_count, token_count, feature_bytes

cdef struct Character:
    uint32_t definition
    int32_t width


cdef WordTable _table_of(file) except *:
    cdef const uint8_t[::1] trie = file.trie, tokens = file.tokens, features = file.features
    require(file.name, len(tokens) and len(features) and not features[len(features) - 1])
    return WordTable(
        units=<const DartsUnit*>&trie[0], unit_count=len(trie) // sizeof(DartsUnit),
        tokens=<const StoredToken*>&tokens[0], token_count=len(tokens) // sizeof(StoredToken),
        features=<const char*>&features[0], feature_bytes=len(features),
    )


cdef inline bint _descend(const WordTable* table, uint32_t* base, uint8_t byte) noexcept nogil:
    cdef size_t at = <size_t>base[0] + byte + 1
    if at >= table.unit_count or table.units[at].check != base[0]:
        return False
    base[0] = table.units[at].base
    return True


cdef inline uint32_t _value(const WordTable* table, uint32_t base) noexcept nogil:
    """The tokens of the key that ends here, or 0."""
    if base < table.unit_count and table.units[base].check == base and table.units[base].base < 0:
        return ~table.units[base].base
    return 0


@cython.final
cdef class CompiledSearch:
    """Analyses sentences into `formats`. It is for one thread."""

    cdef list files  # the system's words, the users', and then the unknown words
    cdef vector[WordTable] tables  # of each file
    cdef vector[uint32_t] unknown_values  # by class
    cdef size_t lefts, rights
    cdef const uint32_t[::1] definitions
    cdef const uint8_t[::1] widths  # by first byte; None for UTF-8
    cdef int32_t longest_group
    cdef string bos_features
    cdef NodeFormats formats
    cdef Lattice lattice
    # The sentence.
    cdef const uint8_t* text
    cdef int32_t length
    cdef vector[uint8_t] boundaries  # by byte; empty unless the analysis is partial
    cdef vector[const char*] patterns  # by byte: for the features of the word that begins there
    cdef vector[FormatNode] nodes  # a word's entry in the lattice is its index here
    cdef int32_t made  # nodes, counting those that were refused
    cdef vector[LatticeWord] words
    cdef Path path

    def __init__(self, dictionary, user_files, NodeFormats formats not None, bytes bos_features,
                 uint16_t longest_group):
        self.files = [dictionary.words, *user_files, dictionary.unknown]
        for file in self.files:
            self.tables.push_back(_table_of(file))
        self.rights, self.lefts, costs = dictionary.matrix
        require(dictionary.words.name, 0 < len(costs) == self.rights * self.lefts)
        self.lattice = Lattice(MatrixScorer(costs, self.rights))
        self.formats = formats
        self.bos_features = bos_features
        self.longest_group = longest_group
        classes, definitions = dictionary.characters
        require(dictionary.words.name, len(definitions) == CODE_POINTS)
        self.widths = None
        if dictionary.words.encoding not in ("utf-8", "ascii"):
            self.widths, definitions = _by_legacy_code(definitions, dictionary.words)
        self.definitions = definitions
        self.unknown_values.resize(256)
        cdef const WordTable* unknown = &self.tables[self.tables.size() - 1]
        cdef uint32_t base
        for at, name in enumerate(classes):
            base = unknown.units[0].base
            for byte in name.encode("latin-1"):
                if not _descend(unknown, &base, byte):
                    break
            else:
                self.unknown_values[at] = _value(unknown, base)

    def write(self, bytes sentence, size_t count=1, pieces=None):
        """Write the `count` best analyses.

        `pieces` make it partial. They are (bytes, pattern) and spell the sentence. No word passes
        over the end of a piece, and one with a pattern is a single word whose features fit it.
        """
        cdef PathRanking ranking
        cdef size_t at
        self.text = sentence
        self.length = len(sentence)
        self._constrain(pieces)
        with nogil:
            self._search(count > 1)
            self.lattice.best(&self.path)
            for at in range(self.path.words.size()):
                self.nodes[self.path.words[at].entry].is_best = True
                prefetch(self.nodes[self.path.words[at].entry].features)
            if count == 1:
                self._write_path()
        if count > 1:
            ranking = PathRanking(self.lattice)
            while count and ranking.next(&self.path):
                self._write_path()
                count -= 1
            self.formats.end_list(sentence)

    cdef int _constrain(self, pieces) except -1:
        cdef Py_ssize_t start = 0, end, at
        cdef bytes pattern
        self.boundaries.clear()
        if pieces is None:
            return 0
        self.boundaries.assign(<size_t>self.length + 2, FREE)
        self.patterns.assign(<size_t>self.length + 2, NULL)
        for text, pattern in pieces:
            end = start + len(text)
            if end > self.length:
                raise IndexError(end)
            self.boundaries[start] = self.boundaries[end] = CUT
            if pattern is not None and start < end:
                self.patterns[start] = pattern
                for at in range(start + 1, end):
                    self.boundaries[at] = JOINED
            start = end
        return 0

    cdef int _search(self, bint keep_all) except -1 nogil:
        cdef int32_t at, stop = 0, loaded = 0
        cdef size_t first
        self.nodes.clear()
        self.made = 0
        self.lattice.begin(self.length, keep_all)
        for at in range(self.length):
            if not self.lattice.reaches(at):
                continue
            if at >= loaded and self.widths is None:
                loaded = min(at + <int32_t>AHEAD, self.length)
                self._preload(at, loaded)
            while stop <= at:
                stop = self.length if self.boundaries.empty() else at + 1
                while stop < self.length and self.boundaries[stop] != CUT:
                    stop += 1
            first = self.nodes.size()
            self._look_up(at, stop)
            self._connect(first)
        while not self.lattice.reaches(self.lattice.length):  # white space ends the sentence
            self.lattice.length -= 1
        return self.lattice.finish()

    cdef void _preload(self, int32_t first, int32_t stop) noexcept nogil:
        """Walk the trie from each character of UTF-8 in step, so that the cache misses overlap."""
        cdef const WordTable* table = &self.tables[0]
        cdef uint32_t bases[AHEAD]
        cdef int32_t ends[AHEAD]
        cdef int32_t i, kept, end, walks = 0
        cdef size_t at, last = table.unit_count - 1
        cdef uint32_t base
        cdef const DartsUnit* ending
        cdef bint goes_on
        for i in range(first, stop):
            bases[walks], ends[walks] = table.units[0].base, i
            walks += self.text[i] & 0xC0 != 0x80
        cdef volatile int32_t count = walks  # or the compiler drops a loop with no effect
        while count:
            kept = 0
            for i in range(count):
                end = ends[i]
                ending = table.units + min(<size_t>bases[i], last)
                prefetch(table.tokens + (~ending.base >> 8) * (ending.check == bases[i]))
                at = min(<size_t>bases[i] + self.text[end] + 1, last)
                goes_on = (table.units[at].check == bases[i]) & (end + 1 < self.length)
                base = table.units[at].base * goes_on
                prefetch(table.units + min(<size_t>base + self.text[end + 1] + 1, last))
                prefetch(table.units + min(<size_t>base, last))
                bases[kept], ends[kept] = base, end + 1
                kept += goes_on
            count = kept

    cdef int _connect(self, size_t first) except -1 nogil:
        """Put the nodes from `first` on in the lattice, last first, so ties go as in MeCab."""
        cdef size_t at, count = self.nodes.size() - first, last = self.nodes.size() - 1
        cdef const FormatNode* node
        cdef LatticeWord* word
        self.words.resize(count)
        for at in range(count):
            node, word = &self.nodes[last - at], &self.words[at]
            word.begin = node.space_start
            word.end = word.resume = node.end
            word.entry = last - at
            word.cost = node.cost
            word.left_id, word.right_id = node.left_id, node.right_id
        self.lattice.extend(self.words.data(), count)
        for at in range(count):
            self.nodes[first + at].total = \
                self.lattice.nodes[self.lattice.nodes.size() - 1 - at].total
        return 0

    cdef int _look_up(self, int32_t position, int32_t stop) except -1 nogil:
        """Make the nodes that follow `position`, after any white space."""
        cdef Character letter = Character(definition=self.definitions[ord(" ")], width=0)
        cdef FormatNode node = bare_node(NORMAL_NODE, position, NULL)
        cdef size_t table, first = self.nodes.size()
        cdef uint32_t base, before
        cdef int32_t at
        while node.start < stop:
            before = letter.definition
            letter = self._character(node.start, stop)
            if not classes_of(before & letter.definition):
                break
            node.start += letter.width
        node.character_class = first_class(letter.definition)
        node.is_best = False
        for table in range(self.tables.size() - 1):
            base = self.tables[table].units[0].base
            for at in range(node.start, stop if node.start < stop else self.length):
                if not _descend(&self.tables[table], &base, self.text[at]):
                    break
                self._add(table, _value(&self.tables[table], base), &node, at + 1)
        if self.nodes.size() == first or always_invokes(letter.definition):
            node.status = UNKNOWN_NODE
            self._add_unknown(&node, letter, stop, first)
        return 0

    cdef int _add_unknown(self, FormatNode* node, Character letter, int32_t stop,
                          size_t first) except -1 nogil:
        """As char.def asks: the whole run of a class, then each length up to a limit."""
        cdef size_t table = self.tables.size() - 1
        cdef uint32_t value = self.unknown_values[node.character_class], before = letter.definition
        cdef int32_t end = node.start + letter.width, run_end = -1, run = 0, _
        cdef Character after
        if not value & 255:
            with gil:
                raise damage(self.files[table].name)
        if end > stop:  # only white space was left
            self._add(table, value, node, end)
            if self.nodes.size() > first or end > self.length:
                return 0
        if groups(letter.definition):
            run_end = end
            while run_end < stop and run <= self.longest_group + RUN_SLACK:
                after = self._character(run_end, stop)
                if not classes_of(before & after.definition):
                    break
                before = after.definition
                run_end += after.width
                run += 1
            if run <= self.longest_group:
                self._add(table, value, node, run_end)
        for _ in range(longest_unknown(letter.definition)):
            if end > stop or end == run_end:
                break
            self._add(table, value, node, end)
            if end == stop:
                break
            after = self._character(end, stop)
            if not classes_of(letter.definition & after.definition):
                break
            end += after.width
        if self.nodes.size() == first:
            self._add(table, value, node, end)
        if self.nodes.size() == first and not self.boundaries.empty():
            self._add_forced(node, stop)
        return 0

    cdef int _add_forced(self, FormatNode* node, int32_t stop) except -1 nogil:
        """No word fits a pattern: make an unknown one of the piece, or else one of the pattern."""
        cdef size_t first = self.nodes.size()
        cdef int32_t end = node.start
        cdef Character letter
        while end < self.length and (end == node.start or self.boundaries[end] == JOINED):
            letter = self._character(end, self.length)
            node.character_class = first_class(letter.definition)
            end += letter.width
        self._add(self.tables.size() - 1, self.unknown_values[node.character_class], node, end)
        if self.nodes.size() == first:
            self.made += 1
            node.end, node.number = end, self.made
            node.features = self.patterns[node.space_start]
            if node.features == NULL:
                node.features = self.patterns[node.start]
            if node.features == NULL:
                node.features = b"*"
            self.nodes.push_back(node[0])
        return 0

    cdef inline int _add(self, size_t table, uint32_t value, const FormatNode* like,
                         int32_t end) except -1 nogil:
        """A node for each of the tokens that a value of a trie stands for."""
        cdef const WordTable* words = &self.tables[table]
        cdef const StoredToken* token
        cdef FormatNode* node
        cdef size_t at
        for at in range(value >> 8, (value >> 8) + (value & 255)):
            token = words.tokens + at
            if (at >= words.token_count or token.left_id >= self.lefts
                    or token.right_id >= self.rights or token.features >= words.feature_bytes):
                with gil:
                    raise damage(self.files[table].name)
            self.made += 1
            if end > self.length or not (
                self.boundaries.empty()
                or self._allows(like.start, end, words.features + token.features)
            ):
                continue
            self.nodes.push_back(like[0])
            node = &self.nodes[self.nodes.size() - 1]
            node.features = words.features + token.features
            node.end, node.number, node.cost = end, self.made, token.cost
            node.left_id, node.right_id, node.pos_id = token.left_id, token.right_id, token.pos_id
        return 0

    cdef int _allows(self, int32_t start, int32_t end, const char* features) except -1 nogil:
        if self.patterns[start] == NULL:
            return self.boundaries[end] != JOINED
        return self.boundaries[end] == CUT and fits(self.patterns[start], features)

    cdef inline Character _character(self, int32_t at, int32_t stop) noexcept nogil:
        """A byte that begins no whole character stands alone, and is of the class of U+0000."""
        cdef const uint8_t* text = self.text + at
        cdef uint32_t code = 0, lead = text[0]
        cdef int32_t width
        if lead < 0x80:
            return Character(definition=self.definitions[lead], width=1)
        if self.widths is not None:
            width = self.widths[lead]
            if width <= stop - at:
                code = lead if width == 1 else lead << 8 | text[1] if width == 2 \
                    else (text[1] | 0x80) << 8 | text[2] & 0x7F
        else:
            width = 1 if lead < 0xC0 or lead > 0xFD else \
                2 + (lead >= 0xE0) + (lead >= 0xF0) + (lead >= 0xF8) + (lead >= 0xFC)
            if width == 3 <= stop - at:
                code = (lead & 15) << 12 | (text[1] & 63) << 6 | text[2] & 63
            elif width == 2 <= stop - at:
                code = (lead & 31) << 6 | text[1] & 63
        if width > stop - at:
            width = 1
        return Character(definition=self.definitions[code], width=width)

    cdef int _write_path(self) except -1 nogil:
        cdef const char* sentence = <const char*>self.text
        cdef FormatNode edge = bare_node(BOS_NODE, 0, self.bos_features.c_str())
        cdef const FormatNode* node
        cdef int64_t total = 0
        cdef size_t at
        self.formats.write(sentence, self.length, &edge, 0)
        for at in range(self.path.words.size()):
            node = &self.nodes[self.path.words[at].entry]
            self.formats.write(sentence, self.length, node, total)
            total = node.total
        edge = bare_node(EOS_NODE, self.length, edge.features)
        edge.number = self.made + 1
        edge.total = self.lattice.nodes[self.lattice.nodes.size() - 1].total
        return self.formats.write(sentence, self.length, &edge, total)


def _by_legacy_code(definitions, file):
    """The width of each first byte of EUC-JP or Shift_JIS, and `definitions` by their codes.

    A code is the character's bytes. One of three bytes drops its first, and its last one's top bit.
    """
    if file.encoding not in ("euc_jp", "shift_jis", "cp932"):
        raise FileError(file.name, f"it is in {file.charset}; compile it in UTF-8")
    is_euc = file.encoding == "euc_jp"
    widths = bytes([
        3 if is_euc and lead == 0x8F else 1 if not is_euc and 0xA1 <= lead <= 0xDF else 2
        for lead in range(256)
    ])
    by_code = memoryview(bytearray(4 * <int>CODE_POINTS)).cast("I")
    for code in range(<int>CODE_POINTS):
        raw = code.to_bytes(1 if code < 256 else 2, "big")
        if is_euc and code > 255 and not code & 0x80:
            raw = bytes([0x8F, raw[0], raw[1] | 0x80])
        letter = raw.decode("euc_jp" if is_euc else "cp932", "ignore")
        by_code[code] = definitions[ord(letter) if len(letter) == 1 else 0]
    return widths, by_code
