"""Limits refuse quickly under a cap on memory, and failures leave old files whole."""

import gzip
import os
import subprocess
import time
from pathlib import Path

import pytest
from support import COMMAND, DATA

import kotowari

resource = pytest.importorskip("resource")
MEMORY = 1 << 30
TRANSITION = DATA / "format-1" / "transition.kotowari"


def capped(*arguments, limit=(resource.RLIMIT_DATA, MEMORY), input=b""):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=input,
        capture_output=True,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(limit[0], (limit[1], limit[1])),
    )


def failure(*arguments, **settings):
    done = capped(*arguments, **settings)
    assert done.returncode in (1, 2)
    assert done.stderr.count(b"\n") == 1
    return done.stderr.decode()


@pytest.mark.parametrize(
    ("arguments", "text", "cause"),
    [
        (["analyze"], gzip.compress(b"a" * 10**7) * 300, "<stdin>:1: the line is over 20,000,000"),
        (["convert"], "あ".encode() * 100_001, "<stdin>:1: the line is over 100,000"),
        (["analyze", "--nbest", 10_001], b"", "1<=x<=10000"),
        (["analyze", "--nbest", 10_000], "猫".encode() * 6000, "an N-best list is for up to"),
        (
            ["parse", "-m", TRANSITION, "--lines"],
            b"a " * 100_001,
            "sentences of up to 100,000 words",
        ),
        (["evaluate", "-"], b"(S (N a) " + b"(" * 10**6, "<stdin>:1: brackets nest more than 500"),
        (["analyze", "--unwrap"], gzip.compress((b"a" * 999 + b"\n") * 1000) * 30, "20,000,000"),
        (["mecab", "-N", 513], b"", "512"),
    ],
    ids=["line", "kana", "n", "n times length", "sentence", "depth", "paragraph", "-N"],
)
def test_refusals(arguments, text, cause):
    assert cause in failure(*arguments, input=text)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["analyze", "-f", "yomi"], "一" * 150_000),  # every letter has many readings
        (["analyze", "-f", "json", "--lines"], "2人" * 50_000),
        (["parse", "--lines", "-m", "ja-ud"], "猫の" * 10_000),
        (["parse", "--lines", "-m", "en"], "a cat and " * 7000),
    ],
    ids=["readings", "shared readings", "ja-ud", "en"],
)
def test_one_long_sentence_fits(arguments, text):
    done = capped(*arguments, input=text.encode())
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.fixture
def old(tmp_path):
    (tmp_path / "out").write_text("old")
    return tmp_path / "out"


@pytest.mark.parametrize(
    "arguments",
    [
        ["train", DATA / "tiny.knp"],
        ["adapt", "-", "-m", DATA / "format-1" / "ngram.kotowari"],
        ["import-mecab", DATA / "mecab"],
        *([command] for command in ("analyze", "parse", "convert", "discover")),
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_full_disk(old, arguments):
    text, no_room = "モグラボがなく。\n".encode() * 9, (resource.RLIMIT_FSIZE, 50)
    assert "out: File too large" in failure(*arguments, "-o", old, limit=no_room, input=text)
    assert (old.read_text(), [*old.parent.iterdir()]) == ("old", [old])


@pytest.mark.parametrize("stop", ["kill", "terminate"])
def test_a_kill_while_writing(old, stop):
    with subprocess.Popen([*COMMAND, "analyze", "-o", old], stdin=subprocess.PIPE) as process:
        process.stdin.write("猫が鳴く。\n".encode())
        process.stdin.flush()
        while not any(file.stat().st_size for file in old.parent.glob("out.*.tmp")):
            assert process.poll() is None
            time.sleep(0.01)
        getattr(process, stop)()
        process.wait()
    assert old.read_text() == "old"
    assert stop == "kill" or [*old.parent.iterdir()] == [old]


def test_the_models_fit_the_budget_of_an_install():
    """The code takes 10 MB of the 250."""
    models = Path(kotowari.__file__).with_name("_models").iterdir()
    assert sum(model.stat().st_size for model in models) < 240e6
