"""`help()` and an editor are enough: all that is public has a docstring whose example runs."""

import ast
import dataclasses
import doctest
import inspect
import pydoc
import re
from pathlib import Path

import pytest

import kotowari

PUBLIC = {name: getattr(kotowari, name) for name in kotowari.__all__}
PUBLIC |= {
    f"{name}.{member}": value
    for name, owner in PUBLIC.items()
    if inspect.isclass(owner)
    for member, value in vars(owner).items()
    if (member == "__call__" or not member.startswith("_"))
    and member not in getattr(owner, "__dataclass_fields__", ())  # the class describes these
}
TAKE_ARGUMENTS = [
    name
    for name, each in PUBLIC.items()
    if inspect.isfunction(each) or dataclasses.is_dataclass(each)
]


@pytest.mark.parametrize("name", ["kotowari", *PUBLIC])
def test_there_is_an_example_and_it_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = PUBLIC.get(name, kotowari).__doc__ or ""
    example = doctest.DocTestParser().get_doctest(text, {"kotowari": kotowari}, name, None, None)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", TAKE_ARGUMENTS)
def test_arguments_and_errors_are_described(name):
    text = inspect.getdoc(PUBLIC[name])
    arguments = [each for each in inspect.signature(PUBLIC[name]).parameters if each != "self"]
    assert re.findall(r"^    ([a-z_]+): ", text, re.MULTILINE) == arguments
    assert inspect.isclass(PUBLIC[name]) or "Raises:" in text


def test_the_stub_has_the_docstrings_of_the_compiled_classes():
    stub = Path(kotowari.__file__).parent / "_doc" / "doc.pyi"
    in_stub = {}
    for owner in ast.parse(stub.read_text("utf-8")).body:
        if isinstance(owner, ast.ClassDef):
            in_stub[owner.name] = ast.get_docstring(owner)
            for member in owner.body:
                if isinstance(member, ast.FunctionDef):
                    in_stub[f"{owner.name}.{member.name}"] = ast.get_docstring(member)
    for name, each in PUBLIC.items():
        if name.partition(".")[0] in ("Doc", "Span", "Token"):
            assert in_stub[name] == inspect.getdoc(each)


def test_help_lists_every_public_name():
    text = pydoc.render_doc(kotowari, renderer=pydoc.plaintext)
    for name in kotowari.__all__:
        assert re.search(rf"^    (class )?{name}\(", text, re.MULTILINE)
