"""What the command gets from Click's own `main`."""

import os
import sys

import click
import pytest
from support import output

from kotowari._cli.main import main


def test_shell_completion():
    env = {"_KOTOWARI_COMPLETE": "bash_complete", "COMP_WORDS": "kotowari ana", "COMP_CWORD": "1"}
    assert output(env=env) == "plain,analyze\n"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [(["-Owakati", "*.txt"], "猫 だ\n"), (["mecab", "-F", "*.txt", "a.txt"], "*.txt*.txtEOS\n")],
)
def test_windows_expands_patterns_but_not_formats(
    tmp_path, monkeypatch, capfd, arguments, expected
):
    class WindowsOs:
        name = "nt"

        def __getattr__(self, name):
            return getattr(os, name)

    (tmp_path / "a.txt").write_text("猫だ\n", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(click.core, "os", WindowsOs())
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(sys, "argv", ["kotowari", *arguments])
    with pytest.raises(SystemExit) as ended:
        main()
    assert (ended.value.code, capfd.readouterr().out) == (0, expected)
