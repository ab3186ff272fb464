"""Learns what LexiconDecoder reads: which lemma and reading to pick, and how kanji are read."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from kotowari._corpus.decoder_examples import add_decoder_examples
from kotowari._corpus.vocabulary import Vocabulary, lemma_readings_of
from kotowari._learn.examples import Examples
from kotowari._learn.learner import FeatureIndex, Learner
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Buffers, prefixed
from kotowari._store.strings import pack_strings
from kotowari._text.kana import is_hiragana, is_kanji

_EPOCHS = 5
_REGULARISATION = 8.0
_SCALE = 4096
_ALIGNMENT_ROUNDS = 4
_NEVER_FIRST = "ぁぃぅぇぉゃゅょっんー"


def train_decoder(vocabulary: Vocabulary, seed: int, uses_context: bool = True) -> Buffers:
    examples = Examples()
    sentences = vocabulary.corpus.sentences if uses_context else []
    for sentence in sentences:
        tokens = []
        for start, end, word in sentence.spans():
            number = vocabulary.entry_of(word)
            verdicts = []
            if number >= 0 and len((entry := vocabulary.entries[number]).lemma_readings) > 1:
                right = lemma_readings_of(entry.spelling, word.lemma, word.reading)
                verdicts = [lemma_reading in right for lemma_reading in entry.lemma_readings]
            tokens.append((start, end, number, vocabulary.tag_ids[word.tag.fields], verdicts))
        add_decoder_examples(examples, vocabulary.lexicon, sentence.text, tokens)
    index = FeatureIndex(Learner(_REGULARISATION), 1)
    weights = examples.fit(index, seed, _EPOCHS)

    readings = kanji_readings(
        (entry.spelling, reading)
        for entry in vocabulary.entries
        for _, reading in entry.lemma_readings
    )
    return {
        **prefixed("weights", index.pack(weights, _SCALE)),
        **prefixed("kanji", pack_trie({kanji: at for at, kanji in enumerate(readings, 1)})),
        **prefixed("kanji_readings", pack_strings(readings.values())),
    }


def kanji_readings(words: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Each kanji's commonest reading in words of two kanji, aligned by EM."""
    pairs = {
        (spelling, reading)
        for spelling, reading in words
        if len(spelling) == 2 and is_kanji(spelling) and is_hiragana(reading)
    }
    alignments = [
        [
            ((spelling[0], reading[:cut]), (spelling[1], reading[cut:]))
            for cut in range(1, len(reading))
            if reading[cut] not in _NEVER_FIRST
        ]
        for spelling, reading in sorted(pairs)
    ]
    counts: dict[tuple[str, str], float] = defaultdict(lambda: 1.0)
    for _ in range(_ALIGNMENT_ROUNDS):
        previous, counts = counts, defaultdict(float)
        for cuts in alignments:
            total = sum(previous[left] * previous[right] for left, right in cuts)
            for left, right in cuts:
                posterior = previous[left] * previous[right] / total
                counts[left] += posterior
                counts[right] += posterior
    best: dict[str, str] = {}
    for (kanji, reading), _ in Counter(counts).most_common():
        if not reading.endswith("っ"):
            best.setdefault(kanji, reading)
    return best
