"""Tags the unknown words of analysed texts again, from all their occurrences."""

from collections.abc import Iterable, Sequence

import numpy as np

from kotowari._doc.doc import Doc
from kotowari._unknown.model import UnknownModel
from kotowari._unknown.stream import PADDING, Occurrences, Stream

_TRUST = 3.0  # from dev


def retagged(
    model: UnknownModel, docs: Sequence[Doc], unlabeled: Iterable[Doc], decoder: str, seed: int
) -> list[Doc]:
    """A word that occurs once keeps its tag, and so does one without letters."""
    stream = Stream.joined([Stream.of(docs), Stream.of(unlabeled)])
    has_letters = stream.where([any(map(str.isalpha, word)) for word in stream.spellings])
    chosen = stream.is_unknown & has_letters & np.isin(stream.tags, model.open_tags)
    repeats = np.bincount(stream.words[chosen], minlength=len(stream.spellings)) > 1
    found = Occurrences.of_tokens(stream, chosen & stream.where(repeats))
    logs = model.informed_logs(stream, found, _TRUST)
    stream.tags[found.firsts] = model.decode(logs, found, decoder, seed)
    tags, at, results = stream.tags, 2 * PADDING, []
    for doc in docs:
        results.append(doc._with_tags(tags[at : at + len(doc)].tolist()))
        at += len(doc) + PADDING
    return results
