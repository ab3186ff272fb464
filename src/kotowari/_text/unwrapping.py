"""Joins the hard-wrapped lines of each paragraph."""

from __future__ import annotations

import re
from bisect import bisect_right

from kotowari._errors import UsageError
from kotowari._text.folding import MAX_CHARS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

_BREAK = re.compile(r"(\r\n|\r|\n)")
_BLANKS = " \t\u3000"
_HEADING = re.compile(r"#{1,6} ")
_RULE = re.compile(r"[-=*_─━]{3,}\s*$")
_INDENT_OR_MARKER = re.compile(
    r"\u3000|[ \t]*(?:[-*+] |[・･•●○◎■□◆◇▼▽★☆※①-⑳]|\d{1,2}(?:[.)] |[.．）](?![\d!-~]))"
    r"|[(（]\d{1,2}[)）])"
)
# Kana, kanji, their punctuation, and the full-width and half-width forms.
_UNSPACED = re.compile(
    "[\u3001-\u30ff\u31f0-\u9fff\uf900-\ufaff\uff01-\uff9f\U00020000-\U0003ffff"
    "\U000e0100-\U000e01ef]"
)


def continues(before: str, line: str) -> bool:
    """Whether a line is in the paragraph of the line before."""
    for each in (before, line):
        if not each or each.isspace() or _HEADING.match(each) or _RULE.match(each):
            return False
    return not _INDENT_OR_MARKER.match(line)


def _joint(before: str, line: str) -> str:
    is_hyphenated = before[-1] in "-‐" and before[-2:-1].isalnum()
    return "" if is_hyphenated or _UNSPACED.search(before[-1] + line[0]) else " "


class Unwrapped:
    """`joined` is the text with each paragraph on one line."""

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"the text must be a str, not {type(text).__name__}")
        _check_length(len(text))
        self.text = text
        # From each of `_starts` in the joined text, the original lies further on by its shift.
        self._starts, self._shifts = [0], [0]
        before, *rest = _BREAK.split(text)
        parts, at = [before], len(before)
        for line_end, line in zip(rest[::2], rest[1::2], strict=True):
            at += len(line_end) + len(line)
            if continues(before, line):
                left, right = parts[-1].rstrip(_BLANKS), line.lstrip(_BLANKS)
                joint = _joint(left, right)
                dropped = len(parts[-1] + line_end + line) - len(left + joint + right)
                parts[-1:] = left, joint, right
                self._shifts.append(self._shifts[-1] + dropped)
                self._starts.append(at - len(right) - self._shifts[-1])
            else:
                parts += line_end, line
            before = line
        self.joined = "".join(parts)

    def original_span(self, start: int, end: int) -> tuple[int, int]:
        """Of a word of the joined text. It takes in a line break only between its letters."""
        first, last = (bisect_right(self._starts, at) - 1 for at in (start, end - 1))
        return start + self._shifts[first], end + self._shifts[last]


def paragraphs(batches: Iterable[list[str]]) -> Iterator[list[str]]:
    """Batches of lines as batches of paragraphs, still with their line breaks.

    A blank line is one of its own. It ends the paragraph before it without waiting for more.
    """
    held: list[str] = []
    size = 0
    for batch in batches:
        ended = []
        for line in batch:
            if held and not continues(held[-1], line):
                ended.append("\n".join(held))
                held, size = [], 0
            if line.strip():
                held.append(line)
                _check_length(size + len(line))
                size += len(line) + 1
            else:
                ended.append(line)
        if ended:
            yield ended
    if held:
        yield ["\n".join(held)]


def _check_length(chars: int) -> None:
    if chars > MAX_CHARS:
        raise UsageError(f"a text or paragraph to unwrap can have up to {MAX_CHARS:,} characters")
