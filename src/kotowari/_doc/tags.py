"""Tags. A tag set is data: a list of these, kept in the model."""

from collections import namedtuple
from itertools import chain, repeat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NamedTuple

    class _Fields(NamedTuple):
        pos: str
        name: str
        fields: tuple[str, ...]
        numbers: tuple[int, ...] = ()

else:
    _Fields = namedtuple("_Fields", "pos name fields numbers", defaults=[()])


class Tag(_Fields):
    """`pos` is the coarse tag and `name` the full one.

    `fields` are the corpus's own columns, from coarse to fine, and `numbers` are the ids that
    the JUMAN format writes beside them.
    """

    __slots__ = ()

    @property
    def group(self) -> tuple[str, ...]:
        """The tag without its inflection."""
        return self.fields[:2]

    @property
    def form(self) -> tuple[str, ...]:
        """The tag with its inflected form, but without the class that it inflects by."""
        return self.fields[:2] + self.fields[2:][-1:]


def tags_from_json(rows: "list[list[Any]]") -> tuple[Tag, ...]:
    """Raises TypeError for a row of the wrong types. This is a large part of start-up."""
    if not rows:
        return ()
    poses, names, fields, numbers = zip(*rows, strict=True)
    if {*map(type, chain(poses, names, *fields))} != {str} or {*map(type, chain(*numbers))} - {int}:
        raise TypeError("a tag has strings and integers")
    cells = zip(poses, names, map(tuple, fields), map(tuple, numbers), strict=True)
    return tuple(map(tuple.__new__, repeat(Tag), cells))
