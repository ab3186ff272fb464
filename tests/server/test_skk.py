import json
import socket
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import program

from kotowari._server.skk import MAX_REQUEST_BYTES, Session, SkkDictionary


@pytest.fixture(scope="module")
def dictionary(ja):
    words = [("a/b;c", "", "すらっしゅ"), ("(kill)", "", "すらっしゅ"), ("𠮷", "", "すらっしゅ")]
    return SkkDictionary(ja.with_words(words))


def replies(dictionary, *packets, encoding="euc-jp"):
    session = Session(dictionary, encoding, "127.0.0.1")
    return b"".join(map(session.reply, packets)).decode(encoding), session.is_open


@pytest.mark.parametrize(
    ("key", "wanted"),
    [
        ("かんじ", "漢字"),
        ("かk", "書"),
        ("いt", "行"),
        ("よn", "読"),
        ("たかi", "高"),
        ("きょうはあめ", "今日は雨"),
        ("う゛ぁいおりん", "ヴァイオリン"),
        ("#がつ", "#3月"),
        ("#がつ#にち", "#0月#0日"),
        ("だい#かい", "第#1回"),
        ("#ぽん", "#0本"),
    ],
)
def test_candidates(dictionary, key, wanted):
    reply, _ = replies(dictionary, f"1{key} ".encode("euc-jp"))
    assert (reply[:2], reply[-2:]) == ("1/", "/\n")
    assert wanted in reply.split("/")[1:6]


def test_marks_of_the_protocol_are_escaped(dictionary):
    safe = '1/(concat "a\\057b\\073c")/(concat "(kill)")/'
    assert replies(dictionary, "1すらっしゅ ".encode(), encoding="utf-8")[0].startswith(
        f"{safe}𠮷/"
    )
    assert replies(dictionary, "1すらっしゅ ".encode("euc-jp"))[0].startswith(f"{safe}スラッシュ/")


def test_the_other_requests(dictionary):
    assert replies(dictionary, b"1zzqq \n4zzqq 1#z 1 ") == ("4zzqq \n4zzqq \n4#z \n4 \n", True)
    assert Session(dictionary, "euc-jp", "").reply(b"1\xff ") == b"4\xff \n"
    assert "/う゛ぁいおりん/" in replies(dictionary, "4う゛ぁいお ".encode("euc-jp"))[0]
    assert replies(dictionary, b"23")[0].split() == ["kotowari-0.1.0", "localhost:127.0.0.1:"]
    assert "/とうきょう/" in replies(dictionary, "4とうき ".encode("euc-jp"))[0]
    assert replies(dictionary, b"02") == ("", False)
    assert replies(dictionary, b"1" + b"a" * (MAX_REQUEST_BYTES + 1)) == ("4\n", False)


@given(st.integers(0, 16))
def test_packets_may_end_anywhere(dictionary, cut):
    requests = "1ねこ \n21かk 0".encode("euc-jp")
    assert replies(dictionary, requests[:cut], requests[cut:]) == replies(dictionary, requests)


def test_utf8_over_a_socket(serving):
    with (
        serving("--skk", "--encoding", "utf-8") as port,
        socket.create_connection(("127.0.0.1", port)) as client,
    ):
        client.sendall("1ねこ 0".encode())
        assert client.makefile(encoding="utf-8").read().startswith("1/猫/")


def test_a_real_client(serving, tmp_path):
    client = [program("skk"), "--file-dict", tmp_path / "jisyo"]
    own = ";; okuri-ari entries.\nわr /割/\n;; okuri-nasi entries.\nわ /輪/\n"
    (tmp_path / "jisyo").write_text(own, encoding="euc-jp")
    with serving("--skk") as port:
        keys = "N e k o SPC C-j\nT a B e C-j\n"
        keys += "V a i o r i n n SPC C-j\nQ 1 2 g a t u SPC SPC SPC C-j\n"
        keys += "/ z z q q SPC C-g C-g N e k o SPC C-j\n"  # it goes on after a miss
        printed = subprocess.run(
            [*client, "--skkserv", f"127.0.0.1:{port}"],
            input=keys.encode(),
            capture_output=True,
            timeout=60,
        ).stdout
    written = [json.loads(line)["output"] for line in printed.splitlines()]
    assert written == ["猫", "食べ", "ヴァイオリン", "十二月", "猫"]
