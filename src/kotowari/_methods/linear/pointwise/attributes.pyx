"""What the pointwise tagger may ask about a candidate. Stored models depend on it."""

from kotowari._doc.doc cimport UNKNOWN
from kotowari._methods.linear.letter_keys cimport bigram_at, code_of

ATTRIBUTES = [
    "word", "tag", "rank", "before.word", "before.tag", "after.word", "after.tag", "after.letters",
    "before.letters", "first", "last", "last2", "shape",
]


cdef void span_attributes(const Letter* letters, const LatticeWord* before, const LatticeWord* word,
                          const LatticeWord* after, uint64_t* attributes) noexcept nogil:
    """Those that all the candidates of a span have in common.

    `before` is the candidate that was chosen for the span before, and `after` the likeliest for
    the next. BOS and EOS have the tag -1.
    """
    cdef const Letter* first = letters + word.begin
    cdef const Letter* last = letters + word.end - 1
    attributes[BEFORE_WORD] = before.entry
    attributes[BEFORE_TAG] = before.tag if before.entry >= UNKNOWN else -1
    attributes[AFTER_WORD] = after.entry
    attributes[AFTER_TAG] = after.tag if after.entry >= UNKNOWN else -1
    attributes[AFTER_LETTERS] = bigram_at(last + 1)
    attributes[BEFORE_LETTERS] = bigram_at(first - 2)
    attributes[FIRST_LETTER] = code_of(first)
    attributes[LAST_LETTER] = code_of(last)
    attributes[LAST_BIGRAM] = bigram_at(last - 1) if last > first else 0
    attributes[SHAPE] = (first.script << 4 | last.script) << 8 | min(word.end - word.begin, 8)
