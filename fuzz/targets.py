"""What is fuzzed. Each target takes bytes, and may raise only KotowariError."""

import os
import random
import struct
import tempfile
import warnings
import zlib
from contextlib import suppress
from functools import cache
from itertools import zip_longest
from pathlib import Path

import kotowari
from kotowari._analyzer import components_of
from kotowari._components import Components
from kotowari._doc.dependence import dependence_of
from kotowari._doc.token_cache import UNCACHED, TokenCache, TokenMap
from kotowari._formats import mecab_files
from kotowari._formats.corpus import read_corpus
from kotowari._formats.dialects.mecab import is_compiled
from kotowari._formats.mecab_settings import read_settings
from kotowari._formats.output import WRITERS, Record
from kotowari._formats.reading_list import delimiter_of, read_reading_list
from kotowari._methods.mecab.compiled_search import CompiledSearch
from kotowari._methods.mecab.compiling import compile_dictionary
from kotowari._methods.mecab.importing import pack_dictionary, read_folder
from kotowari._methods.mecab.node_format import NodeFormats
from kotowari._methods.mecab.tagger import load_tagger
from kotowari._parsers.trees import has_bunsetsu_tree, lifted, word_heads
from kotowari._progress import Progress
from kotowari._server.skk import Session, SkkDictionary
from kotowari._store.arrays import Arrays, Buffers
from kotowari._store.model_file import MAGIC, ModelFile
from kotowari._text.decoding import NamedBytes, read_lines

DATA = Path(__file__).resolve().parent.parent / "tests" / "data"
STORED = sorted(DATA.glob("format-*/*.kotowari"))
MECAB_FILES = sorted([*(DATA / "mecab").iterdir(), *(DATA / "mecab-compiled").iterdir()])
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


def written(analyzer: kotowari.Analyzer, doc: kotowari.Doc, each: TokenMap) -> list[bytes]:
    record = Record(doc, components_of(analyzer).scheme, each=each)
    return [writer.write(record) for writer in WRITERS.values() if not writer.needs_tree]


def exercise(analyzer: kotowari.Analyzer, text: str) -> None:
    jobs = (
        lambda: written(analyzer, analyzer(text), UNCACHED),
        lambda: analyzer(text, unwrap=True),
        lambda: analyzer.convert(text[:12], romaji=True, before=text[12:20]),
        lambda: analyzer.split(text),
        lambda: analyzer.nbest(text, 3),
        lambda: analyzer.tag(text.split()),
        lambda: analyzer.parse(text)._repr_svg_(),
        lambda: [
            WRITERS[name].write(Record(analyzer.parse(text), components_of(analyzer).scheme))
            for name in ("knp", "cabocha", "conllu", "json")
        ],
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
    models = ["ja", "ja-fast", "ja-ud", "en", *STORED]
    choice, rest = sum(data[:1]), data[1:]
    if choice < 128:
        given = rest.decode("utf-8", "surrogateescape")
    else:
        given = rest[: len(rest) // 2 * 2].decode("utf-16-le", "surrogatepass")
    analyzer = load(models[choice % len(models)])
    exercise(analyzer, given)
    assert analyzer.split(given) == [token.surface for token in analyzer(given)]
    doc = analyzer(given)
    cached = TokenCache(dependence_of).apply(lambda each: written(analyzer, doc, each), [doc])
    assert cached == written(analyzer, doc, UNCACHED)


def model_arrays(data: bytes) -> None:
    """Spoils one array or setting of a stored model, with checksums to match."""
    rng = random.Random(data)
    file = ModelFile(str(rng.choice(STORED)))
    buffers = {name: bytearray(raw) for name, raw in file.arrays.verified().items()}
    if rng.random() < 0.25:
        owner = file.description
        key = rng.choice(["settings"] * 5 + ["tags", "spaced", "scheme"])
        while isinstance(owner[key], dict | list) and owner[key] and rng.random() < 0.9:
            owner = owner[key]
            key = rng.choice(list(owner) if isinstance(owner, dict) else range(len(owner)))
        owner[key] = rng.choice(ODD_VALUES)
    else:
        raw = buffers[rng.choice(sorted(buffers))]
        for _ in range(rng.choice((1, 3, 200)) if raw else 0):
            raw[rng.randrange(len(raw))] = rng.choice((0, 1, 127, 128, 255, rng.randrange(256)))
        if rng.random() < 0.2:
            del raw[rng.randrange(len(raw) + 1) // 8 * 8 :]
    checksums = {name: zlib.crc32(raw) for name, raw in buffers.items()}
    file.arrays = Arrays({name: bytes(raw) for name, raw in buffers.items()}, "fuzz", checksums)
    exercise(kotowari.Analyzer._of(Components(file, "fuzz")), TEXT)


def model_header(data: bytes) -> None:
    path = Path(SCRATCH.name, "model")
    header = MAGIC + struct.pack("<3I", 1, len(data), zlib.crc32(data)) + data
    path.write_bytes(header + bytes(-len(header) % 64 + 64))
    Components(ModelFile(str(path)), "fuzz")


def corpus(data: bytes) -> None:
    """KNP, CaboCha, CoNLL-U, IOB2, brackets or word/TAG, in any encoding."""
    for sentence in read_corpus(NamedBytes("fuzz", data)).sentences:
        has_bunsetsu_tree(sentence.without_blanks())
        lifted(word_heads(sentence) or [-1])
        list(sentence.spans())


def reading_list(data: bytes) -> None:
    lines = list(read_lines(NamedBytes("fuzz", data)))
    read_reading_list(lines, delimiter_of(lines) or "\t", "fuzz")


def user_dictionary(data: bytes) -> None:
    if is_compiled(data):
        data = with_right_size(data)
    analyzer = load(DATA / "format-1" / "ngram.kotowari").with_words(NamedBytes("fuzz", data))
    [(token.lemma, token.reading) for token in analyzer(data.decode(errors="ignore"))]
    analyzer.convert("ねこがことわ")


def skk(data: bytes) -> None:
    session = Session(SkkDictionary(load("ja")), ("euc-jp", "utf-8")[len(data) % 2], "127.0.0.1")
    session.reply(data[:5])
    session.reply(data[5:])


def with_right_size(word_file: bytes) -> bytes:
    """The first word of a compiled dictionary checks its size."""
    return struct.pack("<I", mecab_files.MAGIC ^ len(word_file)) + word_file[4:]


def mecab(data: bytes) -> None:
    """The first byte picks the file, source or compiled, that the rest replaces."""
    spoiled = MECAB_FILES[sum(data[:1]) % len(MECAB_FILES)]
    files = {
        file.name: data[1:] if file == spoiled else file.read_bytes()
        for file in spoiled.parent.iterdir()
    }
    files |= {name: with_right_size(raw) for name, raw in files.items() if name.endswith(".dic")}
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        if "sys.dic" in files:  # the search takes what the importer would refuse
            with suppress(kotowari.KotowariError):
                search(files, [rb"%m%H%pC%f[0]"] * 5, TEXT.encode())
        dictionary = read_folder(Path(folder), None, Progress())
        if "sys.dic" not in files:
            search(compile_dictionary(dictionary, Path(folder)), [b"%m%H"] * 5, TEXT.encode())
    trained = pack_dictionary(dictionary, "fuzz")
    tagger = load_tagger(Arrays(trained.buffers), trained.tags, trained.settings, False)
    [(token.features, token.lemma, token.reading) for token in tagger.one(TEXT)]


def search(files: Buffers, templates: list[bytes], sentence: bytes) -> None:
    """As `kotowari mecab` does: plainly, for N best, and with the cells between tabs as -p's."""
    dictionary = mecab_files.compiled_from("fuzz", lambda name: memoryview(files[name]).cast("B"))
    found = CompiledSearch(dictionary, [], NodeFormats(*templates), b"B,*", 24)
    found.write(sentence)
    found.write(sentence, 3)
    cells = sentence.split(b"\t")
    pieces = [*zip_longest(cells[::2], cells[1::2])]
    found.write(b"".join(cells[::2]), 2, pieces)


def mecab_command(data: bytes) -> None:
    """A dicrc, whose values are taken as formats; then an empty line, and a sentence."""
    dicrc, _, sentence = data.partition(b"\n\n")
    path = Path(SCRATCH.name, "dicrc")
    path.write_bytes(dicrc)
    templates = [*read_settings(str(path)).values(), *[b"%m"] * 5][:5]
    files = {file.name: file.read_bytes() for file in (DATA / "mecab-compiled").iterdir()}
    search(files, templates, sentence.partition(b"\0")[0])


def seeds(target: str) -> list[bytes]:
    words = (
        "word,tag,reading\n理環,人名,ことわ\nググる,動詞,\n",
        "ことわ\t理環\t人名\nぐぐ\tググ\tら行五段\n",
        "理環,1,1,5,名詞,固有名詞,人名,名,*,*,理環,コトワ,コトワ\n",
        "猫が\nNew York\n",
        "理環,人名,ことわ\nえも,形容動詞,えも,エモ\n",
        "掘っ,1,1,5,掘っ,動詞,一般,*,*,五段-ラ行,連用形,ホッ,掘る,1,A,*,*,*\n"
        "掘る,-1,-1,5,掘\\u308b,動詞,一般,*,*,五段-ラ行,終止形,ホル,掘る,*,A,*,*,*\n",
        "IndexForm,LeftId,RightId,Cost,POS1,ReadingForm\n理環,1,1,5,名詞,コトワ\n",
        "# 注\n理環工業,理環 工業,コトワ コウギョウ,カスタム名詞\n",
        '!Microsoft IME Dictionary Tool\nえも\tエモ\t形容詞\t"注\n',
        "!!ATOK_TANGO_TEXT_HEADER_1\nもってく\t持って来\tカ変動詞*\n",
        '"ことわ","理環","人名"\n',
        "<plist><array><dict><key>phrase</key><string>理環</string></dict></array></plist>",
        ';; 注\nうごk /動/[く/動/]/\nことわ /理環;注/(concat "a\\057b")/\n',
    )
    return {
        "text": [bytes([n]) + TEXT.encode() for n in range(len(STORED) + 4)]
        + [b"\xff" + TEXT.encode("utf-16-le")],
        "model_arrays": [b"0"],
        "model_header": [
            b'{"arrays":{"a":[0,4,0]},"bytes":64,"description":{"method":"linear","tags":[]}}'
        ],
        "corpus": [file.read_bytes()[:700] for file in sorted(DATA.glob("tiny*"))]
        + ["* 0 1D 0/1 0.5\n猫\t名詞,一般,*\tO\n* 1 -1D 0/0 0\nだ\t助動詞,*,*\nEOS\n".encode()],
        "reading_list": [
            "文\tよみ\n猫だ。\tねこだ\tネコダ\n".encode(),
            '"a,猫",えーねこ\n犬,いぬ\n'.encode("cp932"),
        ],
        "user_dictionary": [each.encode(code) for each in words for code in ("utf-8", "cp932")]
        + [(DATA / "mecab-compiled" / "sys.dic").read_bytes()],
        "skk": ["1かk 4とう 231ねこ \n0".encode(code) for code in ("euc-jp", "utf-8")],
        "mecab": [
            bytes([n]) + file.read_bytes()
            for n, file in enumerate(MECAB_FILES)
            if os.path.getsize(file) < 20_000
        ],
        "mecab_command": [
            b"; note\nnode = %M%pS%f[0]%F\\s[0,0]%pC\\n\nunk = %H%S%phl\n\n"
            + 'す \tx\tももの\t*,"a"\t1,5 漢'.encode()
        ],
    }[target]


TARGETS = {
    f.__name__: f
    for f in (
        text,
        model_arrays,
        model_header,
        corpus,
        reading_list,
        user_dictionary,
        skk,
        mecab,
        mecab_command,
    )
}
