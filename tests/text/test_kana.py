from unicodedata import name, normalize

from hypothesis import given
from hypothesis import strategies as st

from kotowari._text.kana import is_hiragana, standard_form, to_hiragana, to_katakana

texts = st.text(st.characters(min_codepoint=0x3000, max_codepoint=0x3400) | st.sampled_from("aé猫"))


@given(texts)
def test_the_standard_form_of_full_width_text_is_nfc(text):
    assert standard_form(text) == normalize("NFC", text)


def test_half_width_kana_and_glyph_variants():
    assert standard_form("ｶﾞｽ葛\U000e0100") == "ガス葛"


def test_each_kana_becomes_its_namesake():
    for letter in map(chr, range(0x3000, 0x3100)):
        own = name(letter, "")
        if own.startswith(("HIRAGANA LETTER", "HIRAGANA ITERATION", "HIRAGANA VOICED")):
            assert name(to_katakana(letter)) == own.replace("HIRAGANA", "KATAKANA")
            assert to_hiragana("a" + to_katakana(letter)) == "a" + letter
            assert is_hiragana(letter + "ー")
        else:
            assert is_hiragana(letter) == (letter == "ー")
