import pytest

from kotowari._convert.romaji import romaji_to_kana


@pytest.mark.parametrize(
    ("romaji", "kana"),
    [
        ("toukyouniitta.", "とうきょうにいった。"),
        ("konnichiha konnnichiha", "こんにちは こんにちは"),
        ("kan'i kani hon honn", "かんい かに ほん ほん"),
        ("shimbun matcha kitte", "しんぶん まっちゃ きって"),
        ("si shi tu tsu hu fu zi ji", "し し つ つ ふ ふ じ じ"),
        ("pa-thi-, faxtu", "ぱーてぃー、 ふぁっ"),
        ("CDwo1,234.5mai", "CDを1,234.5まい"),
        ("Python de", "Python で"),
        ("ｎｅｋｏ猫k", "ねこ猫k"),
    ],
)
def test_romaji(romaji, kana):
    assert romaji_to_kana(romaji) == kana
