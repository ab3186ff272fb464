"""Over a million spellings with their readings, in about 16 bytes each.

It is a burst trie. The trie holds only as much of a spelling as sets it apart from all but a few
others, and its value is where those few lie among the records. After the first letter it branches
on a few low bits alone, as a double array wastes most of its room on nodes that have thousands of
kanji under them. A record has:

- a byte for the number of letters after the first, flagged if it is its bucket's last record;
- a byte for the size of the reading;
- two for its profile, which numbers all else that is known of it;
- the letters after the first, at two bytes each, and then the reading.
"""

from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._store.hashing cimport prefetch
from kotowari._text.folding cimport CUT

cdef enum:
    IS_LAST = 0x80
    TAIL_MASK = 0x7F
    HEADER = 4
    CACHE_LINE = 64
    BRANCH_MASK = 0x1F


cdef inline uint16_t _uint16(const uint8_t* low) noexcept nogil:
    return low[0] | low[1] << 8


cdef inline size_t _size(const uint8_t* record) noexcept nogil:
    return HEADER + 2 * (record[0] & TAIL_MASK) + record[1]


cdef inline bint _has_tail(const uint8_t* record, const Letter* letters) noexcept nogil:
    cdef int at
    for at in range(record[0] & TAIL_MASK):
        if letters[at].code != _uint16(record + HEADER + 2 * at) or letters[at].boundary == CUT:
            return False
    return True


cdef class WordList:
    def __init__(self, arrays, size_t profiles):
        self.trie = Trie(arrays.section("trie"))
        self.records = arrays.get("records", "B")
        arrays.require(not arrays.untrusted or self._is_sound(profiles), "records")

    cdef bint _is_sound(self, size_t profiles) except -1:
        cdef size_t at = 0, last = 0, size = self.records.shape[0]
        cdef vector[uint8_t] is_start = vector[uint8_t](size)
        cdef uint32_t value
        while at + HEADER <= size and _uint16(&self.records[at + 2]) < profiles:
            is_start[at] = True
            last = at
            at += _size(&self.records[at])
        if at != size or (size and not self.records[last] & IS_LAST):
            return False
        for at in range(<size_t>self.trie.raw_units.shape[0] // 3):
            value = self.trie.units[at].value
            if value and (value > size or not is_start[value - 1]):
                return False
        return True

    cdef void load_soon(self, const Letter* first, int32_t shortest) noexcept nogil:
        """Start to fetch the records that `find` will most likely read for a word here."""
        cdef uint32_t value, node = self.trie.child(ROOT, first.code)
        cdef int depth, line
        for depth in range(1, 4):
            if node == NO_NODE:
                return
            value = self._bucket(node, depth < shortest)
            if value:
                for line in range(3):
                    prefetch(&self.records[value - 1] + CACHE_LINE * line)
            node = self.trie.child(node, first[depth].code & BRANCH_MASK)

    cdef int find(self, const Letter* letters, int32_t begin, int32_t shortest,
                  vector[Homograph]* found) except -1 nogil:
        """Fill `found` with the words that the text has at `begin`. None passes over a cut.

        Words of fewer letters than `shortest` may be left out.
        """
        cdef uint32_t code, value, node = ROOT
        cdef const uint8_t* record
        cdef int32_t tail, at = begin
        found.clear()
        while at == begin or letters[at].boundary != CUT:
            code = letters[at].code & BRANCH_MASK if at > begin else letters[at].code
            node = self.trie.child(node, code)
            if node == NO_NODE:
                break
            at += 1
            value = self._bucket(node, at - begin < shortest)
            if not value:
                continue
            record = &self.records[value - 1]
            while True:
                tail = record[0] & TAIL_MASK
                if _has_tail(record, letters + begin + 1):
                    found.push_back(Homograph(
                        end=begin + 1 + tail, profile=_uint16(record + 2), reading_size=record[1],
                        reading=record + HEADER + 2 * tail,
                    ))
                if record[0] & IS_LAST:
                    break
                record += _size(record)
        return 0

    def words_at_start(self, str key):
        """The (spelling, reading, profile) of each word that `key` starts with."""
        cdef vector[Letter] letters
        cdef vector[Homograph] found
        for letter in key:
            letters.push_back(Letter(code=ord(letter), start_char=0, script=0, boundary=0))
        letters.push_back(Letter(code=0, start_char=0, script=0, boundary=CUT))
        self.find(letters.data(), 0, 1, &found)
        return [
            (key[:word.end], (<const char*>word.reading)[:word.reading_size], word.profile)
            for word in found
        ]


def encode_reading(parts):
    """From the hiragana of each letter of a spelling."""
    cdef bytearray encoded = bytearray()
    cdef Py_ssize_t first
    cdef Py_UCS4 kana
    cdef str part
    for part in parts:
        first = len(encoded)
        for kana in part:
            encoded.append(LONG_MARK_BYTE if kana == "ー" else <uint32_t>kana - 0x3040 & KANA_MASK)
        if not part:
            encoded.append(0)
        encoded[first] |= STARTS_LETTER
    return bytes(encoded)


def trie_key(str spelling):
    return spelling[0] + "".join([chr(ord(letter) & BRANCH_MASK) for letter in spelling[1:]])


LAST_FLAG = IS_LAST
