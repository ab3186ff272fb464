"""Draws trees, for a terminal and as SVG. A node is a bunsetsu, or a word where there are none."""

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
_STOREY = 24
_BORDER = 12
_BELOW_ARCS = 58
_STYLE = 'font-family="system-ui, sans-serif" font-size="16" text-anchor="middle" fill="#1f2933"'
_ARC_COLOUR = "#2f6f9f"


@dataclass
class _Node:
    text: str
    note: str
    relation: str
    head: int | None
    children: list[int] = field(default_factory=list)


def _nodes(sentence: Doc | Span) -> list[_Node]:
    if chunks := sentence.bunsetsu:
        places = {chunk: at for at, chunk in enumerate(chunks)}
        nodes = [
            _Node(c.text, "", c.relation or "", places[c.head] if c.head else None) for c in chunks
        ]
    else:
        first = sentence[0].index
        nodes = [
            _Node(t.surface, t.pos, t.relation or "", t.head.index - first if t.head else None)
            for t in sentence
        ]
    for at, node in enumerate(nodes):
        if node.head is not None:
            nodes[node.head].children.append(at)
    return nodes


def _bottom_up(nodes: Sequence[_Node]) -> list[int]:
    order = [at for at, node in enumerate(nodes) if node.head is None]
    for at in order:
        order += nodes[at].children
    return order[::-1]


def draw_text(sentence: Doc | Span) -> str:
    """A line for each node. It runs right to the bar that joins it with its head."""
    nodes = _nodes(sentence)
    levels = [0] * len(nodes)
    for at in _bottom_up(nodes):
        levels[at] = max((levels[child] + 1 for child in nodes[at].children), default=0)
    ends = [levels[at] + 1 if n.head is None else levels[n.head] for at, n in enumerate(nodes)]
    cells = [["──"] * end for end in ends]
    for at, node in enumerate(nodes):
        top, bottom = min([at, *node.children]), max([at, *node.children])
        for row in range(top, bottom + 1) if node.children else ():
            cells[row] += ["  "] * (levels[at] - len(cells[row]))
            marks = "┬┼┴" if row == at else "┐┤┘" if nodes[row].head == at else ""
            mark = "─" + marks[(row > top) + (row == bottom)] if marks else " │"
            cells[row][levels[at] - 1] = mark
    has_notes = any(node.note for node in nodes)
    labels = aligned([[n.text, *[n.note] * has_notes, n.relation] for n in nodes])
    return "".join(f"{label} {''.join(row)}\n" for label, row in zip(labels, cells, strict=True))


def _text(x: float, y: float, text: str, style: str = "") -> str:
    safe = escape(printable(text)).replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd")
    return f'<text x="{x:g}" y="{y:g}"{style}>{safe}</text>' if text else ""


def _storeys(nodes: Sequence[_Node]) -> list[int]:
    """For each node, the height of its arc: one above all the arcs that it spans."""
    storeys, tallest = [0] * len(nodes), [[0, 0] for _ in nodes]  # on the left and the right
    for at in _bottom_up(nodes):
        for child in sorted(nodes[at].children, key=lambda child: abs(child - at)):
            side = child > at
            storeys[child] = max(tallest[at][side], tallest[child][not side]) + 1
            tallest[at][side] = max(storeys[child], tallest[child][side])
    return storeys


def _drawn(nodes: Sequence[_Node], top: float) -> tuple[list[str], float, float]:
    """The elements of one sentence, its width and its bottom."""
    widths = [
        _GAP
        + max(
            _CELL * cell_width(printable(n.text)),
            _SMALL_CELL * cell_width(n.note),
            _SMALL_CELL * cell_width(n.relation) + _GAP / 2,
        )
        for n in nodes
    ]
    lefts = list(accumulate(widths, initial=float(_BORDER)))
    xs = [round(left + width / 2) for left, width in zip(lefts, widths, strict=False)]
    storeys = _storeys(nodes)
    floor, parts = top + _STOREY * max(storeys) + 8, []
    for node, x, storey in zip(nodes, xs, storeys, strict=True):
        parts.append(_text(x, floor + 20, node.text, "" if storey else ' font-weight="bold"'))
        parts.append(_text(x, floor + 37, node.note, ' font-size="11" fill="#616e7c"'))
        if node.head is None:
            continue
        way, roof = 1 if xs[node.head] < x else -1, floor - _STOREY * storey
        start = xs[node.head] + 7 * way
        parts.append(
            f'<path d="M{start} {floor:g}V{roof + 8:g}q0 -8 {8 * way} -8H{x - 8 * way}'
            f'q{8 * way} 0 {8 * way} 8V{floor - 6:g}" fill="none" stroke="{_ARC_COLOUR}"/>'
            f'<path d="M{x} {floor:g}l-4 -7h8z" fill="{_ARC_COLOUR}"/>'
        )
        style = f' font-size="11" fill="{_ARC_COLOUR}"'
        parts.append(_text((start + x) / 2, roof - 4, node.relation, style))
    return parts, lefts[-1] + _BORDER, floor + _BELOW_ARCS


def draw_svg(sentences: Iterable[Doc | Span]) -> str:
    """One picture with the sentences one under another. Arrows point from head to dependent."""
    parts, width, height = list[str](), float(_BORDER), float(_BORDER)
    for sentence in sentences:
        if len(sentence):
            drawn, own_width, height = _drawn(_nodes(sentence), height)
            parts += filter(None, drawn)
            width = max(width, own_width)
    size = f'width="{width:.0f}" height="{height:.0f}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0f} {height:.0f}" '
        f"{_STYLE}>",
        f'<rect {size} fill="#fff"/>',
        *parts,
        "</svg>\n",
    ]
    return "\n".join(lines)
