"""How sure the rules are of a notation, as the word list may offer other readings for it."""

from enum import IntEnum

from kotowari._readings.quantities import Context, Readings
from kotowari._text.counters import SUFFIXED_COUNTERS
from kotowari._text.kana import is_kanji


class NotationKind(IntEnum):
    NUMBER = 0  # alone
    COUNTED = 1  # with its counter or unit, or a whole date, time or price
    INITIALS = 2
    CERTAIN = 3  # no word of the list can be meant instead
    PROBABLE = 4  # certain unless the tagger or the list has a word that takes it in


# After one kanji numeral most counters make words with readings of their own: 一時, 五色, 三位.
_PLAIN_COUNTERS = frozenset("本歳才名倍泊冊回個枚匹件点円台杯秒年時票曲部校社級発頭")
_IN_PLACE_NAMES = frozenset("町丁島里子市石県国州手駅")
_READ_TWO_WAYS = frozenset("棟対品")  # as counters: 1棟 is いっとう or ひとむね
_SET_PHRASES = {
    *("一時", "万歳", "万才", "十二分", "十八番", "三千代"),
    *("四十九日", "五十三次", "二百十日", "三三九度"),
}
_ONLY_IN_NUMBERS = frozenset("〇十百千万億兆")
_AFTER_MINUTES = frozenset("で前後待遅早以程ほくぐおか")


def kind_of_count(spelling: str, number: Readings, context: Context) -> NotationKind:
    """Of a number with the counter after it. `number` is as it is said there."""
    _, counter, after = context
    if counter in SUFFIXED_COUNTERS:
        return NotationKind.CERTAIN
    if number == ("つい",) and not is_kanji(after or " "):  # 四月一日に, but not 今月一日中
        return NotationKind.CERTAIN
    if not spelling.isdecimal():
        in_kanji = is_kanji(spelling.replace("〇", "零"))
        return _kind_in_kanji(spelling, context) if in_kanji else NotationKind.COUNTED
    if counter == "人前":
        return NotationKind.CERTAIN
    if "".join(number).endswith("っ") and counter not in "分日":
        # A particle shows that the counter begins no longer word.
        if after:
            return NotationKind.CERTAIN
        return NotationKind.COUNTED if counter in _READ_TWO_WAYS else NotationKind.PROBABLE
    return NotationKind.COUNTED


def _kind_in_kanji(spelling: str, context: Context) -> NotationKind:
    """The list has many names and old words that look like counts: 十四日 as とよひ."""
    before, counter, after = context
    if spelling + counter in _SET_PHRASES or counter in _IN_PLACE_NAMES | _READ_TWO_WAYS:
        return NotationKind.COUNTED
    if len(spelling) > 1:
        # Two bare digits may be no number, as in 七七日.
        is_number = len(spelling) > 2 or not _ONLY_IN_NUMBERS.isdisjoint(spelling)
        return NotationKind.PROBABLE if is_number else NotationKind.COUNTED
    if counter == "人前":
        return NotationKind.PROBABLE
    if before == "漢":
        return NotationKind.COUNTED
    if counter == "分" and spelling != "十" and (before == "時" or after in _AFTER_MINUTES):
        return NotationKind.CERTAIN  # minutes, though 五分 is also one word
    return NotationKind.PROBABLE if counter in _PLAIN_COUNTERS else NotationKind.COUNTED
