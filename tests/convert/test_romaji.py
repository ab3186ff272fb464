import pytest

from kotowari._convert.romaji import kana_readings, romaji_to_kana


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
        ("xka lke xwa hwa hwyu", "ヵ ヶ ゎ ふぁ ふゅ"),
        ("t'i t'u t'yu d'i d'u d'yu", "てぃ とぅ てゅ でぃ どぅ でゅ"),
        ("kwa qwo qyu gwa swi zwi fwu", "くぁ くぉ くゅ ぐぁ すぃ ずぃ ふぅ"),
        ("z/z.z,z-z[z]~～", "・…‥〜『』〜〜"),
        ("zhzjzkzl guzzu", "←↓↑→ ぐっず"),
        ("sugoiwww uww uwwa", "すごいwww うww うっわ"),
    ],
)
def test_romaji(romaji, kana):
    assert romaji_to_kana(romaji) == kana
    assert kana_readings(romaji)[0] == kana


@pytest.mark.parametrize(
    ("romaji", "readings"),
    [
        ("", [""]),
        ("konnnyaku kon'ya honn Anna", ["こんにゃく こんや ほん Anna"]),
        ("konnya", ["こんにゃ", "こんや"]),
        ("ｇｅｎｎｉｎ", ["げんにん", "げんいん"]),
        (
            "onnanotenninn",
            ["おんなのてんにん", "おんあのてんいん", "おんあのてんにん", "おんなのてんいん"],
        ),
    ],
)
def test_nn_is_read_both_ways(romaji, readings):
    assert kana_readings(romaji) == readings


@pytest.mark.parametrize("times", [3, 4, 5000])
def test_there_are_at_most_eight_readings(times):
    readings = kana_readings("honnya" * times)
    assert len(readings) == len(set(readings)) == 8
    assert readings[:2] == ["ほんにゃ" * times, "ほんや" * times]
