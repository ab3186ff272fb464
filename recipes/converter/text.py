"""The corpora, and raw text as the model analyses and reads it, as streams of word types."""

from array import array
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
from everyday.peers import held_out

import kotowari
from kotowari._adapt.raw_text import numbered, sentences_of
from kotowari._analyzer import components_of
from kotowari._convert.training.estimation import LanguageModels, estimate_models
from kotowari._corpus.job import collector_paused
from kotowari._corpus.tag_joins import tag_joins
from kotowari._corpus.vocabulary import word_types
from kotowari._formats.corpus import Corpus
from kotowari._lm.word_type import Numbering, WordType
from kotowari._progress import Progress
from kotowari._text.batches import batched
from kotowari._text.decoding import read_lines

WORKERS = 2
# One line in so many is used of the sources that are large and unlike what people type.
THINNING = {"wiki-kyoto": 3, "fiction-aozora": 6, "fiction-scp-jp": 2}


@collector_paused()
def analyse_file(
    analyzer: kotowari.Analyzer, corpora: Path, file: Path
) -> tuple[list[WordType], array]:
    components = components_of(analyzer)
    numbering, stream = Numbering(), array("I")
    lines = islice(read_lines(file), 0, None, THINNING.get(file.name.partition(".")[0], 1))
    unused = held_out(corpora)
    sentences = sentences_of(components, batched(line for line in lines if line not in unused))
    for words in numbered(sentences, numbering, components.tags):
        stream.extend([*words, 0])
    return numbering.types, stream


def language_models(
    analyzer: kotowari.Analyzer, train: Corpus, corpora: Path, raw: list[Path], bar: Progress
) -> LanguageModels:
    components = components_of(analyzer)
    tag_ids = {tag.fields: at for at, tag in enumerate(components.tags)}
    numbering = Numbering()
    tagged = array("I")
    for sentence in train.sentences:
        if not sentence.is_parenthetical:
            tagged.extend([*map(numbering.id_of, word_types(sentence, tag_ids)), 0])
    bar.begin("Analysing raw text")
    held_out(corpora)  # once, before the workers fork
    with ProcessPoolExecutor(WORKERS) as pool:
        streams = [
            np.array([*map(numbering.id_of, types)], np.uint32)[np.array(stream)]
            for types, stream in pool.map(partial(analyse_file, analyzer, corpora), raw)
        ]
    return estimate_models(
        components.lexicon,
        numbering.types,
        np.array(tagged),
        np.concatenate(streams),
        tag_joins(train, tag_ids),
        bar,
    )
