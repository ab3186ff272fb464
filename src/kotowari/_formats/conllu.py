"""CoNLL-U. What is read is written back unchanged."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from operator import itemgetter

from kotowari._doc.tags import Tag
from kotowari._formats.iob2 import entities_of
from kotowari._formats.sentence import BadLine, Sentence, Word

_ID = re.compile(r"\d{1,9}(?:(?P<separator>[-.])(?P<last>\d{1,9}))?")
_ENTITY = re.compile(r"(?:^|\|)NE=([^|]+)")
_TEXT = "# text = "
_COLUMNS = 10


@lru_cache(maxsize=4096)
def conllu_tag(fields: tuple[str, ...]) -> Tag:
    """From UPOS and XPOS, either of which may be `_`."""
    given = [field for field in fields if field != "_"] or ["_"]
    return Tag(given[0], given[-1], fields)


def is_conllu_line(line: str) -> bool:
    return line.count("\t") >= 3 and bool(_ID.fullmatch(line.partition("\t")[0].strip()))


def _entity_label(word: Word) -> str:
    found = _ENTITY.search(word.extras[-1])
    return found[1] if found else "O"


def read_conllu(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence = Sentence()
    range_end = 0  # the last word of the latest multiword token
    space_after_range = True
    for line in chain(lines, [""]):
        line = line.strip(" \t")
        words = sentence.words
        if not line.strip():
            if any(word.head is not None and word.head >= len(words) for word in words):
                raise BadLine("a HEAD in the sentence that ends here is past its last word")
            if words:
                sentence.entities = entities_of(words, list(map(_entity_label, words))) or None
                yield sentence
                sentence = Sentence()
                range_end = 0
            continue
        if line.startswith("#"):
            if line.startswith(_TEXT):
                sentence.stated_text = line.removeprefix(_TEXT)
            sentence.other_lines.append((len(words), line))
            continue
        cells = line.split("\t")
        if len(cells) != _COLUMNS:
            raise BadLine(f"expected {_COLUMNS} tab-separated CoNLL-U columns, found {len(cells)}")
        number, form, lemma, upos, xpos, features, head, relation, graph, misc = cells
        space_after = "SpaceAfter=No" not in misc.split("|")
        identifier = _ID.fullmatch(number)
        if identifier and identifier["separator"]:
            if identifier["separator"] == "-":
                range_end = int(identifier["last"])
                space_after_range = space_after
            sentence.other_lines.append((len(words), line))
            continue
        if number != str(len(words) + 1):
            raise BadLine(f"expected word number {len(words) + 1}, found {number[:20]!r}")
        if head != "_" and not (head.isdecimal() and len(head) < 10):
            raise BadLine(f"HEAD must be a word number or _, not {head[:20]!r}")
        if "" in cells:
            raise BadLine(f"column {cells.index('') + 1} is empty; write _ for no value")
        if len(words) < range_end:
            space_after = space_after_range and len(words) + 1 == range_end
        words.append(
            Word(
                form,
                conllu_tag((upos, xpos)),
                lemma=None if lemma == "_" != form else lemma,
                space_after=space_after,
                head=None if head == "_" else int(head) - 1,
                relation=None if relation == "_" else relation,
                extras=(features, graph, misc),
            )
        )


def multiword_ranges(sentence: Sentence) -> Iterator[range]:
    """The indices of the words of each multiword token that was read."""
    for at, line in sentence.other_lines:
        identifier = _ID.fullmatch(line.partition("\t")[0])
        if identifier and identifier["separator"] == "-":
            yield range(at, min(int(identifier["last"]), len(sentence.words)))


def write_conllu(sentence: Sentence) -> str:
    """Each word's tag must have the two fields UPOS and XPOS."""
    rows = list(sentence.other_lines)
    if sentence.stated_text and not any(line.startswith(_TEXT) for _, line in rows):
        rows.append((0, _TEXT + sentence.stated_text))
    for at, word in enumerate(sentence.words):
        features, graph, misc = word.extras or ("", "", "" if word.space_after else "SpaceAfter=No")
        head = None if word.head is None else str(word.head + 1)
        cells = (word.surface, word.lemma, *word.tag.fields, features, head, word.relation)
        rows.append((at, "\t".join(cell or "_" for cell in (str(at + 1), *cells, graph, misc))))
    rows.sort(key=itemgetter(0))  # stable, so other lines stay ahead of their word
    return "".join(f"{line}\n" for _, line in rows) + "\n"
