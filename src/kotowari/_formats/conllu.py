"""CoNLL-U. What is read is written back unchanged."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain

from kotowari._doc.tags import Tag
from kotowari._formats.sentence import BadLine, Sentence, Word

_ID = re.compile(r"\d{1,9}(?:([-.])(\d{1,9}))?")
_TEXT = "# text = "
_COLUMNS = 10

_UNIVERSAL_TAGS = {
    **dict.fromkeys(("人名", "地名", "組織名", "固有名詞"), "PROPN"),
    **dict.fromkeys(("句点", "読点", "括弧始", "括弧終"), "PUNCT"),
    **dict.fromkeys(("判定詞", "助動詞", "動詞性接尾辞", "形容詞性述語接尾辞"), "AUX"),
    **dict.fromkeys(("終助詞", "名詞性述語接尾辞", "形容詞性名詞接尾辞"), "PART"),
    **dict.fromkeys(("名詞", "接頭辞", "接尾辞"), "NOUN"),
    **dict.fromkeys(("連体詞", "連体詞形態指示詞"), "DET"),
    **dict.fromkeys(("副詞", "副詞形態指示詞"), "ADV"),
    "動詞": "VERB",
    "形容詞": "ADJ",
    "助詞": "ADP",
    "接続詞": "CCONJ",
    "感動詞": "INTJ",
    "数詞": "NUM",
    "指示詞": "PRON",
    **dict.fromkeys(("特殊", "記号", "補助記号"), "SYM"),
    # What IPADIC and UniDic add.
    **dict.fromkeys(("括弧開", "括弧閉"), "PUNCT"),
    **dict.fromkeys(("接頭詞", "接尾"), "NOUN"),
    "代名詞": "PRON",
    "形状詞": "ADJ",
    "フィラー": "INTJ",
    "数": "NUM",
}


def universal_pos(tag: Tag, scheme: str) -> str:
    """A tag's UPOS, or the nearest by a fixed table; "_" for a tag set that nothing is known of."""
    if scheme in ("conllu", "plain"):
        return tag.fields[0] if scheme == "conllu" else "_"
    return next((_UNIVERSAL_TAGS[f] for f in reversed(tag.group) if f in _UNIVERSAL_TAGS), "X")


@lru_cache(maxsize=4096)
def conllu_tag(fields: tuple[str, ...]) -> Tag:
    """From UPOS and XPOS, either of which may be `_`."""
    given = [field for field in fields if field != "_"] or ["_"]
    return Tag(given[0], given[-1], fields)


def is_conllu_line(line: str) -> bool:
    return line.count("\t") >= 3 and bool(_ID.fullmatch(line.partition("\t")[0].strip()))


def read_conllu(lines: Iterable[str]) -> Iterator[Sentence]:
    sentence = Sentence()
    range_end, space_after_range = 0, True
    for line in chain(lines, [""]):
        line = line.strip(" \t")
        words = sentence.words
        if not line.strip():
            if any(word.head is not None and word.head >= len(words) for word in words):
                raise BadLine("a HEAD in the sentence that ends here is past its last word")
            if words:
                yield sentence
                sentence, range_end = Sentence(), 0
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
        if identifier and identifier[1]:
            if identifier[1] == "-":
                range_end, space_after_range = int(identifier[2]), space_after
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
    rows.sort(key=lambda row: row[0])
    return "".join(f"{line}\n" for _, line in rows) + "\n"
