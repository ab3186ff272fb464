"""JSON that stays on one line."""

import json
from collections.abc import Mapping
from json.encoder import encode_basestring

_encode = json.JSONEncoder(ensure_ascii=False).encode
_LINE_ENDS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}  # to some readers


def on_one_line(text: str) -> str:
    if "\x85" in text or "\u2028" in text or "\u2029" in text:
        return text.translate(_LINE_ENDS)
    return text


def json_text(value: object) -> str:
    return on_one_line(encode_basestring(value) if isinstance(value, str) else _encode(value))


def json_line(fields: Mapping[str, object]) -> str:
    return json_text(fields) + "\n"
