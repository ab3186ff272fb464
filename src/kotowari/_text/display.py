"""Text as a terminal or a picture shows it."""

from unicodedata import category, east_asian_width

_MAX_COLUMN_CELLS = 40


def cell_width(text: str) -> int:
    """How many cells of a terminal `text` takes."""
    return sum(
        0 if category(letter) in ("Mn", "Me", "Cf") else 1 + (east_asian_width(letter) in "WF")
        for letter in text
    )


def printable(text: str) -> str:
    """`text` with nothing left that a terminal would obey."""
    return "".join(repr(c)[1:-1] if category(c) in ("Cc", "Cs") else c for c in text)


def padded(text: str, cells: int) -> str:
    return text + " " * (cells - cell_width(text))


def aligned(rows: list[list[str]]) -> list[str]:
    """Lines of equal width, in columns. One long cell, such as a URL, widens only its own line."""
    rows = [[printable(cell) for cell in row] for row in rows]
    columns = zip(*rows, strict=True)
    widths = [min(max(map(cell_width, column)), _MAX_COLUMN_CELLS) for column in columns]
    return ["  ".join(map(padded, row, widths)) for row in rows]
