"""SKK's dictionaries: `ことわ /理環/理和;a note/`."""

import re
from collections.abc import Iterator

from kotowari._formats.dialects.source import Notes, UserWord, Words, is_kana

_ENTRY = re.compile(r"(\S+) +/(.*)/")
_OKURI_BLOCK = re.compile(r"(?<![^/])\[[ぁ-ゖ]+/(?:[^/]*/)*?\](?:/|$)")  # repeats the candidates
_OKURI_KEY = re.compile("([ぁ-ゖー]+)([a-z])")
_CONCAT = re.compile(r'\(concat((?: +"(?:[^"\\]|\\.)*")+) *\)')
_STRING = re.compile(r'"((?:[^"\\]|\\.)*)"')
_ESCAPE = re.compile(r"\\(?:([0-7]{1,3})|(.))")
_LISP = re.compile(r"\([a-z][-a-z0-9]+[ )]")
_VERB_ENDINGS = dict(zip("kgstnbmruw", "くぐすつぬぶむるうう", strict=True))
_VOWEL_STEM = re.compile("[いきぎしじちにひびみりえけげせぜてでねへべめれ]$")


def fits(line: str) -> bool:
    return bool(_ENTRY.fullmatch(line.strip()))


def _candidates(text: str, number: int, notes: Notes) -> Iterator[str]:
    for candidate in _OKURI_BLOCK.sub("", text).split("/"):
        word = candidate.partition(";")[0]
        if found := _CONCAT.fullmatch(word):  # how a slash or a semicolon is written
            word = "".join(_STRING.findall(found[1]))
            word = _ESCAPE.sub(lambda each: each[2] or chr(int(each[1], 8)), word)
        elif _LISP.match(word):
            notes.add(number, "skipped Lisp", word)
            continue
        if len(word.strip().splitlines()) == 1:
            yield word.strip()
        elif candidate:
            notes.add(number, "skipped candidates that are blank or not one line", candidate)


def _endings(reading: str, letters: set[str]) -> Iterator[tuple[str, str]]:
    """The ending and tag of each word that explains the first letters of a stem's okurigana."""
    if "r" in letters and _VOWEL_STEM.search(reading) and letters & {"n", "m", "y"}:
        yield "る", "一段動詞"
        return
    if "i" in letters and "g" not in letters:
        yield "い", "形容詞"
        if reading.endswith("し"):
            return
        letters = letters - {"s", "m"}  # 高さ, 高み
    if letters & {"r", "u", "w"}:
        letters = letters - {"t"}  # 掘った
    if letters & {"b", "m"}:
        letters = letters - {"n"}  # 読んだ
    for ending in sorted({_VERB_ENDINGS[each] for each in letters if each in _VERB_ENDINGS}):
        yield ending, "五段動詞"


def read(lines: list[str], notes: Notes) -> Words:
    stems: dict[tuple[str, str], tuple[int, set[str]]] = {}
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.startswith(";"):
            continue
        if not (entry := _ENTRY.fullmatch(line.strip())):
            raise notes.error(number, "expected a reading and /words/, as in the other rows")
        key = entry[1]
        if "#" in key:
            notes.add(number, "skipped patterns for numbers", key)
            continue
        okuri = _OKURI_KEY.fullmatch(key.strip(">"))
        tag = "接尾辞" if key[0] == ">" else "接頭辞" if key[-1] == ">" else ""
        reading = key.strip(">")
        if not okuri and not is_kana(reading):
            notes.add(number, "guessed the readings of abbreviations", key)
            tag = reading = ""
        for word in _candidates(entry[2], number, notes):
            if okuri:
                stems.setdefault((word, okuri[1]), (number, set()))[1].add(okuri[2])
            else:
                yield number, UserWord(word, tag, reading)
    for (stem, reading), (number, letters) in stems.items():
        endings = [*_endings(reading, letters)]
        if not endings:
            notes.add(number, "skipped stems whose okurigana show no conjugation", stem)
        for ending, tag in endings:
            notes.add(number, "guessed conjugations from okurigana", stem + ending)
            yield number, UserWord(stem + ending, tag, reading + ending, is_guess=True)
