"""Gives `ja` its reader: a step of recipes/ja.py.

It needs the `recipes` extra, and Debian's edict, enamdict and kanjidic-xml.
"""

import json
import random
import re
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import chain, islice
from pathlib import Path

from reader.blind_spots import SetPhrases, blind_spots, disputed
from reader.contexts import ContextFinder, phrases, read_contexts
from reader.kana_examples import homographs, respelled, without_honorifics
from reader.lone_words import addresses, lone_words, set_phrases
from reader.teachers import SAMPLES, Agreement, is_free_to_use, read_sample, shuffled
from word_list.kanji import variant_kanji

from kotowari._components import Components
from kotowari._corpus.job import collector_paused
from kotowari._formats.corpus import read_corpus
from kotowari._lattice.tagger import Tagger
from kotowari._progress import Progress
from kotowari._readings.reader import ListReader
from kotowari._readings.training.labels import Labels
from kotowari._readings.training.listed_words import ListedWord
from kotowari._readings.training.packing import pack_words
from kotowari._readings.training.training import ReaderExample, ReaderTrainer
from kotowari._store.arrays import Arrays, Buffers, prefixed
from kotowari._store.model_file import ModelFile, write_model
from kotowari._text.decoding import read_lines

WORKERS = 2
EPOCHS = 3
AOZORA, KANA = 1, 2  # corpora with a taste of their own
REPEATS = 2  # of the labels that are the most trustworthy
DATED = re.compile("行《ゆ》[かくけこ]")  # so common in old novels that it would pass for today's
SEARCHED_LINES = 60_000  # of each source, for the contexts of homographs
KANA_SOURCES = ("ja-raw/chat-persona", "ja-raw/tanaka", "ja-raw-more/fiction-scp-jp")


def gold_labels(corpora: Path) -> Iterator[Labels]:
    for source in ("ja-kwdlc", "ja-wac"):
        for sentence in read_corpus(corpora / source / "train.knp.gz").sentences:
            words = [(start, end, word.reading or "") for start, end, word in sentence.spans()]
            yield Labels(sentence.text, words)
    _, *rows = read_lines(corpora / "ja-readings/gsd-homographs.tsv.xz")
    for kanji, number, reading, spaced in (row.split("\t") for row in rows):
        words = spaced.split(" ")
        start, text = len("".join(words[: int(number) - 1])), "".join(words)
        if text.startswith(kanji, start):
            yield Labels(text, [(start, start + len(kanji), reading)])


def peoples_examples(
    trainer: ReaderTrainer, words: list[ListedWord], corpora: Path
) -> list[ReaderExample]:
    gold = (each for each in gold_labels(corpora) if is_free_to_use(corpora, each.text))
    novels = read_lines(corpora / "ja-readings/aozora-ruby-full.txt.xz")
    ruby = (Labels.from_ruby(line) for line in novels if not DATED.search(line))
    lines = [line for name in KANA_SOURCES for line in shuffled(corpora, name)]
    rewritten = chain(respelled(lines, words), without_honorifics(lines, words))
    kana = (each for each in rewritten if is_free_to_use(corpora, each.text))
    return [
        *trainer.examples(chain(gold, set_phrases(words))) * REPEATS,
        *trainer.examples(kana, KANA) * REPEATS,
        *trainer.examples(ruby, AOZORA),
    ]


def context_examples(trainer: ReaderTrainer, corpora: Path) -> list[ReaderExample]:
    contexts = read_contexts()
    lines = [line for name in SAMPLES for line in islice(shuffled(corpora, name), SEARCHED_LINES)]
    random.Random(0).shuffle(lines)
    found = ContextFinder(contexts).sentences(lines)
    sentences = trainer.examples(each for each in found if is_free_to_use(corpora, each.text))
    return [*trainer.examples(phrases(contexts)) * 2, *sentences] * REPEATS


def model_labels(
    files: list[Path], words: list[ListedWord], plain: Tagger, first: Tagger
) -> Iterator[Agreement]:
    """`plain` reads by its lexicon, which has a vote. `first` has not learned from analysers."""
    rows = [json.loads(line) for path in files for line in read_lines(path)]
    spots = blind_spots(homographs(words), ((text, by["open_jtalk"]) for text, by in rows))
    idioms, finder = SetPhrases(set_phrases(words)), ContextFinder(read_contexts())
    for text, by_teacher in rows:
        label = by_teacher["open_jtalk"]
        if not idioms.contradict(text, label) and not any(disputed(first.one(text), label, spots)):
            own = [(t.start, t.end, t.reading) for t in plain.one(text) if max(t.surface) > "ヿ"]
            overruled = [each.start for _, each in finder.find(text)]
            yield Agreement(text, {**by_teacher, "lexicon": own}, overruled)


def without_reader(path: Path) -> Components:
    file = ModelFile(str(path), trusted=True)
    file.description["settings"].pop("reader", None)
    return Components(file, str(path))


def with_reader(path: Path, arrays: Buffers) -> Tagger:
    model = without_reader(path)
    reader = ListReader(Arrays(arrays), model.tags)
    model.tagger.read_with(lambda: reader)
    return model.tagger


@collector_paused()
def add_reader(
    base: Path, words: list[ListedWord], corpora: Path, cache: Path, output: Path, bar: Progress
) -> None:
    """Write `base` again with a reader. `cache` keeps what other analysers said of the raw text."""
    bar.begin("Having other analysers read raw text")
    cache.mkdir(parents=True, exist_ok=True)
    with ProcessPoolExecutor(WORKERS) as pool:
        files = list(pool.map(partial(read_sample, corpora, cache), SAMPLES))
    bar.begin("Packing the word list")
    variants = variant_kanji((word.spelling, word.normalized) for word in words if word.normalized)
    model = without_reader(base)
    trainer = ReaderTrainer(pack_words(words, variants), model.tagger, model.tags)
    bar.begin("Labelling the corpora")
    examples = peoples_examples(trainer, words, corpora) + context_examples(trainer, corpora)
    first = with_reader(base, trainer.train(examples, 1, bar))
    bar.begin("Labelling raw text")
    examples += trainer.examples(chain(lone_words(words), addresses()))
    examples += trainer.examples(model_labels(files, words, model.tagger, first))
    reader = trainer.train(examples, EPOCHS, bar)
    kept = {k: v for k, v in model.file.arrays.verified().items() if not k.startswith("reader.")}
    about = model.file.description
    about = {**about, "settings": {**about["settings"], "reader": {}}}
    write_model(output, about, {**kept, **prefixed("reader", reader)})
