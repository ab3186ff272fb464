"""Fuzz with atheris: python fuzz/fuzz.py TARGET [libFuzzer's options, or a saved input]"""

import sys
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["kotowari"]):
    import targets

    import kotowari


def run(data: bytes) -> None:
    with suppress(kotowari.KotowariError):
        targets.TARGETS[sys.argv[1]](data)


def main() -> None:
    corpus = Path(targets.SCRATCH.name, "corpus")
    corpus.mkdir()
    for number, seed in enumerate(targets.seeds(sys.argv[1])):
        (corpus / str(number)).write_bytes(seed)
    options = sys.argv[2:]
    is_replay = any(not option.startswith("-") for option in options)
    atheris.Setup([sys.argv[0], *options, *[str(corpus)] * (not is_replay)], run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
