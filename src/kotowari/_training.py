"""`train`, `discover` and `adapt`."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from kotowari._adapt.adaptation import adapt_model
from kotowari._adapt.confidence import ConfidenceFilter
from kotowari._adapt.discovery import NewWord, discover_in
from kotowari._adapt.raw_text import raw_batches
from kotowari._analyzer import Analyzer, load
from kotowari._errors import UsageError
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._formats.corpus import Corpus, merge_corpora, read_corpus
from kotowari._formats.mecab import dictionary_files, read_dictionary
from kotowari._parsers.training import with_parser
from kotowari._progress import Progress
from kotowari._store.arrays import Arrays, prefixed
from kotowari._store.atomic import check_writable
from kotowari._store.model_file import write_model
from kotowari._taggers.job import Trained, TrainingJob, collector_paused
from kotowari._taggers.mecab.importing import pack_dictionary, read_folder
from kotowari._taggers.registry import METHODS, method_module
from kotowari._text.batches import batched
from kotowari._text.decoding import StrPath
from kotowari._unknown.training import train_unknown

Paths = StrPath | Iterable[StrPath]


def train(
    corpora: Paths,
    output: StrPath,
    *,
    method: str = "linear",
    dev: Paths = (),
    dictionaries: Paths = (),
    seed: int = 0,
    encoding: str | None = None,
    **options: Any,
) -> Analyzer:
    """Train a model on tagged corpora, write it to `output`, and return it loaded.

    `dev` corpora choose among the epochs. `dictionaries` are MeCab-style CSV files or folders
    of them. `options` are the method's own, such as `epochs`. The same data,
    options and seed give the same bytes.
    """
    Recipe(
        _listed(corpora), method, _listed(dev), _listed(dictionaries), options, seed, encoding
    ).run(output, Progress())
    return load(Path(output))


def _listed(paths: Paths) -> list[StrPath]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def discover(
    files: Paths = (),
    *,
    texts: Iterable[str] = (),
    model: StrPath | Analyzer = "ja",
    min_count: int = 2,
    encoding: str | None = None,
) -> list[NewWord]:
    """The words of raw `files` and `texts` that the model lacks, the most important first."""
    if min_count < 1:
        raise UsageError(f"min_count must be at least 1, not {min_count}")
    given = batched([texts] if isinstance(texts, str) else texts)
    batches = chain(raw_batches(_listed(files), encoding, Progress()), given)
    return discover_in(_loaded(model), batches, min_count, Progress())


def _loaded(model: StrPath | Analyzer) -> Analyzer:
    return model if isinstance(model, Analyzer) else load(model)


def adapt(
    texts: Paths,
    output: StrPath,
    *,
    model: StrPath | Analyzer = "ja",
    confident: bool | ConfidenceFilter = False,
    new_words: bool = True,
    encoding: str | None = None,
) -> Analyzer:
    """Learn from files of raw text, write the new model to `output`, and return it loaded.

    `model` is not changed. With `confident`, only sentences that pass the filter are kept.
    With `new_words`, the surest of the words that `discover` finds join the model.
    """
    sieve = ConfidenceFilter() if confident is True else confident or None
    adapt_model(_loaded(model), _listed(texts), output, sieve, new_words, encoding, Progress())
    return load(Path(output))


@collector_paused()
def import_dictionary(folder: str, output: str, encoding: str | None, progress: Progress) -> None:
    """Write the MeCab dictionary in `folder` as a model."""
    check_writable(output)
    dictionary = read_folder(Path(folder), encoding, progress)
    progress.begin("Building the model")
    trained = pack_dictionary(dictionary, folder)
    description = {
        "method": "mecab",
        "scheme": "juman" if len(trained.tags[0].fields) == 4 else "mecab",
        "spaced": False,
        "tags": trained.tags,
        "settings": trained.settings,
        "dictionaries": [Path(folder).resolve().name],
    }
    write_model(output, description, trained.buffers)


@dataclass
class Recipe:
    """All that goes into a model."""

    corpora: list[StrPath]
    method: str = "linear"
    dev: list[StrPath] = field(default_factory=list)
    dictionaries: list[StrPath] = field(default_factory=list)
    options: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 0
    encoding: str | None = None
    about: Mapping[str, Any] = field(default_factory=dict)  # language, licence and credits

    @collector_paused()
    def run(self, output: StrPath, progress: Progress) -> None:
        options = self._checked_options(output)
        paths = [*self.corpora, *self.dev]
        parts = [read_corpus(p, self.encoding) for p in progress.track(paths, "Reading corpora")]
        merge_corpora(parts, paths)
        corpus = merge_corpora(parts[: len(self.corpora)], self.corpora)
        files = [file for path in self.dictionaries for file in dictionary_files(path)]
        tag_width = len(corpus.sentences[0].words[0].tag.fields)
        dictionary = [
            word
            for file in progress.track(files, "Reading dictionaries")
            for word in read_dictionary(file, tag_width, self.encoding, progress.warn)
        ]
        job = TrainingJob(corpus, dictionary, options, self.seed, progress)
        spaced = corpus.is_spaced
        if self.dev:
            dev = merge_corpora(parts[len(self.corpora) :], self.dev)
            job.judge = partial(self._judge, dev, spaced, progress)
        trained = method_module(self.method, "training").train(job)
        if job.judge and "epochs" not in options:
            job.judge(trained)
        if options.get("parser"):
            trained = with_parser(job, trained)

        unknown = prefixed("unknown", train_unknown(job, trained.tags).pack())

        progress.begin("Writing the model")
        description = {
            "method": self.method,
            "scheme": corpus.scheme,
            "spaced": spaced,
            "tags": trained.tags,
            "settings": trained.settings,
            "options": {
                **{name: _recorded(value) for name, value in options.items()},
                "seed": self.seed,
            },
            "corpora": [
                _summary(path, part) for path, part in zip(self.corpora, parts, strict=False)
            ],
            "dictionaries": [os.path.basename(file) for file in files],
            **self.about,
        }
        write_model(output, description, {**trained.buffers, **unknown})

    def _checked_options(self, output: StrPath) -> dict[str, Any]:
        if self.method not in METHODS:
            raise UsageError(f"unknown method {self.method!r}; choose from {', '.join(METHODS)}")
        options = dict(method_module(self.method, "training").OPTIONS)
        for name, value in self.options.items():
            if value is None or value == ():
                continue
            if name not in options:
                raise UsageError(f"the {self.method} method has no option {name!r}")
            if type(options[name]) is int and value < 1:
                raise UsageError(f"{name} must be at least 1, not {value}")
            options[name] = _listed(value) if options[name] == () else value
        if self.seed < 0:
            raise UsageError(f"the seed must not be negative, as {self.seed} is")
        check_writable(output, inputs=(*self.corpora, *self.dev, *self.dictionaries))
        return options

    def _judge(self, dev: Corpus, spaced: bool, progress: Progress, trained: Trained) -> float:
        tagger = method_module(self.method, "tagger").load_tagger(
            Arrays(trained.buffers), trained.tags, trained.settings, spaced
        )
        scores = score_analysis(dev, tagger.analyze(texts_of(dev), True), dev.scheme)
        progress.note("dev: " + "  ".join(f"{name} {f1:.2f}" for name, f1 in scores.items()))
        return sum(scores.values())


def _recorded(option: object) -> object:
    """An option as the model file keeps it: of a path, only the name."""
    if isinstance(option, list):
        return [_recorded(item) for item in option]
    return os.path.basename(option) if isinstance(option, str | os.PathLike) else option


def _summary(path: StrPath, corpus: Corpus) -> dict[str, object]:
    return {
        "file": os.path.basename(path),
        "sentences": len(corpus.sentences),
        "words": sum(len(sentence.words) for sentence in corpus.sentences),
    }
