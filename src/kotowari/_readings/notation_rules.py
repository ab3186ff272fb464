"""Finds the notations in one run of numerals, Latin letters and symbols."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize, numeric

from kotowari._readings.digit_groups import read_digit_groups
from kotowari._readings.notation_kinds import NotationKind, kind_of_count
from kotowari._readings.quantities import (
    Context,
    Readings,
    add_counter,
    divide_estimate,
    divide_number,
    spell_out,
    whole,
)
from kotowari._text.counters import COUNTERS, UNIT_SYMBOLS
from kotowari._text.kana import is_kanji, read_initials


class Notation(NamedTuple):
    begin: int
    readings: tuple[str, ...]  # in hiragana, one for each letter; "" if read with the one before
    kind: NotationKind


# The contents of character classes.
KANJI_NUMERALS = "〇一二三四五六七八九十百千万億兆何数零"
CIRCLES = "〇○◯"
NUMBER_SIGNS = "Ⅰ-ⅿ①-⒛⓪-⓿❶-➓㉑-㉟㊱-㊿"
UNIT_SIGNS = "%‰℃℉ℓ€$¥\u3300-\u3357\u3380-\u33df"

_DIGITS = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?"
_PLAIN_NUMBER = re.compile(_DIGITS)
_NUMBER = re.compile(
    rf"{_DIGITS}(?:[十百千万億兆]{{1,3}}(?:{_DIGITS}|数)?){{0,8}}|[{KANJI_NUMERALS}]+"
)
_ESTIMATE = re.compile(
    rf"(?:\d、\d|[{KANJI_NUMERALS}]{{1,4}}、?[二三四五六七八九])[十百千万億]{{0,2}}"
)
_DOTTED_DECIMAL = re.compile(
    r"[\d〇一二三四五六七八九十]{1,4}・[\d〇一二三四五六七八九]{1,3}[万億兆]?"
)
_BLANK = re.compile(f"[{CIRCLES}]{{2,}}+(?![一二三四五六七八九])")
_FRACTION = re.compile(r"([1-9]\d?)/([1-9]\d{0,3})(?![,./]?\d)")
_RANGE = re.compile(r"(\d{1,2})[-~]\d{1,2}")
_UNIT = re.compile(
    f"[{UNIT_SIGNS}]|[A-Za-zμµΩ°]{{1,5}}(?:[²³]|[23](?![0-9A-Za-z])|/(?:[hsLl]|d[Ll]))?"
)
_START = re.compile(
    rf"[\d{KANJI_NUMERALS}{CIRCLES}{NUMBER_SIGNS}A-Z〒№$¥€£₩\\~+±×÷=\-–ー\u3300-\u33df]"
)
_NUMBER_SIGN = re.compile(f"[{NUMBER_SIGNS}]")
_CAPITALS = re.compile("[A-Z]+(?:&[A-Z]+)?")
_RANK = re.compile(r"(N[Oo]\.|No|№)(\d{1,6})(?![,.]?\d)")
_CENTS = re.compile(r"\$([1-9]\d{0,5})\.(\d\d)")
_FLOOR = re.compile(r"(B?)([1-9]\d?)F(?![0-9A-Za-z])")
_MODEL_NAME = re.compile(r"([A-Z]{2,4}(?=[1-9])|G(?=[78])|[FJ](?=[1-3]))(\d)(?![-,.:/~]?\w|%)")
_ASCII_RUN = re.compile("[!-~]+")
_ADDRESS = re.compile(r"://|www\.|@[A-Za-z_]|[A-Za-z]@")

_CURRENCIES = {"¥": "円", "\\": "円", "$": "ドル", "€": "ユーロ", "£": "ポンド", "₩": "ウォン"}
_SIGNS = {"-": "まいなす", "+": "ぷらす", "±": "ぷらすまいなす"}
_LINKS = {
    "~": "から",
    "-": "から",
    "–": "から",
    "ー": "から",
    "+": "たす",
    "×": "かける",
    "÷": "わる",
    "=": "いこーる",
}
_WEEKDAYS = {
    "月": "げつ", "火": "か", "水": "すい", "木": "もく", "金": "きん", "土": "ど", "日": "にち"
}  # fmt: skip
_SCHOOLS = {"小": "しょう", "中": "ちゅう", "高": "こう"}
_ENGLISH_DIGITS = (
    "ぜろ", "わん", "つー", "すりー", "ふぉー", "ふぁいぶ", "しっくす", "せぶん", "えいと", "ないん"
)  # fmt: skip
_ROMAN = {"II": 2, "III": 3, "IV": 4, "VI": 6, "VII": 7, "VIII": 8, "IX": 9, "XI": 11, "XII": 12}
_LETTER_NAMES = {"J": "じぇー", "&": "あんど"}
_MEASURES = frozenset(("倍", "度", "秒", "キロ", "メートル", "センチ", "ミリ", "トン", "ポイント"))
_NOT_COUNTED = frozenset(("一切", "何かけ", *["何" + noun for noun in "者県市区町色語型駅線系役"]))
_CALENDAR_COUNTERS = frozenset(("年", "年度", "月", "日", "時", "時間", "時頃", "分", "秒"))
_SHORT_NUMBER = 4
_LONGEST_INITIALS = 6
_LONGEST_CONSONANTS = 12


def find_notations(run: str, context: Context) -> tuple[Notation, ...]:
    """The options for `run`. They may reach past it, over `context.counter`."""
    if _ADDRESS.search(run):
        run = _ASCII_RUN.sub(_blank_address, run)
    return tuple(_Run(run, context).notations())


def _blank_address(found: re.Match[str]) -> str:
    return " " * len(found[0]) if _ADDRESS.search(found[0]) else found[0]


class _Run:
    """Each `_read` method gives the options that begin at one letter, the shortest first."""

    def __init__(self, text: str, context: Context) -> None:
        self.text = text
        self.context = context

    def notations(self) -> Iterator[Notation]:
        before, counter, _ = self.context
        if before in _SCHOOLS and not counter:  # 中3 is a year of school
            yield Notation(-1, (_SCHOOLS[before], *_read_digits(self.text)), NotationKind.CERTAIN)
        yield from self._read_quantities()
        yield from self._read_weekday()

    def _read_weekday(self) -> list[Notation]:
        """In brackets after a date."""
        name, date = _WEEKDAYS.get(self.context.after), self.text.removesuffix("(")
        follows_date = date[-1].isdecimal() if date else self.context.before in ("日", "0")
        if not name or date == self.text or not follows_date:
            return []
        return [Notation(len(self.text), (name,), NotationKind.CERTAIN)]

    def _read_quantities(self) -> Iterator[Notation]:
        at = 0
        quantity_end = 0 if self.context.before == "0" else -1
        while found := _START.search(self.text, at):
            at = found.start()
            options = self._read_signed(at, follows_quantity=at == quantity_end) or self._read(at)
            yield from options
            if not options:
                capitals = _CAPITALS.match(self.text, at)
                at = capitals.end() if capitals else at + 1
            elif self._may_end_word(at):
                at += 1
            else:
                at = options[-1].begin + len(options[-1].readings)
                quantity_end = at if options[-1].kind != NotationKind.INITIALS else -1

    def _may_end_word(self, at: int) -> bool:
        """In 統一二十年 and 人数十人 the number begins at the second numeral."""
        if at or self.context.before != "漢":
            return False
        return self.text[0] in "一数" and self.text[1:2] not in "〇、・"

    def _read_signed(self, at: int, follows_quantity: bool) -> list[Notation]:
        """A sign belongs to the number after it, so that it is never left unread."""
        sign = self.text[at]
        if follows_quantity:
            name = _LINKS.get(sign)
            if sign in "-–" and not at:  # 3丁目-5
                return []
        else:
            is_hyphen = self.text[at - 1].isalnum() if at else self.context.before == "ア"
            name = None if sign == "-" and is_hyphen else _SIGNS.get(sign)
        if not name or read_digit_groups(self.text, at, self.context):
            return []
        following = self.text[at + 1 : at + 2]
        if sign == "~" and following == "-":
            options = self._read_signed(at + 1, follows_quantity=False)
        elif following.isdecimal() or following in _CURRENCIES:
            options = self._read(at + 1)
        else:
            options = []
        if not options and sign == "~":
            return [Notation(at, (name,), NotationKind.COUNTED)]
        return [Notation(at, (name, *readings), kind) for _, readings, kind in options]

    def _read(self, at: int) -> list[Notation]:
        letter = self.text[at]
        if len(self.text) <= _SHORT_NUMBER and self.text.isdecimal() and letter != "0":
            return self._read_number(at)  # by far the commonest, and no other rule fits it
        if letter in CIRCLES and (blank := self._read_blank(at)):
            return blank
        if letter in _CURRENCIES:
            return self._read_price(at)
        if rank := _RANK.match(self.text, at):
            name = rank[2] in ("1", "2", "3") and _ENGLISH_DIGITS[int(rank[2])]
            readings = whole("なんばー", rank[1]) + ((name,) if name else _read_digits(rank[2]))
            return [Notation(at, readings, NotationKind.COUNTED)]
        if floor := self._read_floor(at):
            return floor
        if "A" <= letter <= "Z":
            return self._read_model_name(at) or self._read_capitals(at)
        if groups := read_digit_groups(self.text, at, self.context):
            return [Notation(at, groups, NotationKind.COUNTED)]
        if _NUMBER_SIGN.match(letter):
            number = ("".join(_read_digits(str(int(numeric(letter, 0))))),)
            if letter > "ⅿ":  # ①本を読む counts no books
                return [Notation(at, number, NotationKind.NUMBER)]
            return self._with_counters(at, number)
        if "\u3300" <= letter < "\u3400":  # ㎏, ㌔
            unit = COUNTERS.get(normalize("NFKC", letter))
            return [Notation(at, ("".join(unit),), NotationKind.COUNTED)] if unit else []
        return (
            self._read_fraction(at)
            or self._read_range(at)
            or self._read_estimate(at)
            or self._read_dotted_decimal(at)
            or self._read_number(at)
        )

    def _read_blank(self, at: int) -> list[Notation]:
        """Circles stand for a name in 〇〇さん, but are digits in 九時〇〇分."""
        found = _BLANK.match(self.text, at)
        name = "ぜろ" if self.context.before == "時" else "まる"
        return [Notation(at, (name,) * len(found[0]), NotationKind.CERTAIN)] if found else []

    def _read_floor(self, at: int) -> list[Notation]:
        found = _FLOOR.match(self.text, at)
        if not found or (at and self.text[at - 1].isalpha()):
            return []
        readings = ("ちか",) * len(found[1]) + _count(found[2], "階")
        return [Notation(at, readings, NotationKind.CERTAIN)]

    def _read_model_name(self, at: int) -> list[Notation]:
        """The digit of CO2 or PS5 is English, unless it counts something: CD2枚."""
        found = _MODEL_NAME.match(self.text, at)
        if not found:
            return []
        letters = self._read_capitals(at)
        if not letters or (self.context.counter and found.end() == len(self.text)):
            return letters
        digit = (_ENGLISH_DIGITS[int(found[2])],)
        return [*letters, Notation(found.start(2), digit, NotationKind.CERTAIN)]

    def _read_capitals(self, at: int) -> list[Notation]:
        found = _CAPITALS.match(self.text, at)
        if not found or "a" <= self.text[found.end() : found.end() + 1] <= "z":
            return []
        word = found[0]
        if word in _ROMAN:
            return self._with_counters(at, whole(_read_digits(str(_ROMAN[word]))[0], word))
        if len(word) > (_LONGEST_INITIALS if set(word) & set("AEIOU") else _LONGEST_CONSONANTS):
            return []
        names = tuple(_LETTER_NAMES.get(letter) or read_initials(letter) or "" for letter in word)
        return [Notation(at, names, NotationKind.INITIALS)]

    def _read_price(self, at: int) -> list[Notation]:
        found = _NUMBER.match(self.text, at + 1)
        number = found and found[0][0].isdecimal() and divide_number(found[0])
        if not found or not number:
            return []
        spelling, currency = self.text[at : found.end()], _CURRENCIES[self.text[at]]
        if found.end() == len(self.text) and self.context.counter == currency:  # ¥500円
            spelling += currency
        if cents := _CENTS.fullmatch(spelling):
            readings = _count(cents[1], "ドル")
            readings += _count(cents[2], "セント") if int(cents[2]) else ()
        else:
            readings = add_counter(number, currency) or ()
        return [Notation(at, whole("".join(readings), spelling), NotationKind.COUNTED)]

    def _read_fraction(self, at: int) -> list[Notation]:
        found = _FRACTION.match(self.text, at)
        if not found or int(found[1]) >= int(found[2]):
            return []
        reading = f"{_read_digits(found[2])[0]}ぶんの{_read_digits(found[1])[0]}"
        return self._with_counters(at, whole(reading, found[0]))

    def _read_range(self, at: int) -> list[Notation]:
        """Where a counter changes a number's name, it is said twice: ひとりからふたり."""
        found = _RANGE.fullmatch(self.text, at)
        counter = self.context.counter
        if not found or counter not in ("人", "日", "日間", "つ", "月", "時"):
            return []
        first = _count(found[1], counter, self.context.before)
        last = _count(self.text[found.end(1) + 1 :], counter)
        if not first or not last or first[len(found[1])] == "にん":
            return []
        link = "".join(first[len(found[1]) :]) + "から"
        return [Notation(at, (*first[: len(found[1])], link, *last), NotationKind.COUNTED)]

    def _read_estimate(self, at: int) -> list[Notation]:
        found = _ESTIMATE.fullmatch(self.text, at)
        before, counter, _ = self.context
        if not found or not counter or before in ("月", "第"):
            return []
        is_plain_pair = len(found[0]) == 2  # newspapers write 23 as 二三
        if is_plain_pair and (found[0] == "一二" or counter in "時歳" or before in ("漢", "時")):
            return []
        number = divide_estimate(found[0])
        if not number or not add_counter(number, counter):
            return []
        return self._with_counters(at, number)

    def _read_dotted_decimal(self, at: int) -> list[Notation]:
        """1・5倍 has a decimal point, but 1・2年生 is a list."""
        found = _DOTTED_DECIMAL.match(self.text, at)
        if not found:
            return []
        is_measure = found.end() == len(self.text) and self.context.counter in _MEASURES
        if not (is_measure or found[0][-1] in "万億兆" or self._unit_at(found.end())):
            return []
        number = divide_number(found[0])
        return self._with_counters(at, number) if number else []

    def _read_number(self, at: int) -> list[Notation]:
        digits = _PLAIN_NUMBER.match(self.text, at)
        # The limit keeps a long run of kanji numerals from being matched again at each letter.
        found = _NUMBER.match(self.text, at, (digits.end() if digits else at) + 48)
        if not found:
            return []
        spelling, counter = found[0], self.context.counter
        is_clock = found.end() == len(self.text) and counter in _CALENDAR_COUNTERS
        if is_clock and spelling.isdecimal() and len(spelling) == 2:  # 04月01日
            return self._with_counters(at, whole(_read_digits(str(int(spelling)))[0], spelling))
        number = divide_number(spelling)
        if not digits:
            options = self._with_counters(at, number) if number else []
            if spelling == "二十" and counter in ("歳", "才") and len(options) == 2:
                options[1] = Notation(at, ("はたち", "", ""), options[1].kind)
            if "〇" in spelling and len(options) == 1:  # or that letter may be left unread
                options = [options[0]._replace(kind=NotationKind.PROBABLE)]
            # The word list reads a lone kanji.
            options = [option for option in options if len(option.readings) > 1]
            return [] if spelling + counter in _NOT_COUNTED else options
        if not number:
            return self._with_counters(at, _read_digits(digits[0]))
        options = self._with_counters(at, number)
        if spelling[len(digits[0]) :] in ("十", "百", "千"):  # 2024千葉
            options.insert(0, Notation(at, _read_digits(digits[0]), NotationKind.NUMBER))
        return options

    def _with_counters(self, at: int, number: Readings) -> list[Notation]:
        end = at + len(number)
        if unit := self._unit_at(end):
            spelling, counter = unit
            readings = add_counter(number, counter) or ()
            readings = readings[: len(number)] + whole("".join(readings[len(number) :]), spelling)
            return [Notation(at, readings, NotationKind.COUNTED)]
        options = [Notation(at, number, NotationKind.NUMBER)]
        if end == len(self.text):
            before, longest, after = self.context
            before = "" if at else before
            for size in range(1, len(longest) + 1):
                counter, rest = longest[:size], longest[size:]
                if counter not in COUNTERS or (rest and not is_kanji(rest)):  # no コ in コース
                    continue
                if counted := add_counter(number, counter, before, rest or after):
                    context = Context(before, counter, after)
                    kind = kind_of_count(self.text[at:], counted[: len(number)], context)
                    kind = NotationKind.COUNTED if rest else kind
                    options.append(Notation(at, counted, kind))
        return options

    def _unit_at(self, at: int) -> tuple[str, str] | None:
        """A unit symbol as it is written, and as it is in `COUNTERS`."""
        found = _UNIT.match(self.text, at)
        if not found:
            return None
        for spelling in (found[0], found[0].partition("/")[0]):
            following = self.text[at + len(spelling) : at + len(spelling) + 1]
            if spelling[-1].isalpha() and following.isascii() and following.isalpha():
                continue
            if spelling.isupper() and following.isdecimal():  # 5W1H
                continue
            counter = normalize("NFKC", spelling).replace("\N{DIVISION SLASH}", "/")
            if counter in (UNIT_SYMBOLS if spelling.isascii() else COUNTERS):
                return spelling, counter
        return None


def _read_digits(digits: str) -> Readings:
    return divide_number(digits) or spell_out(digits)


def _count(digits: str, counter: str, before: str = "") -> Readings:
    number = whole(_read_digits(str(int(digits)))[0], digits)
    return add_counter(number, counter, before) or ()
