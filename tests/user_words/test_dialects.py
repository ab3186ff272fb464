"""Other programs' user dictionaries, and those programs' own view of them where they are here."""

import csv
import io
import pickle
import plistlib
import subprocess
import sys
from pathlib import Path

import fugashi
import ipadic
import pytest
import sudachidict_core
import sudachipy
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, dict_index, output, run, surfaces

import kotowari
from kotowari._cli import options
from kotowari._formats.user_dictionary import read_user_dictionary
from kotowari._store.arrays import Arrays
from kotowari._text.decoding import NamedBytes
from kotowari._user_words import tagger
from kotowari._user_words.entries import UserEntry, pack_entries, unpack_entries

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def file(text):
    return NamedBytes("words", text if isinstance(text, bytes) else text.encode())


def words_of(text):
    return [word[:3] for _, word in read_user_dictionary(file(text))]


def warned(analyzer, text):
    """The analyser with this dictionary, and the one warning."""
    with pytest.warns(UserWarning, match="^words: ") as caught:
        mine = analyzer.with_words(file(text))
    assert len(caught) == 1
    assert caught[0].filename == __file__
    return mine, str(caught[0].message)


def token_of(analyzer, text, surface):
    doc = analyzer(text)
    assert surface in surfaces(doc)
    return doc[surfaces(doc).index(surface)]


def sudachi(key, tag, reading, headword=None, normalized=None, base="*", ids=4786):
    headword = headword or key
    cells = (key, ids, ids, -5000, headword, tag, reading, normalized or headword, base)
    return ",".join(map(str, cells)) + ",A,*,*,*\n"


NOUN = "名詞,普通名詞,一般,*,*,*"
VERB_ROWS = "".join(
    sudachi(form, f"動詞,一般,*,*,五段-ラ行,{name}", reading, normalized="穴掘る", base=base)
    for form, name, reading, base in (
        ("穴掘っ", "連用形-促音便", "アナボッ", "U2"),
        ("穴掘ら", "未然形-一般", "アナボラ", "U2"),
        ("穴掘る", "終止形-一般", "アナボル", "*"),
    )
)
HEADED = (
    "IndexForm,LeftId,RightId,Cost,Headword,POS1,POS2,POS3,POS4,POS5,POS6,ReadingForm,"
    "NormalizedForm,DictionaryForm,SplitA,SplitB,WordStructure\n"
    "理環,4786,4786,-5000,,名詞,固有名詞,人名,名,*,*,コトワ,,,,,\n"
    "穴掘る,4786,4786,-5000,,動詞,一般,*,*,五段-ラ行,終止形-一般,アナボル,,,,,\n"
    "穴掘ら,4786,4786,-5000,,動詞,一般,*,*,五段-ラ行,未然形-一般,アナボラ,穴掘る,"
    '"穴掘る,動詞,一般,*,*,五段-ラ行,終止形-一般,アナボル",,,\n'
)


@pytest.mark.parametrize(
    ("row", "text", "found"),
    [
        *(
            (row, "実にあとみっくな話", ("あとみっくな", "アトミック", "あとみっくな"))
            for row in (
                "あとみっく,形容動詞,あとみっく,アトミック",
                "あとみっく,1,1,5,名詞,形容動詞語幹,*,*,*,*,アトミック,アトミック,アトミック",
                sudachi("あとみっく", "形状詞,一般,*,*,*,*", "アトミック", None, "アトミック"),
            )
        ),
        (
            "ぐぐる,1,1,5,動詞,自立,*,*,五段・ラ行,基本形,ググる,ググル,ググル",
            "昨日ぐぐった。",
            ("ぐぐった", "ググる", "ぐぐった"),
        ),
        (
            "あざとぉい,1,1,5,形容詞,自立,*,*,形容詞・アウオ段,基本形,あざとい,アザトォイ,アザトォイ",
            "実にあざとぉかった。",
            ("あざとぉかった", "あざとい", "あざとぉかった"),
        ),
        (
            "エモーっ,1,1,5,形容詞,自立,*,*,形容詞・アウオ段,ガル接続,エモい,エモーッ,エモーッ",
            "これはエモーっ！",
            ("エモーっ", "エモい", "えもーっ"),
        ),
    ],
)
def test_a_lemma_that_is_spelled_differently(ja, row, text, found):
    token = token_of(ja.with_words(file(row)), text, found[0])
    assert (token.surface, token.lemma, token.reading) == found


def test_an_irregular_english_form():
    en = kotowari.load("en").with_words([("zorpt", "VBD", "", "zeep")])
    assert [(t.lemma, t.tag) for t in en("She zorpt it.")][1] == ("zeep", "VBD")


@pytest.mark.parametrize(
    "rows", [VERB_ROWS, VERB_ROWS.replace("U", ""), HEADED], ids=["old", "no U", "headed"]
)
def test_sudachi_rows_of_one_verb(ja, rows):
    mine = ja.with_words(file(rows))
    for text, form, reading in (
        ("庭を穴掘った", "穴掘った", "あなぼった"),
        ("庭を穴掘らない", "穴掘ら", "あなぼら"),
    ):
        token = token_of(mine, text, form)
        assert (token.lemma, token.reading) == ("穴掘る", reading)
    assert "穴掘らる" not in mine.split("穴掘らる")
    assert repr(mine) == repr(ja.with_words([("穴掘る", "ラ行五段"), *["x"] * (rows == HEADED)]))


def test_sudachi_rows_with_ids_of_minus_one_are_no_words(ja):
    rows = sudachi("理環", NOUN, "コトワ") + sudachi("猫が", NOUN, "ネコガ", ids=-1)
    mine, message = warned(ja, rows)
    assert mine.split("猫が鳴く") == ["猫", "が", "鳴く"]
    assert message == "words: skipped rows with ids of -1 (1, first at line 2: '猫が')"


def test_sudachi_escapes(ja):
    rows = sudachi(r"穴掘丸\u0028改\u0029", NOUN, "カイ") + sudachi(
        r"\u{20BB7}\u002c丸", NOUN, "ヨ"
    )
    assert ja.with_words(file(rows)).split("穴掘丸(改)と𠮷,丸") == ["穴掘丸(改)", "と", "𠮷,丸"]


@pytest.mark.parametrize("headword", ["地域通貨", "NumPy", "名詞", "組織票", "人名辞典"])
def test_a_sudachi_headword_that_looks_like_a_tag(ja, headword):
    mine = ja.with_words(file(sudachi(headword.lower(), NOUN, "ヨミ", headword)))
    token = mine(f"{headword.lower()}を使う")[0]
    assert (token.lemma, token.tag, token.reading) == (headword, "名詞-普通名詞", "よみ")


def test_a_sudachi_tag_of_the_users_own(ja):
    mine, message = warned(ja, sudachi("理環", "製品,機械,*,*,*,*", "コトワ"))
    assert (mine("理環を使う")[0].reading, mine("理環を使う")[0].pos) == ("ことわ", "名詞")
    assert "製品-機械" in message


def test_sudachi_headings_in_any_order_and_case():
    text = "reading_form,POS1,INDEX_FORM,left_id,right_id,cost\nコトワ,名詞,理環,1,1,1\n"
    assert words_of(text) == [("理環", "名詞", "コトワ")]


@pytest.mark.parametrize(
    "rows", [VERB_ROWS + sudachi(r"丸\u0028改\u0029", NOUN, "カイ"), HEADED], ids=["old", "headed"]
)
def test_sudachi_itself_agrees(ja, tmp_path, rows):
    system = Path(sudachidict_core.__file__).parent / "resources/system.dic"
    source, built = tmp_path / "user.csv", tmp_path / "user.dic"
    source.write_text(rows, encoding="utf-8")
    main = "from sudachipy.command_line import main; main()"
    command = [sys.executable, "-c", main, "ubuild", "-s", system, "-o", built, source]
    subprocess.run(command, check=True, capture_output=True)
    real = sudachipy.Dictionary(config=sudachipy.Config(user=[str(built)]))
    mine = ja.with_words(source)
    for _, word in read_user_dictionary(source):
        theirs = next(found for found in real.lookup(word.word) if found.dictionary_id() > 0)
        assert (theirs.dictionary_form(), theirs.reading_form()) == (word.lemma, word.reading)
        assert mine(word.word)[0].lemma == theirs.dictionary_form()
    with pytest.raises(kotowari.KotowariError, match="compiled Sudachi"):
        ja.with_words(built)


@pytest.mark.parametrize(
    "top", ["", "!Microsoft IME Dictionary Tool\n!Version:\n\n", "!!ATOK_TANGO_TEXT_HEADER_1\n"]
)
@pytest.mark.parametrize(
    "row",
    [
        ("なく", "(;_;)", "顔文字"),
        ("ことわ", "理環", "人名", '"天才"と呼ばれた'),
        ("ことわ", "理環", "人名", "a,b,c,d,e"),
        ("いんよう", '"引用', "名詞"),
        ("いんよう", '"引用"', "名詞"),
        ("!", "‼", "記号"),
        ("ねこ", "ネコ", "名詞"),
    ],
)
def test_input_methods_never_quote(top, row):
    assert words_of(top + "\t".join(row)) == [(row[1], row[2], row[0])]


@pytest.mark.parametrize(
    ("row", "text", "surface", "tag", "reading"),
    [
        ("えも\tエモ\t形容詞", "実にエモかった", "エモかった", "形容詞-イ形容詞", "えもかった"),
        ("えもい\tエモい\t形容詞", "実にエモい", "エモい", "形容詞-イ形容詞", "えもい"),
        ("ちる\tチル\t形容動詞", "チルな曲", "チルな", "形容詞-ナ", "ちるな"),
        ("ぺい\tペイ\t接尾一般", "猫 ペイ", "ペイ", "接尾辞-名詞性名詞接尾辞", "ぺい"),
        ("きゅん\tキュン\t接尾人名", "太郎キュン", "キュン", "接尾辞-名詞性名詞接尾辞", "きゅん"),
        ("ぺりか\tペリカ\t助数詞", "3ペリカ", "ペリカ", "接尾辞-名詞性名詞助数辞", "ぺりか"),
        ("にょ\tニョ\t終助詞", "行くニョ", "ニョ", "助詞-終助詞", "にょ"),
        ("おうら\t邑楽\t固有人姓*", "邑楽が来た", "邑楽", "名詞-人名", "おうら"),
        ("もぐ\tモグ\t固有商品$", "モグが来た", "モグ", "名詞-固有名詞", "もぐ"),
        ("ぽちくる\tポチくる\t動詞カ変", "ポチきた", "ポチきた", "動詞-カ変", "ぽちきた"),
        ("ぽちくる\tポチ来る\t動詞カ変", "ポチ来た", "ポチ来た", "動詞-カ変", "ぽちきた"),
        ("ぽちく\tポチ来\tカ変動詞", "ポチ来い", "ポチ来い", "動詞-カ変", "ぽちこい"),
        ("ぽち\tポチ\tサ変動詞", "ポチした", "ポチした", "動詞-サ変", "ぽちした"),
        ("ろん\tロン\tザ変動詞", "ロンずる", "ロンずる", "動詞-ザ変", "ろんずる"),
        ("ﾓｸﾞ\tモグ\tラ行五段*", "モグった", "モグった", "動詞-子音動詞ラ行", "もぐった"),
    ],
)
def test_input_methods_tags(ja, row, text, surface, tag, reading):
    token = token_of(ja.with_words(file(row)), text, surface)
    assert (token.tag[: len(tag)], token.reading) == (tag, reading)


def test_rare_tags_are_guessed_with_one_warning(ja):
    tags = ["名詞", "その他自立語", "短縮読み", "成句", "無品詞"]
    mine, message = warned(ja, "".join(f"ことわ\t理環{n}号\t{tag}\n" for n, tag in enumerate(tags)))
    assert message == "words: guessed unknown parts of speech (4, first at line 2: 'その他自立語')"
    assert {mine(f"理環{n}号が来た")[0].reading for n in range(5)} == {"ことわ"}
    assert words_of("ことわ\t理環\t成句\n") == [("理環", "成句", "ことわ")]
    with pytest.warns(UserWarning, match="item 2: 'いぬい'"):
        assert ja.with_words(["猫", ("犬が", "いぬい")]).split("犬が") == ["犬が"]


def test_kotoeri_and_macos():
    assert words_of('"ことわ","理環, ""改""","普通名詞"\n') == [
        ('理環, "改"', "普通名詞", "ことわ")
    ]
    exported = plistlib.dumps([{"phrase": "理環 & <改>", "shortcut": "ことわ"}])
    assert words_of(exported) == [("理環 & <改>", "", "ことわ")]


KUROMOJI = """\
#注釈
穴掘丸工業,穴掘丸 工業,アナホリマル コウギョウ,カスタム名詞
東京,東 京,ヒガシ ミヤコ,カスタム地名
ズンドコ Pro,ズン ドコ Pro,ズン ドコ プロ,カスタム名詞
理環,理環,コトワ,カスタム人名
"""


def test_kuromoji_cuts_and_reads_as_given(ja):
    mine = pickle.loads(pickle.dumps(ja.with_words(file(KUROMOJI))))
    doc = mine("東京の穴掘丸工業の理環とｽﾞﾝﾄﾞｺ pro")
    assert " ".join(surfaces(doc)) == "東 京 の 穴掘丸 工業 の 理環 と ｽﾞﾝ ﾄﾞｺ pro"
    assert " ".join(t.reading for t in doc[:5]) == "ひがし みやこ の あなほりまる こうぎょう"
    assert (doc[0].tag, doc[6].tag) == ("名詞-地名", "名詞-人名")
    assert mine("東へ")[0].tag == ja("東へ")[0].tag, "a piece is no word of its own"
    assert surfaces(mine.tag(["東京", "へ"])) == ["東京", "へ"]
    assert mine.convert("あなほりまるこうぎょう")[0].text == "穴掘丸工業"


def test_kuromoji_rows_that_do_not_add_up(ja):
    mine, message = warned(ja, KUROMOJI + "猫又堂,猫又 堂,ネコ,カスタム名詞\n犬堂,狗 堂,イ ヌ,名詞")
    assert mine.split("猫又堂と犬堂") == ["猫又", "堂", "と", "犬堂"]
    assert "line 6: 'ネコ'" in message
    assert "line 7: '犬堂'" in message


def test_skk(ja):
    text = 'ことわ /理環/理和;note, too/\nあお /(concat "a\\057b");x/\n>ぺい /平/\n'
    assert words_of(";; okuri-nasi entries.\n" + text) == [
        ("理環", "", "ことわ"),
        ("理和", "", "ことわ"),
        ("a/b", "", "あお"),
        ("平", "接尾辞", "ぺい"),
    ]
    _, message = warned(ja, text + "きょう /(skk-current-date)/\n#かい /#1回/\n")
    assert "Lisp (1, first at line 4" in message
    assert "numbers (1, first at line 5" in message


def test_skk_okuri_ari(ja):
    mine, message = warned(ja, "もぐr /土竜/[る/土竜/]/\nもぐt /土竜/\nえもi /絵萌/\nたb /食/\n")
    assert "guessed conjugations from okurigana (3," in message
    doc = mine("土竜った絵萌かった")
    assert [(t.lemma, t.reading) for t in doc] == [("土竜る", "もぐった"), ("絵萌い", "えもかった")]
    assert mine("食べに行く")[0].lemma == "食べる"


MECAB_ROWS = """\
理環,1288,1288,-5000,名詞,固有名詞,製品,*,*,*,理環,コトワ,コトーワ,社内,"a,b"
"穴,掘丸",1288,1288,-5000,名詞,一般,*,*,*,*,穴掘丸,アナホリマル,アナホリマル,1,2,3,4,5,6,7,8,9
#モグ,1288,1288,-5000,名詞,一般,*,*,*,*,モグラ
12"盤,1288,1288,-5000,名詞,一般,*,*,*,*,12"盤,バン,バン
モグる,772,772,-5000,動詞,自立,*,*,五段・ラ行,基本形,モグる,モグル,モグル,自作
モグら,780,780,-5000,動詞,自立,*,*,五段・ラ行,未然形,モグる,モグラ,モグラ,自作
"""


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    path = tmp_path_factory.mktemp("mecab") / "model"
    output("import-mecab", DATA / "mecab", "-o", path)
    return kotowari.load(path)


def test_mecab_rows_keep_their_features_on_an_imported_model(ja, imported):
    mine = pickle.loads(pickle.dumps(imported.with_words(file(MECAB_ROWS))))
    for row in csv.reader(io.StringIO(MECAB_ROWS)):
        assert mine(f"{row[0]}の")[0].features == tuple(row[4:])
    doc = ja.with_words(file(MECAB_ROWS))("理環と穴,掘丸と#モグ")
    assert [t.lemma for t in doc[::2]] == ["理環", "穴掘丸", "モグラ"]
    assert (doc[2].reading, len(doc[0].features)) == ("あなほりまる", len(doc[1].features))


@pytest.mark.parametrize("charset", ["utf-8", "euc-jp"])
def test_a_compiled_user_dic_and_mecab_itself(imported, tmp_path, charset):
    source, built = tmp_path / "user.csv", tmp_path / "user.dic"
    source.write_text(MECAB_ROWS, encoding="utf-8")
    dict_index("-d", ipadic.DICDIR, "-u", built, "-t", charset, source)
    words = [[word for _, word in read_user_dictionary(path)] for path in (source, built)]
    assert sorted(words[0]) == sorted(words[1])
    if charset == "utf-8":
        real = fugashi.GenericTagger(f'-r /dev/null -d "{ipadic.DICDIR}" -u "{built}"')
        text = "".join(f"{word.word}\n" for word in words[0])
        expected = "".join(f"{real.parse(line)}\n" for line in text.split())
        model = ("-m", imported._file.path)
        for path in (source, built):
            assert output("analyze", *model, "--user-dict", path, input=text) == expected
    with pytest.raises(kotowari.KotowariError, match=r"^words: is damaged"):
        imported.with_words(file(built.read_bytes()[:-1]))


def test_the_whole_file_decides():
    bare = [f"猫{n}号" for n in range(5000)]
    assert words_of("\n".join([*bare, "理環,人名,ことわ"]))[-1] == ("理環", "人名", "ことわ")
    names = "".join(f"neko{n}\t猫{n}\t成句\n" for n in range(60)) + "ねこ\t猫\t名詞\n" * 100
    assert words_of(names)[0] == ("猫0", "成句", "neko0")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("辞書\nword,tag\n猫,名詞\n", "skipped titles (1, first at line 1: '辞書')"),
        ("猫\n犬\nことわ /理環/\n", "SKK's lines as plain words (1, first at line 3"),
        ("猫,名詞\n犬,名詞,いぬ,3\n", "ignored cells that have no heading (1, first at line 2"),
        ("猫又,猫 又,ネコ マタ,カスタム名詞,x\n", "cells after the tag (1, first at line 1: 'x')"),
        ("word,tag\n犬,猫,名詞\n", "ignored cells that have no heading (1, first at line 2"),
        ("ねこ\t猫\t名詞\nいぬ\t犬\t抑制単語\n", "suppressed words (1, first at line 2: '犬')"),
        ("ねこ\t猫\t名詞\n#いぬ\t犬\t名詞\n", "rows that begin with # (1, first at line 2"),
    ],
)
def test_nothing_is_dropped_in_silence(ja, text, said):
    assert said in warned(ja, text)[1]


def test_the_last_of_many_rows_of_one_word_wins(ja):
    mine = ja.with_words([*[("理環", "人名", "りかん")] * 300, ("理環", "人名", "ことわ")])
    assert mine("理環")[0].reading == "ことわ"


def as_csv(*cells, **options):
    text = io.StringIO()
    csv.writer(text, **options).writerow(cells)
    return text.getvalue()


def escaped(word, special, form):
    return "".join(form.format(ord(c)) if c in special else c for c in word)


WRITERS = {
    "ours": lambda w: as_csv(w, "名詞", "ことわ"),
    "mecab": lambda w: as_csv(w, 1, 1, 5, "名詞", "一般", *"****", w, "コトワ", "コトワ"),
    "sudachi": lambda w: sudachi(escaped(w, ',"\\', "\\u{:04x}"), NOUN, "コトワ"),
    "kuromoji": lambda w: as_csv(w, w, "コトワ", "カスタム名詞"),
    "mozc": lambda w: f"ことわ\t{w}\t名詞\t{w}\n",
    "kotoeri": lambda w: as_csv("ことわ", w, "普通名詞", quoting=csv.QUOTE_ALL),
    "skk": lambda w: 'ことわ /(concat "{}")/\n'.format(escaped(w, '/;"\\', "\\{:03o}")),
}


@pytest.mark.parametrize("dialect", WRITERS)
@given(
    st.lists(st.text("猫鬼ゾｿaZ7,;\"'/\\(#!*。", min_size=1, max_size=6), min_size=1, max_size=5)
)
def test_every_word_is_read_and_found_in_a_sentence(ja, dialect, words):
    words = ["理環", *words]
    text = "".join(map(WRITERS[dialect], words))
    assert [word for word, _, _ in words_of(text)] == words
    mine = ja.with_words(file(text))
    for word in words:
        assert token_of(mine, f"昨日は {word} を見た", word).reading == "ことわ"


@given(
    st.text("モグ鬼ぽあ", min_size=1, max_size=3),
    st.sampled_from([("る", "動詞"), ("く", "カ行五段"), ("い", "形容詞"), ("", "形容動詞")]),
    st.sampled_from(["", "モグる", "凄い", "アトミック", "モ"]),
)
def test_every_inflecting_word_is_found_whatever_its_lemma(ja, stem, kind, lemma):
    word = f"鬱{stem}{kind[0]}"
    token = token_of(ja.with_words([(word, kind[1], "", lemma)]), f"実に {word} 。", word)
    assert not token.is_unknown
    assert token.lemma == lemma or not lemma


def test_a_model_file_keeps_features_and_pieces():
    entries = [
        UserEntry("猫", 1, "ねこ"),
        UserEntry("猫又", -1, "", "", "a,b", "猫 又", "ネコ マタ"),
    ]
    for some in (entries, entries[:1]):
        assert unpack_entries(Arrays(pack_entries(some)), 2) == some


def test_several_files_build_one_trie(tmp_path, monkeypatch):
    built = []
    real = tagger.UserTagger
    monkeypatch.setattr(tagger, "UserTagger", lambda *given: built.append(1) or real(*given))
    (tmp_path / "a").write_text("理環,りかん\n穴掘丸工業,名詞\n", encoding="utf-8")
    (tmp_path / "b").write_text("ことわ /理環/\n", encoding="euc-jp")
    mine = options.analyzer("ja", [str(tmp_path / "a"), str(tmp_path / "b")], "euc-jp")
    assert (len(built), mine.split("穴掘丸工業の理環")) == (1, ["穴掘丸工業", "の", "理環"])


def test_the_command_line_warns_in_one_line(tmp_path):
    (tmp_path / "a").write_text("理環,成句\n穴掘,無品詞\n", encoding="utf-8")
    status, out, errors = run("analyze", "-Owakati", "--user-dict", tmp_path / "a", input="理環だ")
    assert (status, out.split()) == (0, ["理環", "だ"])
    said = "guessed unknown parts of speech (2, first at line 1: '成句')"
    assert errors == f"kotowari: warning: {tmp_path / 'a'}: {said}\n"
