import multiprocessing
import os
import signal
import socket
from functools import partial

import pytest
from distributed import LocalCluster
from support import output, refusal

from kotowari._cli.rendering import Renderer
from kotowari._integrations.cluster import cluster
from kotowari._text.batches import batched

LINES = [
    f"{n}番のモグラボ{'アイウエオ'[n % 5]}は魚を食べた。雨だ。" * (n % 4) for n in range(18_000)
]


@pytest.fixture(scope="module")
def local():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with LocalCluster(**options, dashboard_address=None) as started:
        yield started


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    path = tmp_path_factory.mktemp("cluster") / "text"
    path.write_text("\n".join(LINES), encoding="utf-8")
    return path


@pytest.mark.parametrize("command", ["analyze", "parse", "discover"])
def test_the_result_equals_that_of_one_process(local, text, command):
    assert output(command, text, "--cluster", local.scheduler_address) == output(command, text)


def test_adapt_writes_the_same_bytes(local, text, ngram, tiny, tmp_path):
    for model in (ngram, tiny):
        arguments = ("adapt", text, "-m", model._file.path, "-o")
        output(*arguments, tmp_path / "alone")
        output(*arguments, tmp_path / "shared", "--cluster", local.scheduler_address)
        assert (tmp_path / "alone").read_bytes() == (tmp_path / "shared").read_bytes()


def test_a_worker_killed_in_mid_run_loses_nothing(local, ja):
    work, batches = Renderer(ja, "mecab", False, False, False, False), [*batched(LINES * 5)]
    results = []
    with cluster(local.scheduler_address) as workers:
        for result in workers.map(work, batches):
            if not results:
                os.kill(local.workers[0].pid, signal.SIGKILL)
            results.append(result)
    assert results == [*map(work, batches)]


def test_it_can_start_its_own(tmp_path):
    (tmp_path / "words").write_text("猫が鳴く\n", encoding="utf-8")
    options = ("-f", "wakati", "--user-dict", tmp_path / "words", "--cluster", "local")
    assert output("analyze", *options, input="猫が鳴くの\n\n") == "猫が鳴く の\n\n"


def test_a_bad_address():
    assert "no Dask scheduler" in refusal("analyze", "--cluster", "nonsense://")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert "no Dask scheduler" in refusal("analyze", "--cluster", address)


def test_multiprocessing(ja):
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert pool.map(partial(type(ja).parse, ja), LINES[:9]) == [*map(ja.parse, LINES[:9])]
