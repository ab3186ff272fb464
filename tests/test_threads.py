"""Threads may share an analyser and its results, with the GIL or without it."""

import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

import kotowari

THREADS = 8
TEXTS = [
    f"{number}人の子どもが{place}へ{verb}。ヌベリカを{number}00円で買った！"
    for number in range(1, 9)
    for place, verb in [("東京", "行った"), ("市場", "通った"), ("茅ヶ崎", "引っ越した")]
]


@pytest.fixture(autouse=True)
def frequent_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


def at_once(work):
    """What each thread gets, when all start together."""
    barrier = Barrier(THREADS)

    def run(_):
        barrier.wait()
        return work()

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(run, range(THREADS)))


def strings(doc):
    return [
        (t.surface, t.tag, t.lemma, t.reading, t.normalized, t.furigana, t.romaji, t.morph)
        for t in doc
    ]


@pytest.mark.parametrize("name", ["ja", "ja-fast", "ja-ud", "en"])
def test_one_analyser(name):
    analyzer = kotowari.load(name).with_words(["ヌベリカ"])

    def work():
        parsed = [analyzer.parse(text) for text in TEXTS[:6]]
        return (
            [analyzer.split(text) for text in TEXTS],
            [strings(analyzer(text)) for text in TEXTS],
            [strings(doc) for doc in analyzer.nbest(TEXTS[0], 3)],
            [(doc._arcs(), doc._entity_rows()) for doc in parsed],
        )

    assert at_once(work) == [work()] * THREADS


def test_docs_that_nobody_has_read_yet(ja):
    expected = [strings(ja(text)) for text in TEXTS]
    for _ in range(10):
        docs = [ja(text) for text in TEXTS]
        assert at_once(lambda docs=docs: [*map(strings, docs)]) == [expected] * THREADS


def test_one_converter_and_its_candidates(ja):
    typed = ["きょうはいいてんきですね", "さんびきのねこ", "とうきょうえきにいく"]
    shared = [ja.convert(kana)[0] for kana in typed]

    def work():
        lists = [[each.text for each in ja.convert(kana, 5)] for kana in typed]
        return lists, [[segment.alternatives for segment in each.segments] for each in shared]

    assert at_once(work) == [work()] * THREADS


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="Python has a GIL")
def test_no_kernel_turns_the_gil_on():
    folder = Path(kotowari.__file__).parent
    paths = (path.relative_to(folder.parent).with_suffix("") for path in folder.rglob("*.pyi"))
    imports = "".join(f"import {'.'.join(path.parts)}\n" for path in paths)
    program = imports + "import sys; sys.exit(sys._is_gil_enabled())"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
