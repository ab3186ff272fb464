"""Trains the class n-gram model from a tagged corpus."""

from kotowari._corpus.decoder_training import train_decoder
from kotowari._corpus.job import Trained, TrainingJob
from kotowari._corpus.rare_words import Morpheme
from kotowari._corpus.tag_joins import tag_joins
from kotowari._corpus.unknown_tags import unknown_tags
from kotowari._corpus.vocabulary import Vocabulary
from kotowari._errors import UsageError
from kotowari._lm.ngram_table import HIGHEST_ORDER
from kotowari._lm.text_counts import TextCounts
from kotowari._methods.ngram.estimation import estimate
from kotowari._store.arrays import prefixed
from kotowari._text.kana import is_hiragana

OPTIONS = {"order": 2, "classes": 500}
_MAX_CLASSES = 5000


def train(job: TrainingJob) -> Trained:
    order, classes = job.options["order"], job.options["classes"]
    if order > HIGHEST_ORDER or classes > _MAX_CLASSES:
        raise UsageError(f"order may be at most {HIGHEST_ORDER}, and classes {_MAX_CLASSES:,}")
    job.progress.begin("Building the lexicon")
    vocabulary = Vocabulary(job.corpus, job.dictionary, prunes=False)
    counts = TextCounts(max(order, 2), max_types=1 << 31, max_rows=1 << 62)
    vocabulary.count_into(counts)
    types, ngrams = counts.types, counts.ngrams()
    lexicon = {
        (entry.spelling, entry.tag): Morpheme(
            entry.lemma_readings, is_listed=entry.listing is not None
        )
        for entry in vocabulary.entries
    }
    for word, count in zip(types, ngrams.totals(len(types)).tolist(), strict=True):
        morpheme = lexicon.get((word.text, word.tag))
        if morpheme and (is_hiragana(word.reading) or not word.text[0].isalnum()):
            morpheme.readings[word.reading] = count
    fixed = {
        **prefixed("glossary", train_decoder(vocabulary, job.seed, uses_context=False)),
        **prefixed("ngram.unknown_tags", unknown_tags(vocabulary)),
        "converter.tag_joins": tag_joins(job.corpus, vocabulary.tag_ids),
    }
    return estimate(vocabulary.tags, lexicon, types, ngrams, fixed, job.options, job.progress)
