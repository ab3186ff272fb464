"""Reads by rule what no word list can hold: numbers, dates, times, money, units and initials.

The rules see one run of numerals, Latin letters and symbols at a time, and only a summary of its
context, so that most answers come from a cache.
"""

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData

from kotowari._lexicon.trie cimport NO_NODE, ROOT, Trie
from kotowari._lexicon.word_list cimport KANA_MASK, STARTS_LETTER, kana_of
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport DIGIT, HIRAGANA, NEWLINE, SYMBOL, Character, describe

import re
from functools import lru_cache

from kotowari._lexicon.trie_builder import pack_trie
from kotowari._lexicon.word_list import encode_reading
from kotowari._readings.notation_kinds import NotationKind
from kotowari._readings.notation_rules import (
    CIRCLES, KANJI_NUMERALS, NUMBER_SIGNS, UNIT_SIGNS, Notation, find_notations,
)
from kotowari._readings.quantities import Context
from kotowari._store.arrays import Arrays
from kotowari._text.counters import COUNTERS

cdef enum LetterKind:
    NOT_YET_KNOWN
    OUTSIDE_RUNS
    IN_RUNS
    NUMERAL

cdef enum:
    CACHED_BYTES = 1 << 22
    LONGEST_SHARED = 32  # letters of a run
    LONGEST_COUNTER = 6  # letters, of a quantity before a sign

_NUMERAL = re.compile(rf"[\d{KANJI_NUMERALS}]")
_IN_RUNS = re.compile(f"[!-~{CIRCLES}{NUMBER_SIGNS}{UNIT_SIGNS}£₩〒№±×÷°²³μµΩ‐-―]")
cdef Trie _counters = Trie(Arrays(pack_trie(dict.fromkeys(COUNTERS, 1))))
cdef uint8_t _kinds[0x10000]
cdef uint32_t _code
for _code in range(0x4E00, 0xA000):  # or a thread would wait for the GIL at each new kanji
    _kinds[_code] = OUTSIDE_RUNS
for _numeral in KANJI_NUMERALS:
    _kinds[ord(_numeral)] = NUMERAL


cdef inline str _string(const uint32_t* text, int32_t begin, int32_t end):
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, text + begin, end - begin)


cdef inline Py_UCS4 _at(const uint32_t* text, int32_t length, int32_t at) noexcept nogil:
    return text[at] if 0 <= at < length else 0


cdef int _kind(uint32_t code) except -1 nogil:
    if code > 0xFFFF:
        return OUTSIDE_RUNS
    if _kinds[code] == NOT_YET_KNOWN:
        with gil:
            if _NUMERAL.match(chr(code)):
                _kinds[code] = NUMERAL
            else:
                _kinds[code] = IN_RUNS if _IN_RUNS.match(chr(code)) else OUTSIDE_RUNS
    return _kinds[code]


cdef int32_t _run_end(const uint32_t* text, int32_t length, int32_t at) except -1 nogil:
    """A run goes on over a comma or a dot between numerals: 2、3日."""
    while at < length:
        if _kind(text[at]) == OUTSIDE_RUNS and not (
            <Py_UCS4>text[at] in "、・ー" and _kind(text[at - 1]) == NUMERAL
            and _kind(_at(text, length, at + 1)) == NUMERAL
        ):
            break
        at += 1
    return at


cdef int _script(const uint32_t* text, int32_t at) except -1 nogil:
    cdef Character found
    if at < 0:
        return NEWLINE
    describe(text[at], &found)
    return found.script


cdef int _ends_quantity(const uint32_t* text, int32_t end) except -1 nogil:
    """Whether the letters before `end` are a digit and its counter: 3年, 2つ, 1か月, 1日(月)."""
    cdef int32_t at = end - 1
    if _at(text, end, at) == ")" and _at(text, end, at - 2) == "(":
        at -= 4 if _at(text, end, at - 3) == "日" else 3
    elif _at(text, end, at) == "つ":
        at -= 1
    elif _at(text, end, at - 1) == "か":
        at -= 2
    else:
        while end - at <= LONGEST_COUNTER and _script(text, at) > NEWLINE \
                and _script(text, at) not in (DIGIT, HIRAGANA, SYMBOL):
            at -= 1
    return at < end - 1 and _script(text, at) == DIGIT


cdef int _find_before(const uint32_t* text, int32_t length, Run* run) except -1 nogil:
    cdef Py_UCS4 before = _at(text, length, run.begin - 1), first = text[run.begin]
    cdef int32_t sign = run.begin + (first == ")")  # 1日(月)~
    if first in "~-)" and _ends_quantity(text, sign):
        run.begin, run.before = sign, c"0"
        return 0
    if before in "第月年時度割目じ" or (before == "日" and text[run.end - 1] == c"(") or (
        before in "小中高" and not "一" <= _at(text, length, run.begin - 2) <= "鿿"
        and run.end == run.begin + 1 and "1" <= first <= "6"
    ):
        run.before = before
    elif "一" <= before <= "鿿":
        run.before = <Py_UCS4>"漢"
    elif "ァ" <= before <= "ー":
        run.before = <Py_UCS4>"ア"
    else:
        run.before = 0
    return 0


cdef int _find_after(const uint32_t* text, int32_t length, Run* run) except -1 nogil:
    """The longest counter, and after some counters the letters that change their reading."""
    cdef uint32_t node = ROOT
    cdef int32_t at
    cdef bint listens = False
    run.counter_end = run.end
    for at in range(run.end, length):
        node = _counters.child(node, text[at])
        if node == NO_NODE:
            break
        if _counters.units[node].value:
            run.counter_end = at + 1
    cdef Py_UCS4 counter = text[run.end] if run.counter_end == run.end + 1 else 0
    cdef Py_UCS4 first = _at(text, length, run.counter_end)
    cdef Py_UCS4 second = _at(text, length, run.counter_end + 1)
    if counter in "コケ" and "ァ" <= first <= "ー":  # 1コイン
        run.counter_end = run.after_end = run.end
        return 0
    run.after_end = run.counter_end
    for at in range(run.begin, run.end):
        listens |= text[at] == c"-"
    if text[run.end - 1] == c"(" and _at(text, length, run.end) in "月火水木金土日" \
            and _at(text, length, run.end + 1) in ")・":
        run.counter_end, run.after_end = run.end, run.end + 1
        return 0
    if not listens and counter not in "分日":
        if run.counter_end > run.end and first in "をがはにとのも、。":
            run.after_end += 1
        return 0
    if first == "の" and _kind(second) == NUMERAL:
        run.after_end += 2
    elif first in "でと袖丈咲刈付午" or (counter == "分" and first in "前後待遅早以程ほくぐおか") or (
        first == "(" and second in "月火水木金土日祝"
        and _at(text, length, run.counter_end + 2) in ")曜・"
    ):
        run.after_end += 1
    return 0


def _encoded_notations(str run, str before, str counter, str after):
    return [
        (begin, begin + len(readings), int(kind), encode_reading(readings))
        for begin, readings, kind in find_notations(run, Context(before, counter, after))
    ]


# Each thread has a NotationFinder, and they share this.
_shared_notations = lru_cache(maxsize=1 << 15)(_encoded_notations)


cdef class NotationFinder:
    def __init__(self):
        self.numbers = KeyMap()
        self.offsets.push_back(0)

    cdef int find(self, const uint32_t* text, int32_t length, bint may_wait) except -1 nogil:
        """Fill `found` with the ways to read the notations of a folded text, from the left.

        Returns whether it has them all. If it `may_wait`, new ones are left for `ask_rules`.
        """
        cdef Run run
        cdef bint has_all = True
        cdef int32_t at = 0
        self.found.clear()
        if self.readings.size() + sizeof(NotationData) * self.offsets.size() > CACHED_BYTES:
            self.readings.clear()
            self.numbers.clear()
            self.cached.clear()
            self.offsets.resize(1)
        while at < length:
            if _kind(text[at]) == OUTSIDE_RUNS:
                at += 1
                continue
            run.begin = at
            run.end = at = _run_end(text, length, at)
            _find_before(text, length, &run)
            _find_after(text, length, &run)
            has_all &= self._add(text, run, may_wait)
        return has_all

    cdef int ask_rules(self) except -1:
        cdef WaitingRun each
        cdef int32_t number
        for each in self.waiting:
            if not self.numbers.get(each.key):
                number = self._apply_rules(self.waiting_letters.data(), each.run)
                self.numbers.at(each.key)[0] = number
        self.waiting.clear()
        self.waiting_letters.clear()
        return 0

    cdef int _keep_waiting(self, const uint32_t* text, Run run, uint64_t key) except -1 nogil:
        cdef int32_t at, shift = <int32_t>self.waiting_letters.size() - run.begin
        for at in range(run.begin, run.after_end):
            self.waiting_letters.push_back(text[at])
        self.waiting.push_back(WaitingRun(key=key, run=Run(
            begin=run.begin + shift, end=run.end + shift, counter_end=run.counter_end + shift,
            after_end=run.after_end + shift, before=run.before,
        )))
        return 0

    cdef int _add(self, const uint32_t* text, Run run, bint may_wait) except -1 nogil:
        cdef uint64_t key = mix(mix(run.before, run.end - run.begin), run.counter_end - run.end)
        cdef NotationData notation
        cdef int32_t at, number
        cdef uint32_t row
        for at in range(run.begin, run.after_end):
            key = mix(key, text[at])
        number = self.numbers.get(key)
        if not number and may_wait:
            self._keep_waiting(text, run, key)
            return False
        if not number:
            with gil:
                number = self._apply_rules(text, run)
            self.numbers.at(key)[0] = number
        for row in range(self.offsets[number - 1], self.offsets[number]):
            notation = self.cached[row]
            notation.begin += run.begin
            notation.end += run.begin
            self.found.push_back(notation)
        return True

    cdef int32_t _apply_rules(self, const uint32_t* text, Run run) except 0:
        """Returns the run's number in the cache."""
        cdef bytes encoded
        find = _shared_notations if run.end - run.begin <= LONGEST_SHARED else _encoded_notations
        for begin, end, kind, encoded in find(
            _string(text, run.begin, run.end),
            chr(run.before) if run.before else "",
            _string(text, run.end, run.counter_end),
            _string(text, run.counter_end, run.after_end),
        ):
            self.cached.push_back(NotationData(begin=begin, end=end, kind=kind,
                                               reading=self.readings.size(),
                                               reading_size=len(encoded)))
            self.readings.append(<const char*>encoded, len(encoded))
        self.offsets.push_back(self.cached.size())
        return self.offsets.size() - 1

    def notations(self, str text):
        """What `find` finds, as a list of Notation."""
        cdef vector[uint32_t] codes = [ord(letter) for letter in text]
        cdef NotationData found
        cdef uint8_t byte
        self.find(codes.data(), codes.size(), False)
        notations = []
        for found in self.found:
            readings = []
            for byte in self.readings.substr(found.reading, found.reading_size):
                if byte & STARTS_LETTER:
                    readings.append("")
                if byte & KANA_MASK:
                    readings[len(readings) - 1] += chr(kana_of(byte))
            notations.append(Notation(found.begin, tuple(readings), NotationKind(found.kind)))
        return notations
