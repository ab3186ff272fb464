"""Stores a finished model where the package's build finds it."""

import lzma
from pathlib import Path

from kotowari._store.atomic import replacing

MODELS = Path(__file__).resolve().parent.parent / "models"


def bundle(model: Path, output: Path) -> None:
    with replacing(output) as stream:
        stream.write(lzma.compress(model.read_bytes()))
