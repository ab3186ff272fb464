"""Reads MeCab's resource files, dicrc and mecabrc."""

import codecs

from kotowari._errors import FileError


def read_settings(path: str) -> dict[str, bytes]:
    """Lines of `key = value`. As in MeCab, the first of a key wins, and values keep their bytes."""
    try:
        with open(path, "rb") as stream:
            lines = stream.read().removeprefix(codecs.BOM_UTF8).splitlines()
    except OSError as error:
        raise FileError(path, error) from None
    settings: dict[str, bytes] = {}
    for number, line in enumerate(map(bytes.lstrip, lines), 1):
        if not line or line.startswith((b";", b"#")):
            continue
        key, equals, value = line.partition(b"=")
        if b"\0" in line:
            raise FileError(path, "it has NUL bytes, as UTF-16 does; save it as UTF-8", number)
        if not equals:
            raise FileError(path, "expected key = value", number)
        settings.setdefault(key.rstrip().decode("latin-1"), value.lstrip())
    return settings
