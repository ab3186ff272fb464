"""Tags the unknown words of analysed texts again, from all their occurrences."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kotowari._doc.doc import Doc, FeatureDecoder
from kotowari._doc.tags import Tag
from kotowari._lattice.tagger import Tagger
from kotowari._parsers.retagging import Retagger
from kotowari._unknown.model import UnknownModel
from kotowari._unknown.stream import PADDING, Occurrences, TokenStream

_TAGGER_NATS = 3.0  # in favour of the tagger's own tag; tuned on dev


@dataclass
class GlobalTagger:
    """A Doc need not have the model's tags: a pickled one lists only those that it uses."""

    model: UnknownModel
    tags: tuple[Tag, ...]
    tagger: Tagger
    tag_mapper: Retagger
    parse: Callable[[Doc], Doc] | None

    def retag(
        self, docs: Sequence[Doc], unlabeled: Iterable[Doc], decoder: str, seed: int
    ) -> list[Doc]:
        """A word that occurs once keeps its tag, and so does one without letters."""
        stream = TokenStream.joined(
            TokenStream.of(map(self._in_model_tags, each)) for each in (docs, unlabeled)
        )
        has_letters = stream.where([any(map(str.isalpha, word)) for word in stream.spellings])
        chosen = stream.is_unknown & has_letters & np.isin(stream.tags, self.model.open_tags)
        repeats = np.bincount(stream.words[chosen], minlength=len(stream.spellings)) > 1
        found = Occurrences.of_tokens(stream, chosen & stream.where(repeats))
        log_probabilities = self.model.informed_log_probs(stream, found, _TAGGER_NATS)
        tags = stream.tags.copy()
        tags[found.firsts] = self.model.decode(log_probabilities, found, decoder, seed)
        results = []
        first = 2 * PADDING  # `joined` and `of` each begin with padding
        for doc in docs:
            tokens = slice(first, first + len(doc))
            changed = np.flatnonzero(tags[tokens] != stream.tags[tokens]).tolist()
            results.append(self._updated(doc, tags[tokens].tolist(), changed) if changed else doc)
            first += len(doc) + PADDING
        return results

    def _in_model_tags(self, doc: Doc) -> Doc:
        """The same words, known or unknown as before, each with the model's nearest tag."""
        if doc._has_tags(self.tags):
            return doc
        nearest = self.tag_mapper.doc(doc.text, ((t.start, t.end, t._tag) for t in doc))
        tags = [self._tag_ids[token._tag] for token in nearest]
        return doc._with_tags(tags, FeatureDecoder(self.tags))

    @cached_property
    def _tag_ids(self) -> dict[Tag, int]:
        return {tag: at for at, tag in enumerate(self.tags)}

    def _updated(self, doc: Doc, tags: list[int], changed: list[int]) -> Doc:
        if doc._has_tags(self.tags):
            doc = doc._with_tags(tags)
        else:
            # The lemma of an unknown word depends on its tag, so the model makes it anew.
            guessed = self.tagger.as_unknown_words(doc, tags)
            doc = doc._with_tokens(guessed[index] for index in changed)
        # A tree is built on the tags, so the old one may contradict the new.
        return self.parse(doc) if self.parse and doc._is_parsed else doc
