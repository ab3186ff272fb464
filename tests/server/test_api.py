import gzip
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

import pytest
from support import refusal

TEXT = "モグラボは会社だ。モグラボに電話した。"


@pytest.fixture
def ask(web_port):
    def ask(path, body=None, **headers):
        if isinstance(body, dict):
            body, headers["Content-Type"] = json.dumps(body), "application/json"
        with closing(HTTPConnection("127.0.0.1", web_port, timeout=60)) as connection:
            connection.request("GET" if body is None else "POST", path, body, headers)
            reply = connection.getresponse()
            is_json = "json" in reply.headers["Content-Type"]
            return reply.status, json.load(reply) if is_json else reply.read()

    return ask


def test_normalized_forms(ask):
    (sentence,) = ask("/api/analyze", {"text": "子ども"})[1]["sentences"]
    assert sentence["tokens"][0]["normalized"] == "子供"


def test_furigana_and_romaji(ask):
    (plain,) = ask("/api/analyze", {"text": "九州へ行く"})[1]["sentences"]
    assert (plain["romaji"], plain["tokens"][1]["pronunciation"]) == ("Kyūshū e iku", "エ")
    assert plain["tokens"][2]["furigana"] == [["行", "い"], ["く", None]]
    request = {"text": "九州へ行く", "kunrei": True, "macrons": False}
    (kunrei,) = ask("/api/parse", request)[1]["sentences"]
    assert (kunrei["romaji"], kunrei["tokens"][0]["romaji"]) == ("Kyusyu e iku", "kyusyu")


def test_each_job(ask):
    second = ask("/api/analyze", {"text": "雨だ。猫が鳴く"})[1]["sentences"][1]
    assert (second["start"], second["tokens"][2]["reading"]) == (3, "なく")
    parsed = ask("/api/parse", {"text": "猫が鳴く", "svg": True})[1]
    assert [chunk["head"] for chunk in parsed["sentences"][0]["bunsetsu"]] == [1, None]
    assert parsed["svg"].startswith("<svg")
    converted = ask("/api/convert", {"text": "kanji", "romaji": True, "n": 2, "alternatives": True})
    assert "漢字" in converted[1]["candidates"][1]["segments"][0]["alternatives"]
    found = ask("/api/discover", {"text": TEXT})
    assert [word["word"] for word in found[1]["words"]] == ["モグラボ"]
    assert ask("/api/discover/file", gzip.compress(TEXT.encode("utf-16"))) == found
    csv = ask("/api/dictionary", {"words": [{"word": "=猫"}]})[1]
    assert csv.decode("utf-8-sig") == "word,tag,reading\r\n'=猫,,\r\n"


def test_conversion_takes_context_and_fixed_spans(ask):
    def best(**request):
        return ask("/api/convert", request)[1]["candidates"][0]

    after = best(text="にいく", before="駅")
    assert after["text"] == "に行く"
    assert after["score"] != best(text="にいく")["score"]
    fixed = [{"start": 0, "end": 3}, {"start": 3, "end": 8, "text": "敗者に"}]
    segments = best(text="きょうはいしゃにいく", fixed=fixed)["segments"]
    assert (segments[0]["reading"], segments[1]["text"]) == ("きょう", "敗者に")


def test_the_api_describes_itself(ask):
    assert "413" in ask("/openapi.json")[1]["paths"]["/api/parse"]["post"]["responses"]


@pytest.mark.parametrize(
    ("path", "body", "headers", "status", "cause"),
    [
        ("analyze", {"text": "あ" * 100_001}, {}, 413, "at most 100000 characters"),
        ("analyze", b"", {"Content-Length": str(1 << 40)}, 413, "over 2 MiB"),
        ("analyze", {"txt": "\ud800"}, {}, 422, "text: Field required"),
        ("analyze", {"text": "\ud800"}, {}, 422, "text: "),
        ("analyze", b"{", {"Content-Type": "application/json"}, 422, "JSON"),
        ("convert", {"text": "あ", "n": 0}, {}, 422, "n: "),
        ("convert", {"text": "あ", "fixed": [{"start": 0, "end": 2}]}, {}, 400, "offset 2"),
        ("convert", {"text": "あ", "before": "あ" * 100_001}, {}, 413, "before: "),
        (
            "discover/file",
            gzip.compress(b"a" * 11_000_000),
            {},
            400,
            "the file:1: the line is over",
        ),
        ("discover/file?encoding=rot13", b"a", {}, 400, "unknown encoding"),
        ("analyze", {"text": ""}, {"Host": "example.com"}, 403, "only its own page"),
        ("analyze", {"text": ""}, {"Origin": "http://example.com"}, 403, "only its own page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(ask, path, body, headers, status, cause):
    given, reply = ask(f"/api/{path}", body, **headers)
    assert given == status
    assert cause in reply["detail"]


def test_fifty_clients_at_once(ask, ja):
    def is_right(number):
        text = f"{number}匹の猫が魚を食べた。" * (1 + number % 7)
        sentences = ask(f"/api/{('analyze', 'parse')[number % 2]}", {"text": text})[1]["sentences"]
        converted = ask("/api/convert", {"text": f"{number}かいたべた"})[1]["candidates"][0]["text"]
        words = [token["surface"] for sentence in sentences for token in sentence["tokens"]]
        return (words, converted) == (ja.split(text), ja.convert(f"{number}かいたべた")[0].text)

    with ThreadPoolExecutor(50) as clients:
        assert all(clients.map(is_right, range(200)))


def test_a_port_in_use(web_port):
    assert "cannot listen on 127.0.0.1" in refusal("serve", "--port", web_port)


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [
        ("uvicorn", ["serve"], "serve"),
        ("distributed", ["analyze", "--cluster", "local"], "cluster"),
    ],
)
def test_a_missing_extra_says_how_to_install_it(module, arguments, extra):
    program = (
        f"import sys; sys.modules[{module!r}] = None; import kotowari._cli.main as m; m.main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, *arguments], input=b"", capture_output=True
    )
    assert done.returncode == 1
    assert done.stderr.decode().endswith(f"pip install 'kotowari[{extra}]'\n")
