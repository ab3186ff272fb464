"""What many tests share."""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from kotowari._parsers.trees import top_down

DATA = Path(__file__).parent / "data"
SHARED = Path(__file__).resolve().parents[2] / "shared"
COMMAND = [sys.executable, "-m", "kotowari"]


def shared(relative):
    """A file of the corpora and tools beside the checkout. Without them the test skips."""
    path = SHARED / relative
    if not path.exists():
        reason = f"needs ../shared/{relative}"
        pytest.fail(reason) if os.environ.get("CI") and SHARED.exists() else pytest.skip(reason)
    return path


def run(*arguments, input="", env=None):
    """Run the command line, and return its status, output and errors."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=input.encode() if isinstance(input, str) else input,
        capture_output=True,
        env={**os.environ, **(env or {})},
        timeout=600,
    )
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def output(*arguments, **options):
    status, out, errors = run(*arguments, **options)
    assert (status, errors) == (0, "")
    return out


def refusal(*arguments, **options):
    """The one line with which the command fails."""
    status, _, errors = run(*arguments, **options)
    assert status in (1, 2)
    assert errors.startswith("kotowari: ")
    assert errors.count("\n") == 1
    return errors


def missed(*row):
    """The parameters of a target that is not reached."""
    return pytest.param(*row, marks=pytest.mark.xfail(reason="see docs/figures.md", strict=True))


def scorer(*arguments, input=None, tool="score"):
    command = [sys.executable, "-B", shared(f"tools/{tool}.py"), *arguments]
    return subprocess.run(
        command, input=input, capture_output=True, encoding="utf-8", check=True
    ).stdout


def surfaces(tokens):
    return [token.surface for token in tokens]


def assert_covers(doc):
    """Tokens are slices of the text, in order, with only white space between them."""
    at = 0
    for token in doc:
        assert at <= token.start < token.end
        assert not doc.text[at : token.start].strip()
        assert doc.text[token.start : token.end] == token.surface == token.surface.strip()
        at = token.end
    assert not doc.text[at:].strip()


def assert_trees(doc):
    """Each sentence has one root, which all its tokens reach, and its bunsetsu cover it."""
    for sentence in doc.sentences:
        first = sentence[0].index
        heads = [token.head.index - first if token.head else -1 for token in sentence]
        assert [t.relation for t in sentence if t.head is None] == ["root"]
        assert len(top_down(heads)) == len(sentence)
        if chunks := sentence.bunsetsu:
            assert [token for chunk in chunks for token in chunk] == list(sentence)
            assert all(chunk.head.start > chunk.start for chunk in chunks[:-1])
            assert chunks[-1].head is None


def program(name):
    """The path of a program from a Debian package. Without it the test skips, except in CI."""
    if not (path := shutil.which(name)):
        pytest.fail(f"needs {name}") if os.environ.get("CI") else pytest.skip(f"needs {name}")
    return path


def needs(module):
    """Import a module that the `test` extra lacks. Without it the test skips, except in CI."""
    return import_module(module) if os.environ.get("CI") else pytest.importorskip(module)


def dict_index(*arguments):
    """Run Debian's mecab-dict-index on a source in UTF-8."""
    tools = Path(program("mecab")).resolve().parents[1]
    tool = next(tools.glob("lib*/mecab/mecab-dict-index"))
    subprocess.run([tool, "-f", "utf-8", *arguments], check=True, capture_output=True)
