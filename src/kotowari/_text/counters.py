"""How a Japanese number and its counter change each other's sound."""

from kotowari._text.numerals import BEFORE_K_H, BEFORE_S_T, closed_up, read_number

_TABLE = """
    回:かい 階:かい 回目:かいめ 回戦:かいせん 個:こ 戸:こ 件:けん 軒:けん 巻:かん 缶:かん
    曲:きょく 局:きょく 期:き 機:き 基:き 級:きゅう 球:きゅう 校:こう 項:こう 区:く 句:く
    組:くみ 桁:けた 画:かく 課:か 株:かぶ 県:けん 国:こく ヶ月:かげつ ケ月:かげつ ヵ月:かげつ
    カ月:かげつ か月:かげつ 箇月:かげつ ヶ国:かこく ヵ国:かこく カ国:かこく か国:かこく
    ヶ所:かしょ ヵ所:かしょ カ所:かしょ か所:かしょ 箇所:かしょ 歳:さい 才:さい 冊:さつ 作:さく
    社:しゃ 者:しゃ 車:しゃ 種:しゅ 首:しゅ 種類:しゅるい 週:しゅう 周:しゅう 週間:しゅうかん
    周年:しゅうねん 章:しょう 勝:しょう 色:しょく 食:しょく 室:しつ 試合:しあい 世:せい
    世紀:せいき 世帯:せたい 席:せき 隻:せき 節:せつ 戦:せん 銭:せん 足:そく 層:そう 艘:そう
    市:し 体:たい 対:たい 着:ちゃく 丁:ちょう 丁目:ちょうめ 通:つう 坪:つぼ 滴:てき 点:てん
    店:てん 店舗:てんぽ 頭:とう 等:とう 棟:とう センチ:せんち センチメートル:せんちめーとる
    トン:とん 本:ほん 杯:はい 敗:はい 匹:ひき 票:ひょう 俵:ひょう 品:ひん 分:ふん 分間:ふんかん
    泊:はく 拍:はく 発:はつ 歩:ほ 編:へん 篇:へん 辺:へん 遍:へん 片:へん 箱:はこ 班:はん
    版:はん キロ:きろ キロメートル:きろめーとる キログラム:きろぐらむ ページ:ぺーじ 頁:ぺーじ
    ポイント:ぽいんと パーセント:ぱーせんと %:ぱーせんと ％:ぱーせんと 円:えん 年:ねん
    年間:ねんかん 年度:ねんど 年代:ねんだい 年生:ねんせい 年目:ねんめ 時:じ 時間:じかん 次:じ
    次元:じげん 字:じ 児:じ 人:にん 人前:にんまえ 月:がつ 日:にち 日間:にちかん 日目:にちめ
    つ:つ 名:めい 枚:まい 台:だい 代:だい 度:ど 番:ばん 倍:ばい 秒:びょう 部:ぶ 号:ごう 位:い
    割:わり 話:わ 羽:わ 条:じょう 畳:じょう 行:ぎょう 問:もん 両:りょう 段:だん
"""
_COUNTERS = dict(row.split(":") for row in _TABLE.split())
_NATIVE_NAMES = {
    "いち": "ひと",
    "に": "ふた",
    "さん": "みっ",
    "よん": "よっ",
    "ご": "いつ",
    "ろく": "むっ",
    "なな": "なな",
    "はち": "やっ",
    "きゅう": "ここの",
}
_DAY_NAMES = {
    **{number: name for number, name in _NATIVE_NAMES.items() if number != "いち"},
    "に": "ふつ",
    "ろく": "むい",
    "なな": "なの",
    "はち": "よう",
    "じゅう": "とお",
    "にじゅう": "はつ",
}
# By the counter's first letter, what becomes of a final 4, 7 or 9.
_OTHER_NAMES = {
    **{letter: {"よん": "よ"} for letter in "円年人次字児畳"},
    "時": {"よん": "よ", "なな": "しち", "きゅう": "く"},
    "月": {"よん": "し", "なな": "しち", "きゅう": "く"},
    "日": {"なな": "しち", "きゅう": "く"},
}
_VOICED_AFTER_N = frozenset("本杯匹票俵遍軒階足")
_P_AFTER_FOUR = frozenset("分泊発歩")


def read_counted(
    number: str, counter: str, before: str = "", after: str = ""
) -> tuple[str, str] | None:
    """The readings of a number and of its counter, or None if they are not such a pair.

    `before` and `after` are a little of the text on either side. The glossary's `fingerprint`
    knows which of their letters matter.
    """
    unit = _COUNTERS.get(counter)
    said = unit and ("なん" if number == "何" else read_number(number))
    if not unit or not said:
        return None
    if counter == "つ":
        return (_NATIVE_NAMES[said], unit) if said in _NATIVE_NAMES else None
    if counter == "人" and said in ("いち", "に") and not before.endswith("第"):
        return _NATIVE_NAMES[said], "り"
    if counter == "分" and after.startswith("の") and read_number(after[1:2]):
        return said, "ぶん"
    if counter[0] == "日":
        if counter == "日" and said == "いち" and before.rstrip().endswith("月"):
            return "つい", "たち"
        if said in _DAY_NAMES or said.endswith("よん"):
            return _DAY_NAMES.get(said, said[:-1] + "っ"), "か" + unit.removeprefix("にち")
    for ending, other in _OTHER_NAMES.get(counter[0], {}).items():
        if said.endswith(ending):
            return said.removesuffix(ending) + other, unit
    return _sound_change(said, counter, unit)


def _sound_change(said: str, counter: str, unit: str) -> tuple[str, str]:
    if counter.startswith("キロ"):
        return closed_up(said, ("ろく", "じゅう", "ゃく")), unit
    if unit[0] in "ぱぺぽ":
        return closed_up(said, ("じゅう",)), unit
    if unit[0] in "かきくけこはひふへほ":
        said = closed_up(said, BEFORE_K_H)
    elif unit[0] in "さしすせそたちつてと":
        said = closed_up(said, BEFORE_S_T)
    is_four = said.endswith("よん")
    takes_p = counter[0] in _P_AFTER_FOUR if is_four else said[-1] in "っん"
    # In Unicode each kana is followed by its voiced form, and then by its p form.
    if said.endswith("ん") and not is_four and counter in _VOICED_AFTER_N:
        unit = chr(ord(unit[0]) + 1) + unit[1:]
    elif unit[0] in "はひふへほ" and takes_p:
        unit = chr(ord(unit[0]) + 2) + unit[1:]
    return said, unit
