import gc
import itertools
import multiprocessing
import pickle
import shutil
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import DATA, surfaces

import kotowari
from kotowari._analyzer import components_of

TEXTS = ["東京に行った。", "", "猫がパンを食べた。", "すもももももももものうち"] * 400


def test_words_tags_lemmas_and_readings(ja):
    assert [(t.surface, t.start, t.end, t.pos, t.lemma, t.reading) for t in ja(TEXTS[0])] == [
        ("東京", 0, 2, "名詞", "東京", "とうきょう"),
        ("に", 2, 3, "助詞", "に", "に"),
        ("行った", 3, 6, "動詞", "行く", "いった"),
        ("。", 6, 7, "特殊", "。", "。"),
    ]
    assert ja("東京")[0].tag == "名詞-地名"
    assert [t.is_unknown for t in ja("ズンバコドロを見た")] == [True, False, False]


def test_context_picks_the_reading(ja):
    assert ja("調査を行った。")[2].reading == "おこなった"
    assert ja("会社に行く")[0].reading == "かいしゃ"
    assert ja("株式会社")[-1].reading == "がいしゃ"


def test_nbest_is_ordered_and_distinct(ja):
    docs = ja.nbest("外国人参政権について話した", 30)
    assert len(docs) == len(set(docs)) == 30
    assert [doc.score for doc in docs] == sorted((doc.score for doc in docs), reverse=True)
    assert docs[0].score == ja(docs[0].text).score


def test_tag_keeps_the_given_words(ja):
    doc = ja.tag(["東", "京に", "New York", "行った"])
    assert surfaces(doc) == ["東", "京に", "New York", "行った"]
    assert (doc.text, doc[-1].pos) == ("東 京に New York 行った", "動詞")


@pytest.mark.parametrize("threads", [1, 2])
def test_pipe_is_ordered_and_streams(ja, threads):
    assert list(ja.pipe(TEXTS, threads=threads)) == [ja(text) for text in TEXTS]
    assert next(ja.pipe(itertools.cycle(TEXTS), threads=threads)).text == TEXTS[0]


@pytest.mark.parametrize(
    "call",
    [
        lambda a: a.nbest("猫", -1),
        lambda a: a.nbest("猫", 10**9),
        lambda a: a.pipe("猫"),
        lambda a: a.pipe([], threads=0),
        lambda a: a.tag("猫"),
        lambda a: a.tag(["猫", ""]),
        lambda a: kotowari.load("no such model"),
    ],
)
def test_bad_arguments(tiny, call):
    with pytest.raises(kotowari.KotowariError):
        call(tiny)


@pytest.mark.parametrize("text", [None, b"cat", 1])
def test_only_str_is_text(tiny, text):
    for call in (tiny, tiny.split):
        with pytest.raises(TypeError):
            call(text)


def test_eight_threads_agree(ja):
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(ja, TEXTS)) == [ja(text) for text in TEXTS]


def test_an_analyser_pickles_by_reference(ja, tiny):
    for analyzer in (ja, tiny):
        pickled = pickle.dumps(analyzer)
        assert len(pickled) < 500
        assert pickle.loads(pickled)(TEXTS[2]) == analyzer(TEXTS[2])


@pytest.mark.parametrize(
    "start", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_other_processes(ja, start):
    with multiprocessing.get_context(start).Pool(1) as pool:
        assert pool.map(ja, TEXTS[:4]) == [ja(text) for text in TEXTS[:4]]


def test_a_result_outlives_later_calls_and_its_analyser():
    analyzer = kotowari.load(DATA / "format-1" / "linear.kotowari")
    token = analyzer("猫が鳴いた。")[2]
    analyzer("犬はパンを食べた。")
    del analyzer
    gc.collect()
    assert (token.surface, token.lemma, token.reading) == ("鳴いた", "鳴く", "ないた")


def python(code):
    return subprocess.run([sys.executable, "-c", code], check=True, capture_output=True).stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs resource limits")
@pytest.mark.parametrize(
    "kept",
    [
        "kotowari.load('ja')('猫')",
        "kotowari.load('ja').convert('ねこ')",
        "kotowari.load(path)('猫')[0]",
        "kotowari.load(path, user_dict=words)",
        "kotowari.load(path, user_dict=words)('猫')",
        "pickle.loads(pickled)",
    ],
)
def test_more_results_are_kept_than_files_may_be_open(tiny_path, tmp_path, kept):
    """No plain analyser is kept, so each load makes a new one."""
    (tmp_path / "words").write_text("犬が猫\n", encoding="utf-8")
    code = f"""
import pickle, resource, kotowari
path, words = {str(tiny_path)!r}, {str(tmp_path / "words")!r}
pickled = pickle.dumps(kotowari.load(path, user_dict=words))
resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))
print(len([{kept} for _ in range(300)]))
"""
    assert int(python(code)) == 300


def test_a_file_is_released_with_its_last_result(tiny_path, tmp_path):
    analyzer = kotowari.load(shutil.copy(tiny_path, tmp_path))
    assert kotowari.load(tmp_path / tiny_path.name) is analyzer
    file = weakref.ref(components_of(analyzer).file)
    doc = analyzer.with_words(["犬が猫"]).parse("猫が鳴く。")
    del analyzer
    gc.collect()
    assert file() is not None
    del doc
    assert file() is None


def test_the_sum_over_analyses_has_a_limit(ngram):
    assert ngram.score("猫" * 100_000) < 0
    with pytest.raises(kotowari.KotowariError, match="up to 100,000 characters"):
        ngram.score("猫" * 100_001)


def test_calls_leave_no_objects_behind(ja):
    def calls():
        for text in TEXTS:
            ja.split(text), ja.nbest(text, 2), [(t.lemma, t.reading) for t in ja(text)]
        gc.collect()
        return sys.getallocatedblocks()

    assert abs(calls() - calls()) < 100


def test_the_first_result_waits_for_no_large_module():
    code = "import sys; old = {*sys.modules}; import kotowari; kotowari.load('ja')('猫')[0].pos; "
    imported = set(python(code + "print(*{*sys.modules} - old)").split())
    assert not {b"functools", b"json", b"re", b"typing"} & imported


def test_analysis_imports_nothing_heavy():
    code = "import sys, kotowari; kotowari.load('ja')('猫')[0].reading; print(*sys.modules)"
    assert not {b"numpy", b"scipy", b"rich", b"click"} & set(python(code).split())
