"""Lays the analysis of joined lines over the text as it was wrapped."""

from kotowari._doc.doc import Doc, wrapped_doc
from kotowari._text.unwrapping import Unwrapped


def over_original(joined: Doc, source: Unwrapped) -> Doc:
    spans = (source.original_span(start, end) for start, end in joined._spans())
    return wrapped_doc(joined, source.text, spans)
