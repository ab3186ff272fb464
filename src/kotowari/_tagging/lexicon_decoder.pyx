"""Lemmas and readings for the tokens of a lexicon.

Where an entry has several, a small linear model picks one from the neighbouring words. It runs
only when a string is asked for, so splitting and tagging do not pay for it.
"""

from libc.stdint cimport INT32_MIN, int16_t, int32_t, uint32_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport STRETCHED, UNKNOWN, TokenData, hash_text
from kotowari._lattice.candidates cimport Match, find_matches
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._store.hashing cimport mix, prefetch
from kotowari._text.characters cimport BASE, DIGIT, KANJI, NEWLINE, NUMERAL, Character, describe
from kotowari._text.emoticons cimport is_emoticon_at
from kotowari._text.folding cimport Folded, Source, code_at, source_of
from kotowari._text.kana cimport is_hiragana, standard_form, to_hiragana

from kotowari._tagging.lemma_rules import LemmaRules
from kotowari._text.kana import read_initials

cdef object read_counted = None, read_number = None  # imported with the first number


cdef inline Character _character(Source text, Py_ssize_t at) noexcept nogil:
    cdef Character found = Character(folded=c"\n", script=NEWLINE, role=BASE)
    if 0 <= at < <Py_ssize_t>text.length:
        describe(code_at(text, at), &found)
    return found


cdef inline uint64_t _tag_at(Doc doc, Py_ssize_t index) noexcept nogil:
    return doc.tokens[index].tag + 1 if 0 <= index < <Py_ssize_t>doc.tokens.size() else 0


cdef inline uint64_t _word_at(Doc doc, Py_ssize_t index) noexcept nogil:
    cdef uint64_t tag = _tag_at(doc, index)
    return tag << 32 | <uint32_t>doc.tokens[index].entry if tag else 0


cdef int choice_keys(Doc doc, Py_ssize_t index, const LemmaReading* choice, int rank,
                     uint64_t* keys) except -1 nogil:
    cdef const TokenData* token = &doc.tokens[index]
    cdef Character before = _character(doc.source, <Py_ssize_t>token.start_char - 1)
    cdef Character after = _character(doc.source, token.end_char)
    cdef uint64_t first = _character(doc.source, token.start_char).folded
    # The same for every tag and inflection of a word.
    cdef uint64_t sound = mix(first, choice.reading_head)
    keys[0] = mix(0, rank)
    keys[1] = mix(mix(1, token.entry), rank)
    keys[2] = mix(mix(2, sound), _word_at(doc, index - 1))
    keys[3] = mix(mix(3, sound), _word_at(doc, index + 1))
    keys[4] = mix(mix(4, sound), _tag_at(doc, index - 1))
    keys[5] = mix(mix(5, sound), _tag_at(doc, index + 1))
    keys[6] = mix(mix(6, sound), before.script << 8 | after.script)
    keys[7] = mix(mix(7, sound), before.folded)
    keys[8] = mix(mix(mix(8, sound), _word_at(doc, index - 1)), _word_at(doc, index - 2))
    keys[9] = mix(mix(mix(9, sound), _word_at(doc, index + 1)), _word_at(doc, index + 2))
    return 0


cdef class LexiconDecoder(FeatureDecoder):
    def __init__(self, Lexicon lexicon not None, arrays):
        super().__init__(lexicon.tags)
        self.lexicon = lexicon
        self.weights = WeightTable(arrays.section("weights"), 1)
        self.kanji = Trie(arrays.section("kanji"))
        self.kanji_readings = Strings(arrays.section("kanji_readings"))
        self.reads_kanji = len(self.kanji_readings) > 0
        self.lemma_rules = LemmaRules(arrays) if arrays.has("rules") else None

    cdef str lemma(self, Doc doc, Py_ssize_t index):
        spelling = self._spelling(doc, index)
        if doc.tokens[index].entry == UNKNOWN:
            if self.lemma_rules is None:
                return spelling
            return self.lemma_rules.lemma(doc.tokens[index].tag, spelling)
        cdef const LemmaReading* chosen = self._choose(doc, index)
        cdef const LemmaReading* other = self._first_choice(doc, index)
        lemma = self.lexicon.lemma(chosen, spelling)
        if other.is_last or self.open_reader is None or is_hiragana(spelling):
            return lemma
        # 通った is 通る or 通う, and the reader may have heard the other one.
        while True:
            if (rival := self.lexicon.lemma(other, spelling)) != lemma:
                reading = doc.reading(index)
                if self.lexicon.reading(other, spelling) == reading \
                        and self.lexicon.reading(chosen, spelling) != reading:
                    return rival
            if other.is_last:
                return lemma
            other += 1

    cdef const LemmaReading* _first_choice(self, Doc doc, Py_ssize_t index) noexcept nogil:
        cdef int32_t entry = doc.tokens[index].entry
        return self.lexicon.lemma_readings + self.lexicon.entry_lemma_readings.at(entry)

    cdef str reading(self, Doc doc, Py_ssize_t index):
        if is_emoticon_at(doc.source, doc.tokens[index].start_char, doc.tokens[index].end_char):
            return doc.surface(index)
        cdef str reading = self._number_reading(doc, index) if self.reads_kanji else None
        if reading is not None:
            return reading
        if doc.tokens[index].entry == UNKNOWN or doc.tokens[index].flags & STRETCHED:
            reading = to_hiragana(standard_form(doc.surface(index)))
        if doc.tokens[index].entry != UNKNOWN and not (reading and is_hiragana(reading)):
            reading = self.lexicon.reading(self._choose(doc, index), self._spelling(doc, index))
        return reading if is_hiragana(reading) else self.guess_reading(reading)

    cdef void preload(self, Doc doc) noexcept nogil:
        cdef TokenData token
        for token in doc.tokens:
            if 0 <= token.entry < <int32_t>self.lexicon.entry_lemma_readings.size:
                prefetch(
                    self.lexicon.lemma_readings + self.lexicon.entry_lemma_readings.at(token.entry)
                )

    cdef uint64_t cache_key(self, Doc doc, Py_ssize_t index) except? 0 nogil:
        cdef uint64_t key = FeatureDecoder.cache_key(self, doc, index)
        cdef bint is_number = self.reads_kanji and _may_be_number(doc, index)
        cdef bint is_read = doc.was_read(index)
        if doc.tokens[index].entry != UNKNOWN \
                and not (is_read and _has_one_lemma(self._first_choice(doc, index))):
            key = mix(key, self._choose(doc, index) - self.lexicon.lemma_readings)
        if is_read:
            return key
        if not is_number and not (self.reads_kanji and index and _may_be_number(doc, index - 1)):
            return key
        # A number and its counter are read together. Beyond them `read_counted` looks only for
        # 第 or 月 before, and の after.
        index -= not is_number
        cdef const TokenData* last = &doc.tokens[min(index + 1, <Py_ssize_t>doc.tokens.size() - 1)]
        cdef Py_ssize_t start = doc.tokens[index].start_char, end = last.end_char
        key = mix(mix(key, is_number), (end - start) << 24 | last.start_char - start)
        cdef Character before = _character(doc.source, start - 1)
        if before.script <= NEWLINE or before.folded in (0x7B2C, 0x6708):  # 第 月
            start -= 2
        if _character(doc.source, end).folded == 0x306E:  # の
            end += 2
        return hash_text(mix(key, max(start, 0) - doc.tokens[index].start_char), doc.source,
                         start, end)

    cdef const LemmaReading* _choose(self, Doc doc, Py_ssize_t index) except NULL nogil:
        cdef const LemmaReading* first = self._first_choice(doc, index)
        cdef const LemmaReading* best = first
        cdef uint64_t keys[CHOICE_KEYS]
        cdef const int16_t* slots[CHOICE_KEYS]
        cdef int32_t score, top = INT32_MIN
        cdef int rank = 0
        while not first.is_last:
            choice_keys(doc, index, first + rank, rank, keys)
            self.weights.find(keys, CHOICE_KEYS, slots)
            score = self.weights.total(keys, CHOICE_KEYS, slots)
            if score > top:
                top, best = score, first + rank
            if first[rank].is_last:
                break
            rank += 1
        return best

    cdef str _spelling(self, Doc doc, Py_ssize_t index):
        """The spelling that the entry's lemmas and readings are edits of."""
        cdef str surface = doc.surface(index)
        if not doc.tokens[index].flags & STRETCHED:
            return standard_form(surface)
        cdef Folded folded = Folded()
        cdef vector[Match] matches
        cdef uint32_t value, entry = doc.tokens[index].entry
        folded.read(source_of(surface))
        find_matches(self.lexicon, folded.letters, 0, &matches)
        for match in matches:
            value = self.lexicon.trie.units[match.node].value
            if first_entry(value) <= entry < stop_entry(value):
                return self.lexicon.trie.key_of(match.node)
        return standard_form(surface)

    cdef str _number_reading(self, Doc doc, Py_ssize_t index):
        """The reading by rule of a number or of its counter; None for other words."""
        cdef bint is_number = _may_be_number(doc, index)
        if not is_number and not (index and _may_be_number(doc, index - 1)):
            return None
        global read_counted, read_number
        if read_number is None:
            from kotowari._text.counters import read_counted
            from kotowari._text.numerals import read_number
        cdef Py_ssize_t number = index if is_number else index - 1
        cdef Py_ssize_t start = doc.tokens[number].start_char, end
        if number + 1 < <Py_ssize_t>doc.tokens.size():
            end = doc.tokens[number + 1].end_char
            pair = read_counted(
                doc.surface(number), standard_form(doc.surface(number + 1)),
                doc.text[max(start - 2, 0):start], doc.text[end:end + 2],
            )
            if pair:
                return pair[index - number]
        # The lexicon knows better how a lone kanji numeral or a name like 九十九 is read.
        if is_number and (
            doc.tokens[index].entry == UNKNOWN or _character(doc.source, start).script == DIGIT
        ):
            return read_number(doc.surface(index))
        return None

    def guess_reading(self, str text):
        """A reading for initials, or for kanji by the longest known words or else one by one."""
        cdef Py_ssize_t at = 0, end
        cdef uint32_t node, value
        if not self.reads_kanji:
            return text
        text = to_hiragana(standard_form(text))
        if is_hiragana(text):
            return text
        if letters := read_initials(text):
            return letters
        parts = []
        while at < len(text):
            part, stop = text[at], at + 1
            if _character(source_of(text), at).script in (KANJI, NUMERAL):
                value = self.kanji.get(part)
                if part == "々" and parts:
                    part = parts[len(parts) - 1]
                elif value:
                    part = self.kanji_readings[(value - 1) % len(self.kanji_readings)]
                node = ROOT
                for end in range(at + 1, len(text) + 1):
                    node = self.lexicon.trie.child(node, ord(text[end - 1]))
                    if node == NO_NODE:
                        break
                    value = self.lexicon.trie.units[node].value
                    if value and (end > at + 1 or not is_hiragana(part)):
                        entry = first_entry(value)
                        _, known = self.lexicon.lemma_readings_of(entry, text[at:end])[0]
                        if is_hiragana(known):
                            part, stop = known, end
            parts.append(part)
            at = stop
        return "".join(parts)


cdef inline bint _has_one_lemma(const LemmaReading* choice) noexcept nogil:
    while not choice.is_last:
        if choice[1].lemma_tail != choice.lemma_tail or choice[1].lemma_keeps != choice.lemma_keeps:
            return False
        choice += 1
    return True


cdef inline bint _may_be_number(Doc doc, Py_ssize_t index) noexcept nogil:
    cdef Character first = _character(doc.source, doc.tokens[index].start_char)
    return first.script in (DIGIT, NUMERAL) or first.folded == 0x4F55  # 何
