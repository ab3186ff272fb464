"""What is fuzzed. Each target takes bytes, and may raise only KotowariError."""

import os
import random
import struct
import tempfile
import warnings
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import kotowari
from kotowari._components import Components
from kotowari._formats.corpus import read_corpus
from kotowari._formats.output import WRITERS, Record
from kotowari._parsers.trees import has_bunsetsu_tree, lifted, word_heads
from kotowari._progress import Progress
from kotowari._server.skk import Session, SkkDictionary
from kotowari._store.arrays import Arrays
from kotowari._store.model_file import MAGIC, ModelFile
from kotowari._taggers.mecab.importing import pack_dictionary, read_folder
from kotowari._taggers.mecab.tagger import load_tagger
from kotowari._text.decoding import NamedBytes

DATA = Path(__file__).resolve().parent.parent / "tests" / "data"
STORED = sorted((DATA / "format-1").glob("*.kotowari"))
SCRATCH = tempfile.TemporaryDirectory()
TEXT = "猫が3匹のポケを食べた。 We don't see ももの𠮷\nすごーい"
ODD_VALUES = (
    0,
    1,
    -1,
    2,
    255,
    65535,
    65536,
    2**31,
    2**64,
    0.5,
    1e300,
    float("nan"),
    "",
    None,
    [],
    {},
)
warnings.simplefilter("ignore")
load = cache(kotowari.load)


def exercise(analyzer: kotowari.Analyzer, text: str) -> None:
    jobs = (
        lambda: [
            w.write(Record(analyzer(text), analyzer._scheme))
            for w in WRITERS.values()
            if not w.needs_tree
        ],
        lambda: analyzer.split(text),
        lambda: analyzer.nbest(text, 3),
        lambda: analyzer.tag(text.split()),
        lambda: analyzer.parse(text)._repr_svg_(),
        lambda: [
            s.alternatives for c in analyzer.convert(text[:12] + "ねこが", 2) for s in c.segments
        ],
        lambda: analyzer.score(text),
        lambda: analyzer.with_words([text[1:4], ("ポケる", "動詞")])(text),
        lambda: kotowari.discover(texts=[text, text], model=analyzer),
    )
    for job in jobs:
        with suppress(kotowari.KotowariError):
            job()


def text(data: bytes) -> None:
    """The first byte picks the model, and how the rest becomes any Unicode at all."""
    models = ["ja", "ja-fast", "en", *STORED]
    choice, rest = sum(data[:1]), data[1:]
    if choice < 128:
        given = rest.decode("utf-8", "surrogateescape")
    else:
        given = rest[: len(rest) // 2 * 2].decode("utf-16-le", "surrogatepass")
    analyzer = load(models[choice % len(models)])
    exercise(analyzer, given)
    assert analyzer.split(given) == [token.surface for token in analyzer(given)]


def model_arrays(data: bytes) -> None:
    """Spoils one array or setting of a stored model, with checksums to match."""
    chance = random.Random(data)
    file = ModelFile(str(chance.choice(STORED)))
    buffers = {name: bytearray(raw) for name, raw in file.arrays.verified().items()}
    if chance.random() < 0.25:
        owner = file.description
        key = chance.choice(["settings"] * 5 + ["tags", "spaced", "scheme"])
        while isinstance(owner[key], dict | list) and owner[key] and chance.random() < 0.9:
            owner = owner[key]
            key = chance.choice(list(owner) if isinstance(owner, dict) else range(len(owner)))
        owner[key] = chance.choice(ODD_VALUES)
    else:
        raw = buffers[chance.choice(sorted(buffers))]
        for _ in range(chance.choice((1, 3, 200)) if raw else 0):
            raw[chance.randrange(len(raw))] = chance.choice(
                (0, 1, 127, 128, 255, chance.randrange(256))
            )
        if chance.random() < 0.2:
            del raw[chance.randrange(len(raw) + 1) // 8 * 8 :]
    checksums = {name: zlib.crc32(raw) for name, raw in buffers.items()}
    file.arrays = Arrays({name: bytes(raw) for name, raw in buffers.items()}, "fuzz", checksums)
    exercise(kotowari.Analyzer._of(Components(file, "fuzz")), TEXT)


def model_header(data: bytes) -> None:
    path = Path(SCRATCH.name, "model")
    header = MAGIC + struct.pack("<3I", 1, len(data), zlib.crc32(data)) + data
    path.write_bytes(header + bytes(-len(header) % 64 + 64))
    Components(ModelFile(str(path)), "fuzz")


def corpus(data: bytes) -> None:
    """KNP, CoNLL-U, brackets or word/TAG, in any encoding."""
    for sentence in read_corpus(NamedBytes("fuzz", data)).sentences:
        has_bunsetsu_tree(sentence.without_blanks())
        lifted(word_heads(sentence) or [-1])
        list(sentence.spans())


def user_dictionary(data: bytes) -> None:
    analyzer = load(DATA / "format-1" / "ngram.kotowari").with_words(NamedBytes("fuzz", data))
    [(token.lemma, token.reading) for token in analyzer(data.decode(errors="ignore"))]
    analyzer.convert("ねこがことわ")


def skk(data: bytes) -> None:
    session = Session(SkkDictionary(load("ja")), ("euc-jp", "utf-8")[len(data) % 2], "127.0.0.1")
    session.reply(data[:5])
    session.reply(data[5:])


def mecab_files() -> list[Path]:
    return sorted([*(DATA / "mecab").iterdir(), *(DATA / "mecab-compiled").iterdir()])


def mecab(data: bytes) -> None:
    """The first byte picks the file, source or compiled, that the rest replaces."""
    files = mecab_files()
    spoiled = files[sum(data[:1]) % len(files)]
    with tempfile.TemporaryDirectory() as folder:
        for file in spoiled.parent.iterdir():
            content = data[1:] if file == spoiled else file.read_bytes()
            if file.suffix == ".dic":  # its first word checks its size
                content = struct.pack("<I", 0xEF718F77 ^ len(content)) + content[4:]
            Path(folder, file.name).write_bytes(content)
        trained = pack_dictionary(read_folder(Path(folder), None, Progress()), "fuzz")
    tagger = load_tagger(Arrays(trained.buffers), trained.tags, trained.settings, False)
    [(token.features, token.lemma, token.reading) for token in tagger.one(TEXT)]


def seeds(target: str) -> list[bytes]:
    words = (
        "word,tag,reading\n理環,人名,ことわ\nググる,動詞,\n",
        "ことわ\t理環\t人名\nぐぐ\tググ\tら行五段\n",
        "理環,1,1,5,名詞,固有名詞,人名,名,*,*,理環,コトワ,コトワ\n",
        "猫が\nNew York\n",
    )
    return {
        "text": [bytes([n]) + TEXT.encode() for n in range(len(STORED) + 3)]
        + [b"\xff" + TEXT.encode("utf-16-le")],
        "model_arrays": [b"0"],
        "model_header": [
            b'{"arrays":{"a":[0,4,0]},"bytes":64,"description":{"method":"linear","tags":[]}}'
        ],
        "corpus": [file.read_bytes()[:700] for file in sorted(DATA.glob("tiny.*"))],
        "user_dictionary": [each.encode(code) for each in words for code in ("utf-8", "cp932")],
        "skk": ["1かk 4とう 231ねこ \n0".encode(code) for code in ("euc-jp", "utf-8")],
        "mecab": [
            bytes([n]) + file.read_bytes()
            for n, file in enumerate(mecab_files())
            if os.path.getsize(file) < 20_000
        ],
    }[target]


TARGETS = {
    f.__name__: f for f in (text, model_arrays, model_header, corpus, user_dictionary, skk, mecab)
}
