import csv
import json
import os
import signal
import subprocess
import sys
from functools import partial

import conllu
import pytest
import rhoknp
from support import COMMAND, output, refusal

from kotowari._text.display import cell_width

LOOK_ALIKES = ["# 見出し", "* 1D", "+ 項目", "@名前", "EOS", "a b", '\\ <a> "b"']
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and pipes")


def test_mecab_is_the_default_in_a_pipe_whatever_the_locale():
    text = output("analyze", input="猫だ\n", env={"LC_ALL": "C", "PYTHONIOENCODING": "ascii"})
    assert text == "猫\t名詞,普通名詞,*,*,猫,ねこ\nだ\t判定詞,*,判定詞,基本形,だ,だ\nEOS\n"


@pytest.mark.parametrize(
    ("name", "end"),
    [
        *[(name, "EOS\n") for name in ("mecab", "juman")],
        *[
            (name, "\n")
            for name in [
                "wakati",
                "yomi",
                "pronunciation",
                "furigana",
                "ruby",
                "romaji",
                "normalized",
            ]
        ],
    ],
)
def test_one_record_for_each_line(name, end):
    assert output("analyze", "-f", name, input="猫だ。犬だ。\n\n \n鳥").count(end) == 4


def test_rhoknp_reads_juman_output(ja):
    text = output("analyze", "-f", "juman", input="\n".join(LOOK_ALIKES))
    records = [record + "\nEOS\n" for record in text.split("\nEOS\n")[:-1]]
    read_back = [[m.text for m in rhoknp.Sentence.from_jumanpp(r).morphemes] for r in records]
    assert read_back == [ja.split(line) for line in LOOK_ALIKES]


def test_mecab_features_are_valid_csv():
    lines = output("analyze", input='a,b"引用"と,1,234').splitlines()[:-1]
    rows = {line.split("\t")[0]: next(csv.reader([line.split("\t")[1]])) for line in lines}
    assert {len(row) for row in rows.values()} == {6}
    assert [rows[word][4] for word in (",", '"', "1,234")] == [",", '"', "1,234"]


def test_conllu():
    first, second = conllu.parse(output("analyze", "-f", "conllu", input="東京 に行く。猫だ\n\n"))
    assert first.metadata == {"sent_id": "1", "text": "東京 に行く。"}
    assert [(t["upos"], t["misc"]) for t in first[:2]] == [
        ("PROPN", None),
        ("ADP", {"SpaceAfter": "No"}),
    ]
    assert second.metadata["text"] == "猫だ"


def records(*options, input):
    text = output("analyze", "-f", "json", *options, input=input)
    return [json.loads(line) for line in text.splitlines()]


def test_json_splits_sentences_unless_told_not_to():
    _, second = records(input="猫だ。犬だ。")
    assert (second["text"], second["tokens"][1]["start"]) == ("犬だ。", 1)
    assert [r["text"] for r in records("--lines", input="猫だ。犬だ。\n\n")] == ["猫だ。犬だ。", ""]


def test_nbest_and_words():
    ranked = records("--nbest", 3, "--words", input="東京 に 行っ た")
    assert [record["rank"] for record in ranked] == [1, 2, 3]
    assert {len(record["tokens"]) for record in ranked} == {4}


def test_the_table_is_aligned_and_harmless():
    rows = output("analyze", "-f", "table", input="東京でCDを\x1b買う").splitlines()[:-1]
    assert len({cell_width(row.rpartition("  ")[0]) for row in rows}) == 1
    assert "\x1b" not in "".join(rows)


def test_files_threads_and_output(tmp_path):
    (tmp_path / "in").write_text("".join(f"{n}匹の猫\n" for n in range(3000)), encoding="utf-8")
    output("analyze", tmp_path / "in", "--threads", 2, "-o", tmp_path / "out")
    assert (tmp_path / "out").read_text(encoding="utf-8") == output("analyze", tmp_path / "in")


def test_bad_input_gets_one_line_and_no_output_file(tmp_path):
    assert "nowhere: No such file" in refusal("analyze", "nowhere", "-o", tmp_path / "out")
    assert not os.listdir(tmp_path)
    assert "<stdin>:2: not valid UTF-8" in refusal("analyze", input=b"ok\n\xff\n")
    assert "--nbest" in refusal("analyze", "--nbest", 0)
    assert "bundled model (" in refusal("analyze", "-m", "jp")


def start(*arguments):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    # A background job inherits an ignored Ctrl-C.
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    return subprocess.Popen([*COMMAND, "analyze", *arguments], **pipes, preexec_fn=heed)


@posix_only
def test_a_waiting_pipe_gets_its_answer_and_ctrl_c_is_quiet():
    with start("-f", "wakati") as process:
        process.stdin.write("猫が鳴く\n".encode())
        process.stdin.flush()
        assert process.stdout.readline().decode() == "猫 が 鳴く\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


@posix_only
def test_head_ends_it_quietly(tmp_path):
    (tmp_path / "in").write_text("猫が鳴く\n" * 100_000, encoding="utf-8")
    with start(tmp_path / "in") as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")
