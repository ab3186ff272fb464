"""Penn Treebank brackets. Traces and function labels are dropped as a tree is read."""

import re
from collections.abc import Iterable, Iterator

from kotowari._formats.sentence import BadLine, Phrase, Sentence, Word
from kotowari._formats.slash import plain_tag
from kotowari._formats.spacing import guess_spacing

MAX_DEPTH = 500
_ITEM = re.compile(r"[()]|[^\s()]+")
_LEAF = re.compile(r"\([^\s()]+ +[^\s()]+\)")
_FUNCTION_LABELS = re.compile(r"(?<=.)[-=|].*")
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_ESCAPE = re.compile("|".join(_BRACKETS) + r"|\\([/*])")
_TRACE = "-NONE-"


def is_bracket_line(line: str) -> bool:
    return line.lstrip().startswith("(") and bool(_LEAF.search(line))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: match[1] or _BRACKETS[match[0]], text)


def read_brackets(lines: Iterable[str]) -> Iterator[Sentence]:
    open_phrases: list[Phrase] = []
    words: list[Word] = []
    texts: list[str] = []  # since the last bracket
    for line in lines:
        if not open_phrases and line.startswith(("*x*", "#")):
            continue
        for item in _ITEM.findall(line):
            if item not in "()":
                if not open_phrases:
                    raise BadLine(f"expected an opening bracket, found {item[:20]!r}")
                texts.append(item)
                continue
            if len(texts) > 1 + (item == ")") or (texts and open_phrases[-1].children):
                raise BadLine(f"expected a bracket round each word, found {texts[-1][:20]!r}")
            if texts:
                open_phrases[-1].label = texts[0]
            if item == "(":
                if len(open_phrases) == MAX_DEPTH:
                    raise BadLine(f"brackets nest more than {MAX_DEPTH} deep")
                open_phrases.append(Phrase(""))
            elif not open_phrases:
                raise BadLine("a closing bracket has no opening one")
            else:
                child = _closed(open_phrases.pop(), texts[1:], words)
                if open_phrases and child is not None:
                    open_phrases[-1].children.append(child)
                elif not open_phrases and child is not None:
                    guess_spacing(words)
                    yield Sentence(words, tree=child if isinstance(child, Phrase) else None)
                    words = []
            texts = []
    if open_phrases:
        raise BadLine("the last tree is not closed; the file may be cut short")


def _closed(phrase: Phrase, leaf: list[str], words: list[Word]) -> Phrase | int | None:
    if not leaf:
        phrase.label = _FUNCTION_LABELS.sub("", phrase.label)
        return phrase if phrase.children else None
    if phrase.label == _TRACE:
        return None
    words.append(Word(_unescaped(leaf[0]), plain_tag((phrase.label,))))
    return len(words) - 1


def write_brackets(sentence: Sentence) -> str:
    def written(node: Phrase | int) -> str:
        if isinstance(node, Phrase):
            return f"({node.label} {' '.join(map(written, node.children))})"
        word = sentence.words[node]
        return f"({word.tag.name} {word.surface.replace('(', '-LRB-').replace(')', '-RRB-')})"

    return written(sentence.tree or Phrase("", [*range(len(sentence.words))])) + "\n"
