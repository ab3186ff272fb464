"""Where sentences end.

The rules look at tokens rather than characters, so a full stop inside a word, a number or an
address never ends a sentence.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_STOPS = frozenset("。｡．.！!？?‼⁇⁈⁉।")
_OPENER_OF = dict(zip("」』）)］]｝}】〉》〕｣”", "「『（(［[｛{【〈《〔｢“", strict=True))
_OPENERS = frozenset(_OPENER_OF.values())
_QUOTING_PARTICLES = frozenset(("と", "って", "という", "など", "の", "を", "が"))


def is_stop(word: str) -> bool:
    return _STOPS.issuperset(word)


def sentence_ends(text: str, spans: Sequence[tuple[int, int]]) -> list[int]:
    """For tokens at `spans` of `text`, the index after each sentence's last token."""
    words = [text[start:end] for start, end in spans]
    gaps = [text[spans[at - 1][1] : spans[at][0]] if at else "" for at in range(len(spans))]
    enclosed = _enclosed(words, gaps)
    ends = []
    stop = ""  # the stop that the last tokens made, if they made one
    for at, (word, gap) in enumerate(zip(words, gaps, strict=True)):
        trails = not gap and (is_stop(word) or word in _OPENER_OF or word in "\"'’")
        if _breaks_line(gap) or (stop and not trails and _starts_sentence(stop, gap, word)):
            ends.append(at)
        if is_stop(word) and not enclosed[at]:
            stop = word
        elif not trails:
            stop = ""
    return [*ends, len(words)] if words else []


def _breaks_line(gap: str) -> bool:
    return bool(gap) and any(mark in gap for mark in "\n\r\u2028\u2029")


def _starts_sentence(stop: str, gap: str, word: str) -> bool:
    if stop[-1] in "。｡":
        return True
    if stop[-1] in ".．":
        return not word[0].islower() and bool(gap or not word.isascii())
    return bool(gap) or word not in _QUOTING_PARTICLES


def _enclosed(words: list[str], gaps: list[str]) -> list[bool]:
    """Which tokens lie inside a pair of brackets. A bracket that never closes holds nothing."""
    depth_change = [0] * len(words)
    waiting: dict[str, list[int]] = {}
    for at, word in enumerate(words):
        if _breaks_line(gaps[at]):
            waiting.clear()
        if word in _OPENERS:
            waiting.setdefault(word, []).append(at)
        elif openers := waiting.get(_OPENER_OF.get(word, "")):
            depth_change[openers.pop()] += 1
            depth_change[at] -= 1
    depth = 0
    return [(depth := depth + change) > 0 for change in depth_change]
