"""What the lattice and pointwise taggers learn from, and the arrays that they have in common."""

from itertools import chain

from kotowari._corpus.decoder_training import train_decoder
from kotowari._corpus.job import TrainingJob
from kotowari._corpus.lemma_rules import train_lemma_rules
from kotowari._corpus.unknown_tags import inflected_new_words, unknown_tags
from kotowari._corpus.vocabulary import Vocabulary
from kotowari._lattice.candidates import CandidateGenerator
from kotowari._methods.linear.augmentation import make_examples
from kotowari._store.arrays import Arrays, prefixed


class UnspacedCorpus:
    def __init__(self, job: TrainingJob) -> None:
        job.progress.begin("Building the lexicon")
        self.vocabulary = vocabulary = Vocabulary(job.corpus, job.dictionary)
        by_ending = inflected_new_words(vocabulary)
        self.unknown_tags = unknown_tags(vocabulary, by_ending)
        self.generator = CandidateGenerator(vocabulary.lexicon, Arrays(self.unknown_tags))
        self.examples = make_examples(vocabulary, job.seed)
        job.progress.begin("Learning readings")
        glossary = dict(train_decoder(vocabulary, job.seed))
        if by_ending:
            glossary |= train_lemma_rules(chain.from_iterable(by_ending.values()))
        self.buffers = {
            **prefixed("lexicon", vocabulary.buffers),
            **prefixed("glossary", glossary),
            **prefixed("linear.unknown_tags", self.unknown_tags),
        }
