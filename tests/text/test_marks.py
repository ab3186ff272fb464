"""Emoticons, mentions, stops that end no sentence, and English dashes and contractions."""

import pytest
import rhoknp
from hypothesis import given
from hypothesis import strategies as st
from support import output

import kotowari
from kotowari._errors import FileError
from kotowari._store.arrays import Arrays, prefixed
from kotowari._store.strings import pack_strings
from kotowari._tagging.words.context_lemmas import ContextLemmas
from kotowari._text.emoticons import is_emoticon
from kotowari._text.folding import atoms

FACES = [
    "(^_^)", "m(_ _)m", "ヽ(´▽｀)ﾉ", "Σ(ﾟДﾟ)", "（＾ω＾）", "＼(^o^)／", "(T_T)", "(つд⊂)", "(>_<)",
    "( ´ ▽ ` )ﾉｼ", "(；一_一)", "(^^;", "^^", "^_^", ">_<", "・ω・", "¯\\_(ツ)_/¯",
]  # fmt: skip
NO_FACES = [
    "f(x_1)", "(a^2)", "(*)", "(笑)", "(・・・)", "(...)", "for(;;)", "ls(*.*)", "split('_')",
    "(_, _)", "[^^]", "^^^^", "a^b^c", "(ω)", "sin(ω*t)", "(ε>0)", "<b><i>", "x[1:]", "(TAT)",
    "(注:)", "MAT_TYPE", "(ノート)", "(^\n^)", "(^\t^)", "@100円",
]  # fmt: skip


@pytest.fixture(scope="module")
def en():
    return kotowari.load("en")


@pytest.mark.parametrize("model", ["ja", "ja-fast"])
@pytest.mark.parametrize("face", FACES)
def test_emoticon_is_a_symbol_that_is_not_read(model, face):
    _, token, _ = kotowari.load(model)(f"ありがとう{face}明日")
    assert (token.surface, token.tag, token.reading) == (face, "特殊-記号", face)
    assert token.furigana == ((face, None),)
    assert token.pronunciation == token.romaji == face


@pytest.mark.parametrize("name", ["yomi", "pronunciation", "romaji"])
def test_formats_keep_emoticons(name):
    lines = output("analyze", "-f", name, input="".join(f"猫{face}犬\n" for face in FACES))
    assert all(face in line for face, line in zip(FACES, lines.splitlines(), strict=True))


@pytest.mark.parametrize("face", FACES)
def test_conversion_keeps_emoticons(ja, face):
    assert face in ja.convert(f"ありがとう{face}あした")[0].text


@pytest.mark.parametrize("text", NO_FACES)
def test_code_and_asides_are_no_emoticons(text):
    assert all(end - start == 1 or text[start:end].isdecimal() for start, end in atoms(text))


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("(^^)ノートを買う", "(^^)"),
        ("Tom(^_^)bye", "(^_^)"),
        ("Thanks :-) bye", ":-)"),
        ("@neko_123 おはよう", "@neko_123"),
        ("hi .@neko, bye", "@neko"),
        ("cc @neko@example.social", "@neko@example.social"),
        ("to neko@example.com", "neko@example.com"),
    ],
)
def test_where_an_atom_ends(ja, en, text, word):
    assert word in ja.split(text)
    assert word in en.split(text)


@given(st.text("()^_;:><・ωﾟ´mﾉヽ@a1 \n¯\\ツ/T"))
def test_atoms_cover_the_text(text):
    pieces = [text[start:end] for start, end in atoms(text)]
    assert "".join("".join(pieces).split()) == "".join(text.split())
    assert not any("\n" in piece for piece in pieces)


def test_is_emoticon():
    assert all(map(is_emoticon, FACES))
    assert not any(map(is_emoticon, ["", "!", "!!", "3.5", "@neko", "(^_^)です"]))


def test_rhoknp_reads_an_emoticon_with_a_space():
    juman = output("analyze", "-f", "juman", input="ごめんなさいm(_ _)m\n")
    words = rhoknp.Sentence.from_jumanpp(juman).morphemes
    # It undoes JUMAN's escape only in a word that is all space.
    assert [word.text.replace("\\␣", " ") for word in words] == ["ごめんなさい", "m(_ _)m"]


def assert_sentences(analyzer, marked):
    found = [sentence.text for sentence in analyzer(marked.replace("|", "")).sentences]
    assert found == [sentence.strip() for sentence in marked.split("|")]


@pytest.mark.parametrize("model", ["ja", "ja-fast"])
@pytest.mark.parametrize(
    "marked",
    [
        "1. 野菜を切る。|2. 炒める。",
        "１．野菜を切る。",
        "答えは3．|次に進む．",
        "Yahoo!ニュースを読んだ。",
        "Yahoo!知恵袋で聞いた。",
        "OK!|明日行く。",
        "モーニング娘。の曲だ。",
        "けいおん!は面白い。",
        "ここは東京。|でも寒い。",
        "J.K.ローリングの本だ。",
        "Apple Inc.は発表した。",
        "「おはよう。」|「早いね。」",
        "「おはよう」|「早いね」|「うん」",
        "「はい。」「いいえ。」と答えた。",
        "「赤」「青」両方ある。",
        "代表作は『門』『こころ』",
        "ありがとう！(^_^)|また来ます。",
    ],
)
def test_japanese_sentences(model, marked):
    assert_sentences(kotowari.load(model), marked)


@pytest.mark.parametrize("model", ["ja", "en"])
@pytest.mark.parametrize(
    "marked",
    [
        "Smith et al. (2020) agreed.",
        "Mr. Smith met J. K. Rowling.| They talked.",
        "See Fig. 3 for details.",
        "1. Cut the onions.| 2. Fry them.",
        "He was born in 1990.| She was not.",
        "Yahoo! News said so.",
        "I said no.| Then I left.",
        "“Hello.”| “Hi.”",
    ],
)
def test_english_sentences(model, marked):
    assert_sentences(kotowari.load(model), marked)


@pytest.mark.parametrize("marked", ["the London|–|Paris train", "a Bose|–|Einstein gas|—|cold"])
def test_dashes(en, marked):
    assert en.split(marked.replace("|", "")) == marked.replace("|", " ").split()


CONTRACTIONS = {
    "He’d never seen it.": "have",
    "They'd already left.": "have",
    "You'd better go.": "have",
    "He'd go if he could.": "would",
    "Who'd have thought?": "would",
    "Where'd you go?": "do",
    "She’s finished her work.": "have",
    "It's been raining.": "have",
    "He's got a car.": "have",
    "She's decided to stay.": "have",
    "She's tired.": "be",
    "It's made of wood.": "be",
    "It's called a wrench.": "be",
    "John's broken arm hurts.": "'s",
}


@pytest.mark.parametrize(("text", "lemma"), CONTRACTIONS.items())
def test_contractions(en, text, lemma):
    assert en(text)[1].lemma == lemma


def test_cached_lines_keep_contractions_apart():
    lines = output("analyze", "-m", "en", input="\n".join(CONTRACTIONS)).splitlines()
    lemmas = [line.split(",")[2] for line in lines if line[0] in "'’"]
    assert lemmas == list(CONTRACTIONS.values())


def test_damaged_context_rule():
    with pytest.raises(FileError, match="context_rules"):
        ContextLemmas(Arrays(prefixed("context_rules", pack_strings(["have"]))))
