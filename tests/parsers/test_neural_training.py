"""`train --neural`. These need PyTorch, which only CI and the `neural` extra install."""

import json
import subprocess
import sys

import numpy as np
import pytest
from support import DATA, needs, output, refusal

import kotowari
from kotowari._analyzer import components_of
from kotowari._parsers.graph import training
from kotowari._parsers.parser import Parser
from kotowari._progress import Progress
from kotowari._training import Recipe

JAPANESE = [DATA / "tiny.knp", DATA / "tiny-names.knp"]
ENGLISH = [DATA / "tiny.conllu", DATA / "tiny.iob2"]


@pytest.fixture(autouse=True)
def small_encoder(monkeypatch):
    monkeypatch.setattr(training, "_HIDDEN", 32)


@pytest.fixture
def torch():
    return needs("torch")


def scores(model, corpus):
    return json.loads(output("evaluate", corpus, "-m", model, "--json"))


def test_bunsetsu_and_entities_are_learned_from_knp(torch, tmp_path):
    kotowari.train(JAPANESE, tmp_path / "m", neural=True, epochs=50)
    assert scores(tmp_path / "m", JAPANESE[0])["bunsetsu_heads"] >= 90
    assert scores(tmp_path / "m", JAPANESE[1])["entities"] == 100
    assert [path.name for path in tmp_path.iterdir()] == ["m"]


def test_the_command_learns_from_conllu_and_iob2(torch, tmp_path):
    output("train", *ENGLISH, "--neural", "--epochs", 30, "-o", tmp_path / "m")
    assert scores(tmp_path / "m", ENGLISH[0])["gold_morphemes"]["uas"] >= 90
    doc = kotowari.load(tmp_path / "m").parse(["Cats", "see", "Ann", "."])
    assert [(each.text, each.label) for each in doc.entities] == [("Ann", "PER")]


@pytest.mark.parametrize(
    ("corpora", "text"), [(JAPANESE, "太郎が猫を見た。"), (ENGLISH, "Cats see New York.")]
)
def test_the_kernel_gives_the_states_that_pytorch_does(torch, corpora, text, tmp_path, monkeypatch):
    from kotowari._parsers.graph.network import Network

    networks, pack = [], Network.pack
    monkeypatch.setattr(Network, "pack", lambda self: networks.append(self) or pack(self))
    analyzer = kotowari.train(corpora, tmp_path / "m", neural=True, epochs=10)
    components, doc, [network] = components_of(analyzer), analyzer(text), networks
    [rows] = network.numbering.rows_of([doc])
    exact = network.encode(torch.from_numpy(rows).long()[None]).detach().numpy().ravel()
    states = np.array(components.parser.encoder.states(Parser(components.tags, ()), doc))
    assert abs(states - exact).mean() < 0.05 * abs(exact).mean()
    assert abs(states - exact).max() < 0.1


def encoder_of(path):
    file = components_of(kotowari.load(path)).file
    arrays = file.arrays.section("encoder").verified()
    return file.description["settings"]["parser"], {k: bytes(v) for k, v in arrays.items()}


def test_an_encoder_is_kept_or_teaches_a_new_one(torch, tmp_path):
    kotowari.train(JAPANESE, tmp_path / "first", neural=True, epochs=2)
    first = encoder_of(tmp_path / "first")
    (tmp_path / "raw").write_text("太郎が猫を見た。\n犬が魚を食べる。\n" * 20, "utf-8")
    options = {"epochs": 2, "raw": tmp_path / "raw"}
    Recipe(JAPANESE, options=options, neural=True, kept_encoder=first).run(
        tmp_path / "kept", Progress()
    )
    assert encoder_of(tmp_path / "kept") == first
    watcher = Watcher()
    Recipe(JAPANESE, options=options, neural=True, teacher=first).run(tmp_path / "taught", watcher)
    assert encoder_of(tmp_path / "taught") != first
    assert any("Pre-training" in stage for stage in watcher.stages)
    assert not any("heads" in stage for stage in watcher.stages)  # of a linear parser


class Killed(Exception):
    pass


class Watcher(Progress):
    def __init__(self, killed_in=None):
        self.killed_in, self.stages = killed_in, []

    def track(self, items, stage):
        self.stages.append(stage)
        if stage == self.killed_in:
            raise Killed
        return iter(items)


def test_a_killed_run_goes_on_to_the_same_model(torch, tmp_path):
    (tmp_path / "raw").write_text("猫が魚を見た。\n犬が奈良で鳴く。\n" * 20, "utf-8")
    recipe = Recipe(
        JAPANESE,
        dev=JAPANESE,
        options={"raw": [tmp_path / "raw"], "fast": "too"},
        neural=True,
        schedule=training.Schedule(epochs=3, pretraining=2),
    )
    recipe.run(tmp_path / "whole", whole := Watcher())
    with pytest.raises(Killed):
        recipe.run(tmp_path / "resumed", Watcher(killed_in="Encoder, epoch 2 of 3"))
    assert not (tmp_path / "resumed").exists()
    recipe.run(tmp_path / "resumed", resumed := Watcher())
    assert {*whole.stages} - {*resumed.stages} == {
        "Pre-training, part 1 of 2",
        "Pre-training, part 2 of 2",
        "Encoder, epoch 1 of 3",
    }
    assert (tmp_path / "resumed").read_bytes() == (tmp_path / "whole").read_bytes()
    settings = components_of(kotowari.load(tmp_path / "whole")).settings
    assert (settings["parser"]["kind"], settings["fast_parser"]["kind"]) == ("graph", "bunsetsu")


def test_what_cannot_be_learned_is_refused(torch, tmp_path):
    model = ("-o", tmp_path / "m")
    assert "no dependency trees" in refusal("train", DATA / "tiny.txt", "--neural", *model)
    assert "IOB2 has only entities" in refusal("train", *ENGLISH, *model)
    assert "linear method" in refusal("train", *JAPANESE, "--neural", "--method", "tree", *model)


def test_without_pytorch_training_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setattr(training, "find_spec", lambda name: None)
    with pytest.raises(kotowari.KotowariError, match=r"kotowari\[neural\]"):
        kotowari.train(JAPANESE, tmp_path / "m", neural=True)


def test_parsing_imports_no_library_and_analysis_no_parser():
    script = """if True:
        import sys, kotowari
        ja = kotowari.load("ja")
        ja("猫が鳴く。")
        assert not [name for name in sys.modules if name.startswith("kotowari._parsers")]
        ja.parse("猫が鳴く。")
        assert not {"torch", "numpy", "scipy"} & {*sys.modules}
    """
    subprocess.run([sys.executable, "-c", script], check=True)
