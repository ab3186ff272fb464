"""Time and peak memory of `adapt` on ten million characters, beside plain analysis of them.

python benchmarks/adaptation.py CORPORA
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from kotowari._text.decoding import read_lines

CHARACTERS = 10_000_000


def measured(*arguments: str) -> tuple[float, float]:
    """Seconds and megabytes."""
    began = time.perf_counter()
    child = os.posix_spawn(
        sys.executable, [sys.executable, "-m", "kotowari", *arguments], os.environ
    )
    _, status, usage = os.wait4(child, 0)
    if status:
        sys.exit(f"kotowari {arguments[0]} failed")
    return time.perf_counter() - began, usage.ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        text, size = Path(folder, "text"), 0
        with text.open("w", encoding="utf-8") as stream:
            for line in read_lines(Path(sys.argv[1], "ja-raw", "wiki-kyoto.txt.xz")):
                if size < CHARACTERS:
                    size += stream.write(line + "\n") - 1
        plain = measured("analyze", str(text), "-o", os.devnull)
        adapted = measured("adapt", str(text), "-o", f"{folder}/model")
    for name, (seconds, megabytes) in (("analyze", plain), ("adapt", adapted)):
        print(f"{name:<8}{seconds:6.0f} s {seconds / plain[0]:4.1f}x {megabytes:6.0f} MB")


if __name__ == "__main__":
    main()
