"""Imports point down in the kernels too, which import-linter does not read."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "src" / "kotowari"
IMPORT = re.compile(r"^\s*(?:from|c?import) kotowari\.(\w+)", re.MULTILINE)


def allowed_imports():
    """What each package may import. `a | b` may not import each other; `a : b` may."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    allowed, below = {}, set()
    for layer in reversed(settings["tool"]["importlinter"]["contracts"][0]["layers"]):
        names = set(re.findall(r"\w+", layer))
        for name in names:
            allowed[name] = below | (names if ":" in layer else {name})
        below |= names
    return allowed


def test_kernels_import_only_from_lower_layers():
    allowed = allowed_imports()
    imports = {
        (file.relative_to(PACKAGE), imported)
        for file in [*PACKAGE.rglob("*.pyx"), *PACKAGE.rglob("*.pxd")]
        for imported in IMPORT.findall(file.read_text(encoding="utf-8"))
    }
    assert (Path("_lattice/tagger.pyx"), "_doc") in imports
    assert "_learn" not in allowed["_formats"] | allowed["_lattice"]
    assert [(file, name) for file, name in imports if name not in allowed[file.parts[0]]] == []
