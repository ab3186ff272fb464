"""`train`, `discover` and `adapt`."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from kotowari._adapt.adaptation import adapt_model
from kotowari._adapt.confidence import ConfidenceFilter
from kotowari._adapt.discovery import NewWord, discover_in
from kotowari._adapt.raw_text import raw_batches
from kotowari._analyzer import Analyzer, components_of, load
from kotowari._components import Components
from kotowari._corpus.job import Trained, TrainingJob, collector_paused, shuffled_lines
from kotowari._errors import FileError, UsageError
from kotowari._evaluate.analysis import score_analysis, texts_of
from kotowari._formats.corpus import ENTITIES_ONLY, Corpus, merge_corpora, read_corpus
from kotowari._formats.mecab import dictionary_files, read_dictionary
from kotowari._formats.sentence import Sentence
from kotowari._lattice.tagger import Tagger
from kotowari._methods.mecab.importing import pack_dictionary, read_folder
from kotowari._morphology.training import train_morphology
from kotowari._parsers.graph.training import Schedule, require_pytorch
from kotowari._parsers.training import NeuralOptions, StoredEncoder, parser_kind, with_parser
from kotowari._progress import Progress
from kotowari._registry import METHODS, method_module
from kotowari._store.arrays import Arrays, prefixed
from kotowari._store.atomic import check_writable
from kotowari._store.model_file import write_model
from kotowari._text.batches import batched
from kotowari._text.decoding import StrPath, display_name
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
    neural: bool = False,
    **options: Any,
) -> Analyzer:
    """Train a model on tagged corpora, write it to `output`, and return it loaded.

    The same data, options and seed give the same bytes.

    Args:
        corpora: The path of a KNP, JUMAN, CoNLL-U, bracketed or word/TAG corpus, or several.
        output: The model file. An old one is replaced only once the new one is whole.
        method: "linear", "ngram", "markov", "tree" or "structural".
        dev: Corpora that choose among the epochs.
        dictionaries: MeCab-style CSV files, or folders of them.
        seed: For the trainer's random numbers; not negative.
        encoding: That of the files, where it cannot be told from their bytes.
        neural: Parse with a neural encoder. Training it needs PyTorch, and learns from the option
            `raw` too. A killed run goes on from `output` + ".checkpoint".
        options: The method's own, such as `epochs`, named as in `kotowari train --help`.

    Raises:
        KotowariError: A file is unreadable or malformed, the corpora have different kinds of
            tags, `output` cannot be written, or the method or an option is not valid.

    >>> from pathlib import Path
    >>> _ = Path("corpus.txt").write_text("the/DT dog/NN runs/VBZ\\na/DT cat/NN sleeps/VBZ\\n")
    >>> tagger = kotowari.train("corpus.txt", "model.kotowari", method="markov")
    >>> [token.tag for token in tagger("the cat runs")]
    ['DT', 'NN', 'VBZ']
    """
    recipe = Recipe(
        corpora=_listed(corpora),
        method=method,
        dev=_listed(dev),
        dictionaries=_listed(dictionaries),
        options=options,
        seed=seed,
        encoding=encoding,
        neural=neural,
    )
    recipe.run(output, Progress())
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
    """The words of raw text that the model lacks, the most important first.

    Args:
        files: The path of a file of raw text, or several.
        texts: More raw text, as strings.
        model: An Analyzer, or what `load` takes.
        min_count: Words that occur less often are left out.
        encoding: That of the files, where it cannot be told from their bytes.

    Raises:
        KotowariError: A file cannot be read, `min_count` is under 1, or the model has no
            unknown-word model.

    >>> found = kotowari.discover(texts=["ヌベリカを買った。", "ヌベリカは赤い。"])
    >>> [(new.word, new.count) for new in found]
    [('ヌベリカ', 2)]
    """
    if min_count < 1:
        raise UsageError(f"min_count must be at least 1, not {min_count}")
    given = batched([texts] if isinstance(texts, str) else texts)
    batches = chain(raw_batches(_listed(files), encoding, Progress()), given)
    return discover_in(_components(model), batches, min_count, Progress())


def _components(model: StrPath | Analyzer) -> Components:
    return components_of(model if isinstance(model, Analyzer) else load(model))


def adapt(
    texts: Paths,
    output: StrPath,
    *,
    model: StrPath | Analyzer = "ja",
    confident: bool | ConfidenceFilter = False,
    new_words: bool = True,
    encoding: str | None = None,
) -> Analyzer:
    """Learn from raw text, write the new model to `output`, and return it loaded.

    Args:
        texts: The path of a file of raw text, or several.
        output: The new model file.
        model: An Analyzer, or what `load` takes. It does not change, and its user words are
            stored in the new model.
        confident: True, or a ConfidenceFilter, to count only the sentences that pass it.
        new_words: Whether the surest of the words that `discover` finds join the model.
        encoding: That of the files, where it cannot be told from their bytes.

    Raises:
        KotowariError: A file cannot be read or there is no text, `output` cannot be written or is
            one of the inputs, the model has nothing to adapt, or no sentence passes the filter.

    >>> from pathlib import Path
    >>> _ = Path("raw.txt").write_text("We met Zorblat. Ask Zorblat. Zorblat knows.")
    >>> adapted = kotowari.adapt("raw.txt", "adapted.kotowari", model="en")
    >>> [model("Zorblat")[0].is_unknown for model in (kotowari.load("en"), adapted)]
    [True, False]
    """
    confidence_filter = ConfidenceFilter() if confident is True else confident or None
    adapt_model(
        _components(model),
        _listed(texts),
        output,
        confidence_filter,
        new_words,
        encoding,
        Progress(),
    )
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
    neural: bool = False
    schedule: Schedule = field(default_factory=Schedule)  # of the encoder
    encoder_raw: list[StrPath] = field(default_factory=list)  # besides the option `raw`
    kept_encoder: StoredEncoder | None = None  # it knows tags by name, so it outlives its tagger
    teacher: StoredEncoder | None = None  # an encoder that labels the raw text for a new one
    about: Mapping[str, Any] = field(default_factory=dict)  # language, licence and credits
    extend: Callable[[TrainingJob], TrainingJob] | None = None  # adds words and sentences

    @collector_paused()
    def run(self, output: StrPath, progress: Progress) -> None:
        options = self._checked_options(output)
        paths = [*self.corpora, *self.dev]
        corpora = [read_corpus(p, self.encoding) for p in progress.track(paths, "Reading corpora")]
        read = list(zip(paths, corpora, strict=True))
        learned, held_out = read[: len(self.corpora)], read[len(self.corpora) :]
        entities = self._entities_only(learned)
        _merged(read)  # refuses dev corpora whose tags are of another kind
        corpus = _merged(learned)
        dev = _merged(held_out) if any(c.scheme != ENTITIES_ONLY for _, c in held_out) else None
        if self.neural and not parser_kind(corpus.sentences):
            cause = "it has no dependency trees for --neural to learn"
            raise FileError(display_name(self.corpora[0]), cause)
        files = [file for path in self.dictionaries for file in dictionary_files(path)]
        tag_width = len(corpus.sentences[0].words[0].tag.fields)
        dictionary = [
            word
            for file in progress.track(files, "Reading dictionaries")
            for word in read_dictionary(file, tag_width, self.encoding, progress.warn)
        ]
        # With spaces, raw text is for the encoder alone.
        own = {**options, "raw": ()} if self.neural and corpus.is_spaced else options
        job = TrainingJob(corpus, dictionary, own, self.seed, progress)
        if self.extend:
            job = self.extend(job)
        spaced = corpus.is_spaced
        if dev:
            job.dev_score = partial(self._dev_score, dev, spaced, progress)
        trained = method_module(self.method, "training").train(job)
        if job.dev_score and "epochs" not in options:
            job.dev_score(trained)
        checkpoint = f"{os.fspath(output)}.checkpoint"
        if self.neural:
            raw = [*options["raw"], *self.encoder_raw]
            fast = replace(trained, settings={**trained.settings, "units": "edges"})
            neural = NeuralOptions(
                tagger=self._tagger(trained, spaced),
                dev=dev.sentences if dev else [],
                entities=entities,
                raw=shuffled_lines(raw, self.seed, self.encoding),
                schedule=self._schedule(checkpoint),
                fast_tagger=self._tagger(fast, spaced) if options["fast"] == "too" else None,
                kept_encoder=self.kept_encoder,
                teacher=self.teacher,
            )
            trained = with_parser(job, trained, neural)
        elif options.get("parser"):
            trained = with_parser(job, trained)

        unknown = prefixed("unknown", train_unknown(job, trained.tags).pack())
        morphology_settings, morphology = train_morphology(corpus, self.seed, progress)

        progress.begin("Writing the model")
        description = {
            "method": self.method,
            "scheme": corpus.scheme,
            "spaced": spaced,
            "tags": trained.tags,
            "settings": {**trained.settings, **morphology_settings},
            "options": {
                **{name: _recorded(value) for name, value in options.items()},
                **({"neural": True} if self.neural else {}),
                "seed": self.seed,
            },
            "corpora": [
                _summary(path, each) for path, each in zip(self.corpora, corpora, strict=False)
            ],
            "dictionaries": [os.path.basename(file) for file in files],
            **self.about,
        }
        write_model(output, description, {**trained.buffers, **unknown, **morphology})
        if self.neural:
            Path(checkpoint).unlink(missing_ok=True)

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
        if self.neural:
            if not options.get("parser"):
                raise UsageError("neural goes with the linear method and its parser")
            require_pytorch()
        check_writable(output, inputs=(*self.corpora, *self.dev, *self.dictionaries))
        return options

    def _schedule(self, checkpoint: str) -> Schedule:
        epochs = self.options.get("epochs") or self.schedule.epochs
        return replace(self.schedule, epochs=epochs, seed=self.seed, checkpoint=checkpoint)

    def _entities_only(self, corpora: list[tuple[StrPath, Corpus]]) -> list[Sentence]:
        found = [(path, each) for path, each in corpora if each.scheme == ENTITIES_ONLY]
        if found and (not self.neural or len(found) == len(corpora)):
            cause = "IOB2 has only entities; give it beside a corpus with trees, and with --neural"
            raise FileError(display_name(found[0][0]), cause)
        return [sentence for _, each in found for sentence in each.sentences]

    def _tagger(self, trained: Trained, spaced: bool) -> Tagger:
        tagger: Tagger = method_module(self.method, "tagger").load_tagger(
            Arrays(trained.buffers), trained.tags, trained.settings, spaced
        )
        return tagger

    def _dev_score(self, dev: Corpus, spaced: bool, progress: Progress, trained: Trained) -> float:
        tagger = self._tagger(trained, spaced)
        scores = score_analysis(dev, tagger.analyze(texts_of(dev), True), dev.scheme)
        progress.note("dev: " + "  ".join(f"{name} {f1:.2f}" for name, f1 in scores.items()))
        return sum(scores.values())


def _merged(corpora: list[tuple[StrPath, Corpus]]) -> Corpus:
    """Those that have tags."""
    tagged = [(path, each) for path, each in corpora if each.scheme != ENTITIES_ONLY]
    return merge_corpora([each for _, each in tagged], [path for path, _ in tagged])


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
