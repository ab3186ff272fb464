import json
from pathlib import Path

import pytest
from support import output, refusal

import kotowari
from kotowari._lm.text_counts import TextCounts
from kotowari._lm.word_type import WordType

DOMAIN = "貴社の汽車が遅れた。\n汽車が帰社した。\nズンドコベロの汽車が来た。\n" * 30


def write(folder, text):
    (folder / "raw.txt").write_text(text, encoding="utf-8")
    return folder / "raw.txt"


def kept(analyzer):
    return analyzer._file.description["adapted_on"][-1]["sentences"]


def test_ja_learns_a_domain_twice_over_and_stays_as_it_was(ja, tmp_path):
    before = Path(ja._file.path).stat().st_mtime_ns, ja.convert("きしゃがきしゃした。")[0].text
    adapted = kotowari.adapt(write(tmp_path, DOMAIN), tmp_path / "one")
    assert before[1] != adapted.convert("きしゃがきしゃした。")[0].text == "汽車が帰社した。"
    assert adapted.score("ズンドコベロの汽車") > ja.score("ズンドコベロの汽車") + 10
    assert adapted("猫が鳴いた。") == ja("猫が鳴いた。")
    again = kotowari.adapt(write(tmp_path, "端を渡る。\n" * 50), tmp_path / "two", model=adapted)
    assert (
        again.convert("はしをわたる。きしゃがきしゃした。")[0].text == "端を渡る。汽車が帰社した。"
    )
    assert before == (
        Path(ja._file.path).stat().st_mtime_ns,
        ja.convert("きしゃがきしゃした。")[0].text,
    )


def test_an_ngram_model_learns_a_new_word(ngram, tmp_path):
    raw = write(tmp_path, "猫がゾウガメを見た。犬はゾウガメを食べた。\n" * 20)
    adapted = kotowari.adapt(raw, tmp_path / "m", model=ngram)
    assert kept(adapted) == 40
    assert [m("ゾウガメを見た。")[0].is_unknown for m in (ngram, adapted)] == [True, False]
    assert adapted.score("猫がゾウガメを見た。") > ngram.score("猫がゾウガメを見た。")
    assert adapted.convert("うさぎがぞうがめをみた。")[0].text == "兎がゾウガメを見た。"


OFF = dict.fromkeys(("unknown_words", "min_count", "max_bits", "min_lead"))


@pytest.mark.parametrize(
    ("tests", "sentences"),
    [
        ({}, 8),
        ({"unknown_words": 1}, 6),
        ({"unknown_words": 1, "min_count": 5}, 5),
        ({"max_bits": 3.0}, 2),
        ({"min_lead": 0.0, "unknown_words": 0}, 2),
        ({"min_lead": 99.0}, 0),
    ],
)
def test_each_test_of_the_filter(ngram, tmp_path, tests, sentences):
    raw = write(tmp_path, "猫がポケを見た。\n" * 5 + "猫がモグを見た。\n" + "猫が鳴く。\n" * 2)
    options = {"model": ngram, "confident": kotowari.ConfidenceFilter(**OFF | tests)}
    if sentences:
        assert kept(kotowari.adapt(raw, tmp_path / "m", **options)) == sentences
    else:
        with pytest.raises(kotowari.KotowariError, match="no sentence passes"):
            kotowari.adapt(raw, tmp_path / "m", **options)


def test_command_line(ngram, tiny_path, tmp_path):
    model, out = ngram._file.path, tmp_path / "m"
    tests = ("--max-bits", "off", "--min-lead", "off", "--min-count", 2)
    output("adapt", "-", "-m", model, "-o", out, *tests, input="猫がポケを見た。猫が鳴く。" * 2)
    assert json.loads(output("info", "-m", out, "--json"))["adapted_on"][0]["sentences"] == 2
    assert "one of the inputs" in refusal("adapt", "-", "-m", model, "-o", model)
    assert "<stdin>: has no text" in refusal("adapt", "-", "-m", model, "-o", out)
    assert "no language model" in refusal("adapt", "-", "-m", tiny_path, "-o", out, "--confident")


def test_counts_stay_within_their_limits_and_keep_what_is_frequent():
    counts = TextCounts(2, max_types=50, max_rows=30)
    for number in range(1000):
        counts.add(counts.id_of(WordType(text, "", 0)) for text in ("often", str(number)))
        if number % 100 == 0:
            counts.ngrams()
    ngrams = counts.ngrams()
    assert (len(counts.types), len(ngrams), ngrams.totals(51)[1]) == (51, 30, 1000)
