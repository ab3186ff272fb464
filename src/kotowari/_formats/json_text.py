"""JSON that stays on one line."""

import json
import re
from collections.abc import Mapping

_encode = json.JSONEncoder(ensure_ascii=False).encode
_LINE_END = re.compile("[\x85\u2028\u2029]")  # as some readers take these


def json_text(value: object) -> str:
    return _LINE_END.sub(lambda found: f"\\u{ord(found[0]):04x}", _encode(value))


def json_line(fields: Mapping[str, object]) -> str:
    return json_text(fields) + "\n"
