"""How a Japanese number and its counter change each other's sound."""

from kotowari._text.kana import to_hiragana
from kotowari._text.numerals import BEFORE_K_H, BEFORE_S_T, geminated, read_number

# A dot divides a reading among the letters. Kana counters need no reading.
_SINO_JAPANESE = """
    回:かい 階:かい 回目:かい.め 回戦:かい.せん 回転:かい.てん 個:こ 戸:こ 件:けん 軒:けん 巻:かん
    缶:かん 貫:かん 冠:かん 館:かん 曲:きょく 局:きょく 期:き 機:き 基:き 騎:き 級:きゅう 球:きゅう
    脚:きゃく 斤:きん 校:こう 項:こう 項目:こう.もく 区:く 区画:く.かく 区間:く.かん 句:く 画:かく
    課:か 科目:か.もく 県:けん 国:こく 系:けい 系統:けい.とう 工程:こう.てい 気圧:き.あつ コ ケ:こ
    歳:さい 才:さい 冊:さつ 作:さく 作品:さく.ひん 社:しゃ 者:しゃ 車:しゃ 車線:しゃ.せん
    種:しゅ 首:しゅ 種類:しゅ.るい 種目:しゅ.もく 週:しゅう 周:しゅう 週間:しゅう.かん 州:しゅう
    周年:しゅう.ねん 周忌:しゅう.き 集:しゅう 章:しょう 勝:しょう 升:しょう 床:しょう 色:しょく
    食:しょく 室:しつ 失点:しっ.てん 試合:し.あい 世:せい 世紀:せい.き 世帯:せ.たい 世代:せ.だい
    席:せき 隻:せき 節:せつ 戦:せん 銭:せん 選:せん 選手:せん.しゅ 線:せん 足:そく 速:そく 層:そう
    艘:そう 市:し 子:し 紙:し 誌:し 尺:しゃく 寸:すん 親等:しん.とう 歳児:さい.じ
    体:たい 対:たい 着:ちゃく 丁:ちょう 丁目:ちょう.め 町:ちょう 通:つう 滴:てき 点:てん 店:てん
    店舗:てん.ぽ 頭:とう 等:とう 等分:とう.ぶん 棟:とう 島:とう 党:とう 投:とう 得点:とく.てん
    単位:たん.い 地区:ち.く 手:て 卓:たく 反:たん 均:きん
    本:ほん 杯:はい 敗:はい 匹:ひき 票:ひょう 俵:ひょう 品:ひん 品目:ひん.もく 分:ふん
    分間:ふん.かん 泊:はく 拍:はく 発:はつ 歩:ほ 編:へん 篇:へん 辺:へん 遍:へん 片:へん 班:はん
    版:はん 波:は 派:は 服:ふく 筆:ひつ 包:ほう 方向:ほう.こう 分割:ぶん.かつ 分野:ぶん.や
    円:えん 年:ねん 年間:ねん.かん 年度:ねん.ど 年代:ねん.だい 年生:ねん.せい 年目:ねん.め 時:じ
    時間:じ.かん 時限:じ.げん 次:じ 次元:じ.げん 字:じ 児:じ 人:にん 人前:にん.まえ 人称:にん.しょう
    月:がつ 日:にち 日間:にち.かん 日目:にち.め つ 名:めい 枚:まい 台:だい 代:だい 度:ど 番:ばん
    番地:ばん.ち 番線:ばん.せん 倍:ばい 秒:びょう 部:ぶ 部門:ぶ.もん 号:ごう 号室:ごう.しつ
    号車:ごう.しゃ 合:ごう 位:い 割:わり 話:わ 羽:わ 把:わ 条:じょう 畳:じょう 帖:じょう 錠:じょう
    乗:じょう 行:ぎょう 問:もん 門:もん 両:りょう 段:だん 段階:だん.かい 弾:だん 面:めん 列:れつ
    連:れん 連勝:れん.しょう 連敗:れん.ぱい 連覇:れん.ぱ 連休:れん.きゅう 輪:りん 厘:りん 里:り
    塁:るい 類:るい 例:れい 膳:ぜん 尾:び 便:びん 文字:も.じ 語:ご 元:げん 限:げん 軍:ぐん 打:だ
    安打:あん.だ 重:じゅう 巡:じゅん 学期:がっ.き 学年:がく.ねん 楽章:がく.しょう 路線:ろ.せん
    駅:えき 型:がた 男:なん 女:じょ 浪:ろう 役:やく 平米:へい.べい 平方:へい.ほう 立方:りっ.ぽう
    石:こく 角形:かく.けい 期生:き.せい 海里:かい.り 丈:じょう
"""
# A suffix is voiced after these counters.
_SUFFIXED = """
    枚切り:まい.ぎ.り 階建て:かい.だ.て 本立て:ほん.だ.て 人連れ:にん.づ.れ 人暮らし:にん.ぐ.ら.し
    人暮し:にん.ぐら.し 時頃:じ.ごろ
"""
# These count one and two as ひと and ふた.
_NATIVE = """
    組:くみ 桁:けた 株:かぶ 坪:つぼ 箱:はこ 切れ:き.れ 切:きれ 袋:ふくろ 皿:さら 口:くち 粒:つぶ
    束:たば 晩:ばん 通り:とお.り 房:ふさ 玉:たま 部屋:へ.や 枠:わく 柱:はしら 鉢:はち 瓶:びん
    匙:さじ 握り:にぎ.り 回り:まわ.り 言:こと 幕:まく 駒:こま コマ さじ かけ つまみ
"""
_LOANWORDS = """
    キロ キロメートル キログラム キロカロリー センチ センチメートル トン ページ 頁:ぺーじ ポイント
    パーセント カロリー カップ カラット ケース コース クラス セット セント シーズン チーム
    タイプ パック パターン ピース ペア ポンド ピクセル ステップ サイズ ヘクタール メートル グラム
    ミリ リットル ドル ユーロ ウォン インチ フィート ヤード マイル
"""
_SYMBOLS = """
    %:ぱーせんと ％:ぱーせんと ‰:ぱーみる °:ど ℃:ど °C:ど °F:ど ℉:ど
    km:きろめーとる m:めーとる cm:せんちめーとる mm:みりめーとる μm:まいくろめーとる nm:なのめーとる
    Km:きろめーとる kg:きろぐらむ Kg:きろぐらむ KG:きろぐらむ g:ぐらむ mg:みりぐらむ t:とん
    μg:まいくろぐらむ L:りっとる l:りっとる dL:でしりっとる dl:でしりっとる mL:みりりっとる
    ml:みりりっとる kL:きろりっとる kl:きろりっとる cc:しーしー ha:へくたーる
    m2:へいほうめーとる km2:へいほうきろめーとる cm2:へいほうせんちめーとる mm2:へいほうみりめーとる
    m3:りっぽうめーとる cm3:りっぽうせんちめーとる km/h:きろめーとるまいじ m/s:めーとるまいびょう
    km/L:きろめーとるぱーりっとる km/l:きろめーとるぱーりっとる mg/L:みりぐらむぱーりっとる
    mg/dL:みりぐらむぱーでしりっとる mg/dl:みりぐらむぱーでしりっとる g/L:ぐらむぱーりっとる
    KB:きろばいと kB:きろばいと MB:めがばいと GB:ぎがばいと TB:てらばいと bit:びっと
    bps:びーぴーえす kbps:きろびーぴーえす Mbps:めがびーぴーえす Gbps:ぎがびーぴーえす
    Hz:へるつ kHz:きろへるつ MHz:めがへるつ GHz:ぎがへるつ dB:でしべる W:わっと kW:きろわっと
    MW:めがわっと Wh:わっとあわー kWh:きろわっとあわー V:ぼると kV:きろぼると mA:みりあんぺあ
    mAh:みりあんぺああわー Ω:おーむ cal:かろりー kcal:きろかろりー Pa:ぱすかる hPa:へくとぱすかる
    ppm:ぴーぴーえむ rpm:あーるぴーえむ fps:えふぴーえす dpi:でぃーぴーあい px:ぴくせる pt:ぽいんと
    ms:みりびょう mSv:みりしーべると μSv:まいくろしーべると inch:いんち €:ゆーろ $:どる ¥:えん
"""
_AFTER_KA = {"月": "げつ", "国": "こく", "所": "しょ", "年": "ねん", "条": "じょう"}


def _parse(table: str) -> dict[str, tuple[str, ...]]:
    counters = {}
    for row in table.split():
        counter, _, reading = row.partition(":")
        parts = reading.split(".") if reading else to_hiragana(counter)
        counters[counter] = (*parts, *[""] * (len(counter) - len(parts)))
    return counters


_NATIVE_COUNTERS = _parse(_NATIVE)
SUFFIXED_COUNTERS = _parse(_SUFFIXED)
UNIT_SYMBOLS = _parse(_SYMBOLS)
_FOREIGN_COUNTERS = _parse(_LOANWORDS) | UNIT_SYMBOLS
# Each counter's reading, letter by letter.
COUNTERS = {
    **_parse(_SINO_JAPANESE),
    **{ka + noun: ("か", name) for ka in "ヶケヵカか箇" for noun, name in _AFTER_KA.items()},
    **SUFFIXED_COUNTERS,
    **_NATIVE_COUNTERS,
    **_FOREIGN_COUNTERS,
}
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
# By the counter's first letter, what becomes of a final 0, 4, 7 or 9.
_OTHER_NAMES = {
    **{letter: {"よん": "よ"} for letter in "円年人次字児畳"},
    "時": {"ぜろ": "れい", "よん": "よ", "なな": "しち", "きゅう": "く"},
    "月": {"よん": "し", "なな": "しち", "きゅう": "く"},
    "日": {"なな": "しち", "きゅう": "く"},
    **{letter: {"ぜろ": "れい"} for letter in "分秒点度℃°"},
}
_VOICED_AFTER_N = frozenset("本杯匹票俵遍軒階足")
_P_AFTER_FOUR = frozenset("分泊発歩")
_UNCHANGING = frozenset(("平方", "平米"))


def read_counted(
    number: str, counter: str, before: str = "", after: str = ""
) -> tuple[str, str] | None:
    """The readings of a number and of its counter, or None if they are not such a pair.

    `before` and `after` are a little of the text on either side. The feature decoder's
    `cache_key` knows which of their letters matter.
    """
    reading = counter in COUNTERS and ("なん" if number == "何" else read_number(number))
    return join_counter(reading, counter, before, after) if reading else None


def join_counter(
    reading: str, counter: str, before: str = "", after: str = ""
) -> tuple[str, str] | None:
    """As `read_counted`, from the reading of the number and one of `COUNTERS`."""
    unit = "".join(COUNTERS[counter])
    if counter in SUFFIXED_COUNTERS:
        pair = join_counter(reading, counter[0], before)
        return pair and (pair[0], pair[1] + "".join(COUNTERS[counter][1:]))
    if counter == "つ":
        return (_NATIVE_NAMES[reading], unit) if reading in _NATIVE_NAMES else None
    if reading in ("いち", "に") and not before.endswith("第"):
        if counter == "人":
            return _NATIVE_NAMES[reading], "り"
        if counter in _NATIVE_COUNTERS:
            return _NATIVE_NAMES[reading], unit
    if counter == "分" and after.startswith("の") and read_number(after[1:2]):
        return reading, "ぶん"
    if counter[0] == "日":
        if counter == "日" and reading == "いち" and before.rstrip().endswith("月"):
            return "つい", "たち"
        if reading == "すう":
            return reading, "じつ" + unit.removeprefix("にち")
        if reading in _DAY_NAMES or reading.endswith("よん"):
            return _DAY_NAMES.get(reading, reading[:-1] + "っ"), "か" + unit.removeprefix("にち")
    for ending, other in _OTHER_NAMES.get(counter[0], {}).items():
        if reading.endswith(ending):
            return reading.removesuffix(ending) + other, unit
    if counter in _FOREIGN_COUNTERS:
        return geminated(reading, _endings_before_loanword(unit)), unit
    return _sound_change(reading, counter, unit)


def _endings_before_loanword(unit: str) -> tuple[str, ...]:
    if unit.startswith(("せん", "せっと", "とん")):
        return BEFORE_S_T
    if unit.startswith("きろ"):
        return "ろく", "じゅう", "ゃく"
    return ("じゅう",) if unit[0] in "かきくけこさしすせそたちつてとぱぴぷぺぽ" else ()


def _sound_change(reading: str, counter: str, unit: str) -> tuple[str, str]:
    if counter in _UNCHANGING:
        return reading, unit
    if counter in _NATIVE_COUNTERS and counter != "箱":
        if unit[0] in "かきくけこ":
            return geminated(reading, BEFORE_K_H if counter != "組" else ("じゅう", "ろく")), unit
        return geminated(reading, ("じゅう",) if unit[0] in "さしすせそたちつてと" else ()), unit
    if unit[0] in "かきくけこはひふへほ":
        reading = geminated(reading, BEFORE_K_H)
    elif unit[0] in "さしすせそたちつてと":
        reading = geminated(reading, BEFORE_S_T)
    is_four = reading.endswith("よん")
    takes_p = counter[0] in _P_AFTER_FOUR if is_four else reading[-1] in "っん"
    # In Unicode each kana is followed by its voiced form, and then by its p form.
    if reading.endswith("ん") and not is_four and counter in _VOICED_AFTER_N:
        unit = chr(ord(unit[0]) + 1) + unit[1:]
    elif unit[0] in "はひふへほ" and takes_p:
        unit = chr(ord(unit[0]) + 2) + unit[1:]
    return reading, unit
