"""What programs and stored files rely on. Add to these; never change or remove."""

import inspect

import pytest
from support import DATA

import kotowari
from kotowari._cli.main import command
from kotowari._formats.output import PICTURE, WRITERS

STORED = DATA / "format-1"
NAMES = {
    "Analyzer": "__call__ split tag nbest pipe parse retag with_words convert rescore score",
    "Doc": "text score accepted sentences bunsetsu entities",
    "Span": "text start end head relation bunsetsu entities label",
    "Token": "surface start end index pos tag lemma reading is_unknown head relation features"
    " furigana pronunciation romaji romanize normalized morph",
    "Candidate": "segments text reading score",
    "Segment": "alternatives text reading start end",
    "NewWord": "tag",
    "ConfidenceFilter": "unknown_words min_count max_bits min_lead",
    "KotowariError": "",
}
ARGUMENTS = {
    "load": "model user_dict encoding",
    "train": "corpora output method dev dictionaries seed encoding neural options",
    "discover": "files texts model min_count encoding",
    "adapt": "texts output model confident new_words encoding",
    "NewWord": "word count tags reading reading_source pieces examples",
    "Analyzer.nbest": "self text n",
    "Analyzer.pipe": "self texts threads unwrap parse",
    "Analyzer.parse": "self text unwrap",
    "Analyzer.__call__": "self text unwrap",
    "Analyzer.split": "self text unwrap",
    "Analyzer.retag": "self texts unlabeled decoder seed",
    "Analyzer.with_words": "self words encoding",
    "Analyzer.convert": "self text n romaji edges fixed before",
    "Analyzer.rescore": "self candidates weight",
}
READING = "-m --model --user-dict --encoding"
ANALYSING = f"{READING} -f -O --format --lines --words --global --threads --cluster -o --output"
ANALYSING += " --kunrei --macrons --no-macrons --unwrap"
FLAGS = {
    "analyze": f"{ANALYSING} --nbest",
    "parse": ANALYSING,
    "convert": f"{READING} --nbest --rescore --romaji --before --json --threads -o --output",
    "discover": f"{READING} --min-count --limit --cluster -o --output",
    "adapt": f"{READING} -o --output --confident --unknown-words --min-count --max-bits --min-lead"
    " --new-words --no-new-words --cluster",
    "train": "-o --output --method --dev --dict --epochs --parser --no-parser --fast --order"
    " --classes --weights --guesser --no-guesser --coarse --raw --usual-tags --no-usual-tags"
    " --lexicalise --neural --seed --encoding",
    "evaluate": f"{READING} --against --unknown --unlabeled --json",
    "import-mecab": "-o --output --encoding",
    "mecab": "-r --rcfile -d --dicdir -u --userdic -O --output-format-type -F --node-format"
    " -U --unk-format -B --bos-format -E --eos-format -N --nbest -p --partial -o --output"
    " -b --input-buffer-size -D --dictionary-info -v --version",
    "info": "-m --model --questions --json",
    "serve": f"{READING} --host --port --skk",
}
ROUTES = "analyze parse convert discover discover/file dictionary models"


def test_names():
    assert set(kotowari.__all__) == {*NAMES, *(name for name in ARGUMENTS if "." not in name)}
    for owner, names in NAMES.items():
        public = {name for name in vars(getattr(kotowari, owner)) if not name.startswith("_")}
        assert public == set(names.split()) - {"__call__"}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments(name):
    owner, _, method = name.partition(".")
    function = getattr(kotowari, owner)
    function = getattr(function, method) if method else function
    assert list(inspect.signature(function).parameters) == ARGUMENTS[name].split()


def test_flags_and_formats():
    found = {
        name: {flag for p in each.params for flag in p.opts + p.secondary_opts if flag[0] == "-"}
        for name, each in command.commands.items()
    }
    assert found == {name: set(flags.split()) for name, flags in FLAGS.items()}
    formats = "table mecab wakati yomi juman conllu json knp tree svg normalized cabocha"
    assert {*WRITERS, PICTURE} == {*formats.split(), "furigana", "ruby", "pronunciation", "romaji"}


def test_routes(ja):
    from kotowari._server.web import create_app

    assert set(create_app(ja, None).openapi()["paths"]) == {f"/api/{r}" for r in ROUTES.split()}


@pytest.mark.parametrize("name", ["bunsetsu", "fast", "network", "structural", "encoder"])
def test_stored_japanese_parsers(name):
    model = kotowari.load(STORED / f"{name}.kotowari")
    doc = model.parse("猫は魚を食べる。")
    assert [(b.text, b.head and b.head.text) for b in doc.bunsetsu] == [
        ("猫は", "食べる。"),
        ("魚を", "食べる。"),
        ("食べる。", None),
    ]
    assert [new.word for new in kotowari.discover(texts=["ポケが鳴く。"] * 2, model=model)] == [
        "ポケ"
    ]


def test_other_stored_models():
    doc = kotowari.load(STORED / "transition.kotowari").parse(["We", "do", "n't", "see"])
    assert [token.relation for token in doc] == ["nsubj", "aux", "advmod", "root"]
    assert kotowari.load(STORED / "mecab.kotowari")("もものうち")[2].features[-1] == "ウチ"
    doc = kotowari.load(STORED / "words.kotowari")("犬が猫をポケが見た。")
    assert [(t.surface, t.is_unknown) for t in doc[:3:2]] == [("犬が猫", False), ("ポケ", False)]


def test_stored_encoders():
    doc = kotowari.load(STORED / "encoder.kotowari").parse("奈良で猫が鳴く。")
    assert [(each.text, each.label) for each in doc.entities] == [("奈良", "LOCATION")]
    doc = kotowari.load(STORED / "encoder-words.kotowari").parse(["Cats", "see", "Ann", "."])
    assert [token.head and token.head.surface for token in doc] == ["see", None, "see", "see"]
    assert [(each.text, each.label) for each in doc.entities] == [("Ann", "PER")]


def test_stored_models_of_format_2():
    """The first has a small one of each component that only `ja` has in full."""
    product = kotowari.load(DATA / "format-2" / "product.kotowari")
    assert [(t.reading, t.normalized) for t in product("猫が魚を")[::2]] == [
        ("ねこ", "ねこ"),
        ("さかな", "魚"),
    ]
    assert {"髪", "加美", "☆"} < set(product.convert("かみ")[0].segments[0].alternatives)
    assert [product.convert(f"{pet}をかみ")[0].text[-1] for pet in "猫犬"] == ["髪", "神"]
    assert kotowari.discover(texts=["ポケが鳴く。"] * 2, model=product)[0].word == "ポケ"
    english = kotowari.load(DATA / "format-2" / "transition.kotowari")
    assert [t.relation for t in english.parse(["We", "do", "see"])] == ["nsubj", "aux", "root"]
    assert english.tag(["We", "see", "zorps"])[2].lemma == "zorp"
    assert english.tag(["We", "see", "wood"])[1].lemma == "saw"


def test_a_stored_user_dictionary():
    doc = kotowari.load("ja", user_dict=STORED / "words.csv")("穴掘丸で自動穿溝する")
    assert [(t.surface, t.tag) for t in doc[:3:2]] == [
        ("穴掘丸", "名詞-普通名詞"),
        ("自動穿溝", "名詞-サ変名詞"),
    ]
    assert doc[0].reading == "あなほりまる"
