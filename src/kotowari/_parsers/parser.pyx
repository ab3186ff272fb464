"""From a tagged Doc to a parsed one, for any parser of one sentence."""

from libc.string cimport memset

from kotowari._doc.doc cimport STARTS_BUNSETSU, STARTS_SENTENCE, UNKNOWN, Glossary, new_doc
from kotowari._learn.weights cimport mix
from kotowari._taggers.words.items cimport lower
from kotowari._text.characters cimport (
    DIGIT, HIRAGANA, KANJI, KATAKANA, SYMBOL, Character, describe,
)
from kotowari._text.folding cimport code_at

from kotowari._errors import UsageError


cdef class Parser:
    """A parser overrides `parse_sentence`. `relations` come after "root"."""

    def __init__(self, tags, relations):
        cdef Unit unit
        memset(&unit, 0, sizeof(unit))
        self.relations = ("root", *map(str, relations))
        forms, groups, coarse = {}, {}, {}
        for tag in tags:
            unit.tag += 1
            unit.form = forms.setdefault(tag.form, len(forms) + 1)
            unit.group = groups.setdefault(tag.group, len(groups) + 1)
            unit.pos = coarse.setdefault(tag.pos, len(coarse) + 1)
            self.by_tag.push_back(unit)

    cdef int parse_sentence(self, Sentence* sentence) except -1 nogil:
        """Fill the arcs, and flag the tokens that start a bunsetsu."""
        raise NotImplementedError

    def parse(self, Doc doc not None, bint as_sentence=False):
        """Give trees to a new Doc with this model's tags, and return it."""
        cdef vector[uint32_t] ends
        cdef vector[Unit] units
        cdef Sentence sentence = Sentence(doc.source, NULL, NULL, NULL, 0)
        cdef uint32_t first = 0, end
        cdef size_t at
        if not as_sentence:
            doc.sentence_ends(&ends)
        elif doc.tokens.size():
            ends.push_back(doc.tokens.size())
        for at in range(ends.size() if self.longest else 0):
            if ends[at] - (ends[at - 1] if at else 0) > self.longest:
                raise UsageError(f"this parser takes sentences of up to {self.longest:,} words")
        doc.arcs.assign(doc.tokens.size(), Arc(0, ROOT_RELATION))
        with nogil:
            for at in range(doc.tokens.size()):
                doc.tokens[at].flags = doc.tokens[at].flags & ~(STARTS_SENTENCE | STARTS_BUNSETSU)
            for end in ends:
                sentence.tokens, sentence.arcs = &doc.tokens[first], &doc.arcs[first]
                sentence.tokens.flags |= STARTS_SENTENCE
                sentence.count, first = end - first, end
                self.read_units(&sentence, &units)
                self.parse_sentence(&sentence)
        doc.relations = self.relations
        return doc

    cdef int read(self, Doc doc, vector[Unit]* units, Sentence* whole) except -1:
        """A Doc as one sentence, for training."""
        whole[0] = Sentence(doc.source, doc.tokens.data(), NULL, NULL, doc.tokens.size())
        return self.read_units(whole, units)

    cdef int read_units(self, Sentence* sentence, vector[Unit]* units) except -1 nogil:
        cdef const TokenData* token
        cdef Unit* unit
        cdef Character letter
        cdef uint32_t at, code
        cdef int32_t i
        units.clear()
        units.resize(sentence.count + 2 * MARGIN)
        sentence.units = units.data() + <int>MARGIN
        for i in range(sentence.count):
            token, unit = sentence.tokens + i, units.data() + <int>MARGIN + i
            unit[0] = self.by_tag[token.tag]
            unit.length, unit.is_symbol = min(token.end_char - token.start_char, 255), True
            unit.follows_space = i > 0 and (token - 1).end_char < token.start_char
            for at in range(token.start_char, token.end_char):
                describe(code_at(sentence.text, at), &letter)
                code = c"0" if letter.script == DIGIT else letter.folded
                code = code if KANJI <= letter.script <= KATAKANA else lower(code)
                if at == token.start_char:
                    unit.first, unit.script = code, letter.script
                    unit.is_folded = letter.folded != code_at(sentence.text, at)
                unit.word, unit.last = mix(unit.word, code), code
                unit.ending = (unit.ending << 21 | code) << 1 >> 1
                unit.is_symbol &= letter.script == SYMBOL
                if letter.script != HIRAGANA or unit.script == HIRAGANA:
                    unit.stem = unit.word
        return 0


def tagged_doc(str text, tags, rows):
    """A Doc from rows of (start, end, the index of a tag in `tags`, entry or None)."""
    cdef Doc doc = new_doc(text, Glossary(tags))
    for start, end, tag, entry in rows:
        if not (0 <= start < end <= len(text) and 0 <= tag < len(tags)):
            raise IndexError((start, end, tag))
        doc.tokens.push_back(TokenData(start, end, UNKNOWN if entry is None else entry, tag, 0))
    return doc


def with_trees(Doc doc not None, Doc parsed not None):
    """A copy of `doc` with the sentences and trees of a Doc that has the same words."""
    cdef Doc copy = new_doc(doc.text, doc.glossary)
    cdef size_t at
    cdef uint16_t structure = STARTS_SENTENCE | STARTS_BUNSETSU
    copy.score, copy.tokens = doc.score, doc.tokens
    copy.arcs, copy.relations = parsed.arcs, parsed.relations
    for at in range(doc.tokens.size()):
        copy.tokens[at].flags = \
            doc.tokens[at].flags & ~structure | parsed.tokens.at(at).flags & structure
    return copy
