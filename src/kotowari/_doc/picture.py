"""Draws trees, for a terminal and as SVG. A box is a bunsetsu, or a word where there are none."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import accumulate

from kotowari._doc.doc import Doc, Span
from kotowari._text.display import aligned, cell_width, printable

# In pixels.
_CELL = 9
_SMALL_CELL = 6.5
_GAP = 22
_ARC_STEP = 24
_BORDER = 12
_BELOW_ARCS = 58
_STYLE = 'font-family="system-ui, sans-serif" font-size="16" text-anchor="middle" fill="#1f2933"'
_ARC_COLOUR = "#2f6f9f"


@dataclass
class _Box:
    text: str
    note: str
    relation: str
    head: int | None
    children: list[int] = field(default_factory=list)


def _boxes(sentence: Doc | Span) -> list[_Box]:
    # With Universal Dependencies, whose tags are in ASCII, the arcs between words say more.
    if (bunsetsu := sentence.bunsetsu) and not sentence[0].pos.isascii():
        places = {span: at for at, span in enumerate(bunsetsu)}
        boxes = [
            _Box(
                text=b.text,
                note="",
                relation=b.relation or "",
                head=places[b.head] if b.head else None,
            )
            for b in bunsetsu
        ]
    else:
        first = sentence[0].index
        boxes = [
            _Box(
                text=t.surface,
                note=t.pos,
                relation=t.relation or "",
                head=t.head.index - first if t.head else None,
            )
            for t in sentence
        ]
    for at, box in enumerate(boxes):
        if box.head is not None:
            boxes[box.head].children.append(at)
    return boxes


def _bottom_up(boxes: Sequence[_Box]) -> list[int]:
    order = [at for at, box in enumerate(boxes) if box.head is None]
    for at in order:
        order += boxes[at].children
    return order[::-1]


def draw_text(sentence: Doc | Span) -> str:
    """A line for each box. It runs right to the bar that joins it with its head."""
    boxes = _boxes(sentence)
    levels = [0] * len(boxes)
    for at in _bottom_up(boxes):
        levels[at] = max((levels[child] + 1 for child in boxes[at].children), default=0)
    ends = [levels[at] + 1 if n.head is None else levels[n.head] for at, n in enumerate(boxes)]
    cells = [["──"] * end for end in ends]
    for at, box in enumerate(boxes):
        if not box.children:
            continue
        top, bottom = min([at, *box.children]), max([at, *box.children])
        for row in range(top, bottom + 1):
            cells[row] += ["  "] * (levels[at] - len(cells[row]))
            corners = "┬┼┴" if row == at else "┐┤┘" if boxes[row].head == at else ""
            joint = "─" + corners[(row > top) + (row == bottom)] if corners else " │"
            cells[row][levels[at] - 1] = joint
    has_notes = any(box.note for box in boxes)
    labels = aligned([[n.text, *[n.note] * has_notes, n.relation] for n in boxes])
    return "".join(f"{label} {''.join(row)}\n" for label, row in zip(labels, cells, strict=True))


def _text(x: float, y: float, text: str, style: str = "") -> str:
    safe = escape(printable(text)).replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd")
    return f'<text x="{x:g}" y="{y:g}"{style}>{safe}</text>' if text else ""


def _arc_heights(boxes: Sequence[_Box]) -> list[int]:
    """For each box, the height of its arc: one above all the arcs that it spans."""
    heights = [0] * len(boxes)
    tallest = [[0, 0] for _ in boxes]  # on the left and the right
    for at in _bottom_up(boxes):
        for child in sorted(boxes[at].children, key=lambda child: abs(child - at)):
            side = child > at
            heights[child] = max(tallest[at][side], tallest[child][not side]) + 1
            tallest[at][side] = max(heights[child], tallest[child][side])
    return heights


def _drawn(boxes: Sequence[_Box], top: float) -> tuple[list[str], float, float]:
    """The elements of one sentence, its width and its bottom."""
    widths = [
        _GAP
        + max(
            _CELL * cell_width(printable(n.text)),
            _SMALL_CELL * cell_width(n.note),
            _SMALL_CELL * cell_width(n.relation) + _GAP / 2,
        )
        for n in boxes
    ]
    lefts = list(accumulate(widths, initial=float(_BORDER)))
    xs = [round(left + width / 2) for left, width in zip(lefts, widths, strict=False)]
    heights = _arc_heights(boxes)
    floor = top + _ARC_STEP * max(heights) + 8
    elements = []
    for box, x, height in zip(boxes, xs, heights, strict=True):
        elements.append(_text(x, floor + 20, box.text, "" if height else ' font-weight="bold"'))
        elements.append(_text(x, floor + 37, box.note, ' font-size="11" fill="#616e7c"'))
        if box.head is None:
            continue
        direction = 1 if xs[box.head] < x else -1
        roof = floor - _ARC_STEP * height
        start = xs[box.head] + 7 * direction
        elements.append(
            f'<path d="M{start} {floor:g}V{roof + 8:g}q0 -8 {8 * direction} -8H{x - 8 * direction}'
            f'q{8 * direction} 0 {8 * direction} 8V{floor - 6:g}" '
            f'fill="none" stroke="{_ARC_COLOUR}"/>'
            f'<path d="M{x} {floor:g}l-4 -7h8z" fill="{_ARC_COLOUR}"/>'
        )
        style = f' font-size="11" fill="{_ARC_COLOUR}"'
        elements.append(_text((start + x) / 2, roof - 4, box.relation, style))
    return elements, lefts[-1] + _BORDER, floor + _BELOW_ARCS


def draw_svg(sentences: Iterable[Doc | Span]) -> str:
    """One picture with the sentences one under another. Arrows point from head to dependent."""
    elements: list[str] = []
    width = height = float(_BORDER)
    for sentence in sentences:
        if len(sentence):
            drawn, own_width, height = _drawn(_boxes(sentence), height)
            elements += filter(None, drawn)
            width = max(width, own_width)
    size = f'width="{width:.0f}" height="{height:.0f}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0f} {height:.0f}" '
        f"{_STYLE}>",
        f'<rect {size} fill="#fff"/>',
        *elements,
        "</svg>\n",
    ]
    return "\n".join(lines)
