"""Stores a finished model where the package's build finds it.

A model is cut where each component begins, and the pieces are compressed apart. So no file grows
too big for git, and a component that did not change is not stored again.
"""

import lzma
import tempfile
from itertools import pairwise
from pathlib import Path

from compacting import compact

from kotowari._store.atomic import replacing
from kotowari._store.model_file import ModelFile

MODELS = Path(__file__).resolve().parent.parent / "models"


def bundle(model: Path, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        compact(model, Path(scratch, "model"))
        _compress(Path(scratch, "model"), folder)


def _compress(model: Path, folder: Path) -> None:
    """The pieces, joined in the order of their names, are the model again."""
    starts = {"0-header": 0}
    for name, offset in sorted(ModelFile(str(model)).offsets.items()):
        starts.setdefault(name.partition(".")[0], offset)
    data = model.read_bytes()
    folder.mkdir(parents=True, exist_ok=True)
    pieces = [folder / f"{component}.xz" for component in starts]
    for piece, (start, end) in zip(pieces, pairwise([*starts.values(), len(data)]), strict=True):
        if not piece.exists() or lzma.decompress(piece.read_bytes()) != data[start:end]:
            with replacing(piece) as stream:
                stream.write(lzma.compress(data[start:end]))
    for stale in set(folder.glob("*.xz")) - set(pieces):
        stale.unlink()
