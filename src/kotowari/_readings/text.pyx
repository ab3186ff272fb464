"""A Doc as the reader sees it: normalised letters, and the tokens that they belong to."""

from libc.string cimport memset

from kotowari._doc.doc cimport STRETCHED, UNKNOWN
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._store.hashing cimport mix
from kotowari._text.characters cimport (
    DIGIT, HIRAGANA, KANJI, NEWLINE, NUMERAL, SPACE, SYMBOL, UPPER,
)
from kotowari._text.folding cimport CUT, JOINED, PADDING, source_of

from kotowari._store.hashing import text_key

cdef enum:
    REPEAT_MARK = 0x3005  # 々
    SMALL_KA = 0x30F5  # ヵ
    SMALL_KE = 0x30F6  # ヶ
    KE = 0x30B1  # ケ

_SURE_FORMS = ("意志形", "基本条件形", "タ形", "タ系条件形", "タ系連用テ形", "タ系連用タリ形")


cdef inline bint _is_kanji(const Letter* letter) noexcept nogil:
    return letter.script == KANJI or letter.script == NUMERAL


cdef Inflection _inflection(tag) except *:
    if tag.fields[len(tag.fields) - 1] not in _SURE_FORMS:
        return NO_SURE_INFLECTION
    if tag.pos == "動詞":
        return INFLECTED_VERB
    return INFLECTED_ADJECTIVE if tag.name.startswith("形容詞-イ") else NO_SURE_INFLECTION


cdef class Normaliser:
    """Gives the spellings that are read alike one form: 國語 and 国語, 人々 and 人人, AI and ai."""

    def __init__(self, arrays):
        self.variants = Trie(arrays)

    cdef void normalise(self, Letter* letters, int32_t length) noexcept nogil:
        cdef Letter* letter
        cdef uint32_t node
        cdef int32_t at
        for at in range(length):
            letter = letters + at
            if letter.code == REPEAT_MARK and _is_kanji(letter - 1):
                if letter[1].code == REPEAT_MARK and _is_kanji(letter - 2):  # 部分々々
                    letter[1].code = (letter - 1).code
                    letter.code = (letter - 2).code
                else:
                    letter.code = (letter - 1).code
            elif letter.script == KANJI:
                node = self.variants.child(ROOT, letter.code)
                if node != NO_NODE and 0 < self.variants.units[node].value < 0x110000:
                    letter.code = self.variants.units[node].value
            elif letter.script == UPPER and letter.code < 128:
                letter.code |= 0x20
            elif (letter.code == SMALL_KA or letter.code == SMALL_KE) and _is_kanji(letter + 1):
                letter.code = KE

    def key(self, str spelling):
        """The form under which a word is listed."""
        cdef Folded folded = Folded()
        folded.read(source_of(spelling))
        self.normalise(folded.letters, folded.length)
        return "".join([chr(folded.letters[at].code) for at in range(folded.length)])


cdef class ReaderText:
    """Tags count by their names, so that a reader does not depend on one tagger's numbering."""

    def __init__(self, Normaliser normaliser not None, tags):
        self.normaliser = normaliser
        self.folded = Folded()
        for tag in tags:
            self.tag_keys.push_back(TagKeys(
                group=text_key(",".join(tag.group)), form=text_key(",".join(tag.form)),
                inflection=_inflection(tag),
            ))

    cdef int read(self, Doc doc) except -1 nogil:
        cdef int32_t at
        self.folded.read(doc.source)
        self._drop_spaces()
        self.letters, self.length = self.folded.letters, self.folded.length
        self.unnormalised.resize(self.length)
        for at in range(self.length):
            self.unnormalised[at] = self.letters[at].code
        self.normaliser.normalise(self.folded.letters, self.length)
        self.divide(doc)
        for at in range(<int32_t>doc.tokens.size()):
            self.tokens[at + 1].tag = self.tag_keys[doc.tokens[at].tag]
            if doc.tokens[at].entry == UNKNOWN:
                self.tokens[at + 1].tag.inflection = NO_SURE_INFLECTION
        return 0

    cdef int divide(self, Doc doc) except -1 nogil:
        """Give the letters to the tokens of a Doc of the text that was read, whatever its tags."""
        self._place_tokens(doc)
        return self._leave_foreign_text()

    cdef void _drop_spaces(self) noexcept nogil:
        """Words that were given apart are read together: 3 匹. Latin words stay apart."""
        cdef Letter* letters = self.folded.letters
        cdef int32_t at, kept = 0
        cdef bint separates, is_unit
        for at in range(self.folded.length + PADDING):
            if letters[at].script == SPACE:
                separates = letters[at - 1].code < 128 and letters[at + 1].code < 128
                is_unit = letters[at - 1].script == DIGIT and is_latin(letters + at + 1)
                if is_unit or not separates:
                    continue
            letters[kept] = letters[at]
            kept += 1
        self.folded.length = kept - PADDING

    cdef int _place_tokens(self, Doc doc) except -1 nogil:
        cdef const Letter* letters = self.letters
        cdef TokenContext blank
        cdef TokenContext* token
        cdef int32_t number, at = 0, count = doc.tokens.size()
        memset(&blank, 0, sizeof(blank))
        self.tokens.assign(<size_t>count + 2, blank)
        self.token_at.resize(self.length)
        for number in range(1, count + 1):
            token = &self.tokens[number]
            while at < self.length and letters[at].start_char < doc.tokens[number - 1].start_char:
                self.token_at[at] = max(number - 1, 1)  # white space
                at += 1
            token.begin = token.stem_end = at
            while at < self.length and letters[at].start_char < doc.tokens[number - 1].end_char:
                self.token_at[at] = number
                at += 1
                if letters[at - 1].script != HIRAGANA:
                    token.stem_end = at
            token.end = at
            token.stem_key = _stem_key(letters, token)
            # The lexicon's spelling is what is read in 長ーい.
            token.has_own_reading = doc.tokens[number - 1].flags & STRETCHED \
                or doc.decoder.has_given_reading(doc, number - 1) \
                or _is_expression(letters, token)
            token.word_before = (token - 1).stem_key if _is_content(letters, token - 1) \
                else (token - 1).word_before
        for at in range(at, self.length):
            self.token_at[at] = count
        for number in range(count, 0, -1):
            token = &self.tokens[number]
            token.word_after = token[1].stem_key if _is_content(letters, token + 1) \
                else token[1].word_after
            if token.has_own_reading:
                self.folded.letters[token.begin].boundary = CUT
                self.folded.letters[token.end].boundary = CUT
            elif is_latin(letters + token.begin) and is_latin(letters + token.begin - 1):
                # The reading of a Latin word cannot be divided among tokens.
                self.folded.letters[token.begin].boundary = CUT
        return 0

    cdef int _leave_foreign_text(self) except -1 nogil:
        """Three Latin words in a row, or two that are not both names, are not Japanese."""
        cdef size_t at, first = 1, stop = self.tokens.size() - 1
        cdef int32_t words = 0, names = 0
        cdef const Letter* letter
        for at in range(1, stop + 1):
            letter = self.letters + self.tokens[at].begin
            if at < stop and letter.code < 128 and letter.script != NEWLINE:
                if is_latin(letter) and (not words or (letter - 1).script == SPACE):
                    words += 1
                    names += letter.script == UPPER
                continue
            if words > 2 or words == 2 > names:
                for first in range(first, at):
                    self.tokens[first].has_own_reading |= \
                        is_latin(self.letters + self.tokens[first].begin)
            first = at + 1
            words = names = 0
        return 0


cdef inline bint _is_expression(const Letter* letters, const TokenContext* token) noexcept nogil:
    """An emoticon, or the www of laughter."""
    cdef int32_t at
    if token.end - token.begin < 2:
        return False
    if letters[token.begin].script == SYMBOL:
        return letters[token.begin + 1].boundary == JOINED == letters[token.end - 1].boundary
    for at in range(token.begin, token.end):
        if letters[at].code != c"w" or letters[at].script == UPPER:
            return False
    return letters[token.end].code != c"."


cdef inline bint _is_content(const Letter* letters, const TokenContext* token) noexcept nogil:
    return token.stem_end > token.begin and letters[token.begin].script != SYMBOL


cdef inline uint64_t _stem_key(const Letter* letters, const TokenContext* token) noexcept nogil:
    cdef int32_t at, end = token.stem_end if token.stem_end > token.begin else token.end
    cdef uint64_t key = 1
    if letters[token.begin].script == DIGIT:
        return mix(key, c"0")
    for at in range(token.begin, end):
        key = mix(key, letters[at].code)
    return key
