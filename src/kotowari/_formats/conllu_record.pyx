"""An analysis as one sentence of CoNLL-U. The format wants NFC, and no runs of white space."""

cimport cython
from libcpp.string cimport string, to_string

from kotowari._doc.doc cimport Doc
from kotowari._doc.token_cache cimport TokenMap, doc_of
from kotowari._formats.token_lines cimport append_text, utf8

from functools import cache
from itertools import pairwise
from unicodedata import is_normalized, normalize

from kotowari._formats.iob2 import iob2_labels
from kotowari._formats.sentence import Word
from kotowari._formats.universal import tag_pair, universal_sentence
from kotowari._formats.universal_tags import tag_choices, universal_tags

cdef dict _SPACE_ESCAPES = {" ": "\\s", "\t": "\\t", "\r": "\\r", "\n": "\\n"}
cdef str _NO_SPACE = "SpaceAfter=No"


@cython.final
@cython.no_gc
cdef class _Cells:
    """What a token's row has wherever it stands."""

    cdef str form
    cdef object upos  # its TagChoices
    cdef string encoded_form, lemma, xpos

    def __init__(self, token, scheme):
        word = Word(token.surface, token._tag, token.lemma)
        xpos = word.tag.fields[1] if scheme == "conllu" else word.tag.name
        self.form = _cell(word.surface)
        self.upos = tag_choices(word, scheme)
        self.encoded_form = utf8(self.form)
        self.lemma = utf8(_cell(word.lemma))
        self.xpos = utf8(_cell(xpos).replace(" ", "_"))


@cache
def _cells_maker(scheme):
    return lambda token: _Cells(token, scheme)


cdef inline int _append(string* written, str cell, char ending=c"\t") except -1:
    append_text(written, cell)
    written.push_back(ending)
    return 0


cdef inline int _append_encoded(string* written, const string& cell) except -1:
    written.append(cell)
    written.push_back(c"\t")
    return 0


def conllu_record(tokens, str scheme, multiword_tags, TokenMap each not None):
    """In UTF-8, without its `sent_id`."""
    cdef size_t at, first, count = len(tokens)
    if not count:
        return b""
    cdef Doc doc = doc_of(tokens, &first)
    cdef list cells = each.values(_cells_maker(scheme), doc, first, first + count)
    cdef list forms = [(<_Cells>own).form for own in cells]
    cdef list spacings = _spacings(doc, first, forms)
    cdef list upos, arcs = None, notes = None
    cdef string written = b"# text = "
    cdef _Cells row
    written.reserve(96 * (count + 1))
    for at in range(count):
        written.append((<_Cells>cells[at]).encoded_form)
        if at + 1 < count and spacings[at] is not _NO_SPACE:
            written.push_back(c" ")
    written.push_back(c"\n")
    if doc.relations is None:
        upos = universal_tags([(<_Cells>own).upos for own in cells])
    else:
        upos, arcs, notes = _parsed_columns(universal_sentence(tokens, scheme))
    cdef list feats = [t._feats or "_" for t in tokens] if scheme == "conllu" else None
    cdef dict ranges = _multiword_lines(forms, upos, spacings, multiword_tags)
    for at in range(count):
        row = <_Cells>cells[at]
        if ranges and at in ranges:
            _append(&written, ranges[at], c"\n")
        _append_encoded(&written, to_string(<long>at + 1))
        _append_encoded(&written, row.encoded_form)
        _append_encoded(&written, row.lemma)
        _append(&written, upos[at])
        _append_encoded(&written, row.xpos)
        _append(&written, "_" if feats is None else feats[at])
        _append(&written, "_\t_" if arcs is None else arcs[at])
        written.append(b"_\t")
        misc = spacings[at]
        if notes is not None and notes[at]:
            misc = f"{notes[at]}|{misc}" if misc else notes[at]
        _append(&written, misc or "_", c"\n")
    written.push_back(c"\n")
    return written


cdef tuple _parsed_columns(sentence):
    """UPOS; HEAD with DEPREL; and MISC but for the spacing."""
    words = sentence.words
    entities = [(f"NE={label}",) if label != "O" else () for label in iob2_labels(sentence)]
    return (
        [word.tag.fields[0] for word in words],
        [f"{(word.head or 0) + 1}\t{word.relation}" for word in words],
        ["|".join(word.extras + entity) for word, entity in zip(words, entities, strict=True)],
    )


cdef str _cell(str text):
    """The validator takes U+FFFD for a broken file."""
    return " ".join(normalize("NFC", text).replace("\ufffd", "?").split()) or "_"


cdef list _spacings(Doc doc, size_t first, list forms):
    """By word, the item of MISC for what follows it; empty for one space."""
    cdef list spacings = [""] * len(forms)
    cdef size_t at, start, end
    for at in range(len(forms) - 1):
        start, end = doc.tokens[first + at].end_char, doc.tokens[first + at + 1].start_char
        spacings[at] = _NO_SPACE if start == end else _spacing(doc.text[start:end])
    if not is_normalized("NFC", "".join(forms)):
        for at, pair in enumerate(pairwise(forms)):
            if spacings[at] is _NO_SPACE and not is_normalized("NFC", "".join(pair)):
                spacings[at] = ""  # or the two would compose in the text
    return spacings


cdef str _spacing(str gap):
    if gap == " ":
        return ""
    escapes = [_SPACE_ESCAPES.get(space, f"\\u{ord(space):04X}") for space in gap]
    return "SpacesAfter=" + "".join(escapes)


cdef dict _multiword_lines(list forms, list upos, list spacings, tag_pairs):
    """By its first word, the line of each multiword token. That takes its words' `spacings`."""
    cdef dict lines = {}
    cdef Py_ssize_t stop, first = 0
    if not tag_pairs:
        return lines
    for stop in range(1, len(forms) + 1):
        if spacings[stop - 1] is _NO_SPACE and " " not in forms[stop - 1] + forms[stop] \
                and tag_pair(upos[stop - 1], upos[stop]) in tag_pairs:
            continue
        if stop - first > 1:
            cells = [f"{first + 1}-{stop}", "".join(forms[first:stop]), *"_______"]
            lines[first] = "\t".join([*cells, spacings[stop - 1] or "_"])
            spacings[first:stop] = [""] * (stop - first)
        first = stop
    return lines
