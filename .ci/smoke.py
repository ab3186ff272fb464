"""The main jobs, on an installed package. Run it from outside the checkout."""

import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import kotowari

assert Path(sys.prefix) in Path(kotowari.__file__).parents, "this is not the installed package"
for name in ("py.typed", "_doc/doc.pyi", "_server/page.html"):
    assert files("kotowari").joinpath(name).is_file(), name
for model in ("ja", "ja-fast"):
    command = [sys.executable, "-m", "kotowari", "analyze", "-m", model, "-f", "wakati"]
    printed = subprocess.check_output(command, input="東京に行った。\n".encode())
    assert printed.decode() == "東京 に 行った 。\n", printed
ja = kotowari.load("ja")
assert ja.parse("猫が鳴く")[0].head.surface == "鳴く"
assert ja.convert("とうきょうにいった")[0].text == "東京に行った"
assert kotowari.load("en").parse("I ran")[0].relation == "nsubj"
assert kotowari.load("ja-ud")("東京に行った")[2].reading == "いっ"
size = sum(file.stat().st_size for file in Path(kotowari.__file__).parent.rglob("*"))
assert size < 250e6, f"{size / 1e6:.0f} MB installed"
print(f"the installed package works, and takes {size / 1e6:.0f} MB")
