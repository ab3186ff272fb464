"""Runs the examples of the manual: the Python sessions, and the `console` blocks."""

import doctest
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from support import COMMAND

ROOT = Path(__file__).parent.parent
PAGES = {
    page: page.read_text("utf-8") for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}
COMMANDS = [
    example.partition("\n")[::2]
    for text in PAGES.values()
    for block in re.findall(r"^```console\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]
]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if ">>>" in PAGES[p]], ids=lambda page: page.name
)
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted
    assert not failed


@pytest.mark.skipif(os.name != "posix", reason="they are for a POSIX shell")
@pytest.mark.parametrize(("command", "printed"), COMMANDS, ids=range(len(COMMANDS)))
def test_command_examples(command, printed):
    script = f'kotowari() {{ {shlex.join(COMMAND)} "$@"; }}; {command}'
    done = subprocess.run(["sh", "-c", script], capture_output=True, cwd=ROOT, check=True)
    assert done.stdout.decode().rstrip("\n") == printed.rstrip("\n")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (page.parent / file).resolve() if file else page
        assert target.exists()
        headings = re.findall("^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
        assert anchor in (
            "",
            *(re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings),
        )
