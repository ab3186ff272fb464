import bz2
import gzip
import lzma

import pytest

from kotowari import KotowariError
from kotowari._text.decoding import NamedBytes, _Decoder, read_lines

LINES = ["猫が鳴く。", "", "a b" * 30_000 + "犬" * 30_000, "last"]
TEXT = "\n".join(LINES)


@pytest.mark.parametrize("compress", [bytes, gzip.compress, lzma.compress, bz2.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_same_lines(tmp_path, compress, encoding, newline):
    (tmp_path / "f").write_bytes(compress(TEXT.replace("\n", newline).encode(encoding)))
    assert list(read_lines(tmp_path / "f")) == LINES


def test_a_named_encoding(tmp_path):
    (tmp_path / "f").write_bytes(TEXT.encode("cp932"))
    assert list(read_lines(tmp_path / "f", "cp932")) == LINES
    with pytest.raises(KotowariError, match="unknown encoding 'hex'"):
        list(read_lines(tmp_path / "f", "hex"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TEXT.encode() + b"\n\xff", "f:5: not valid UTF-8.*--encoding"),
        (gzip.compress(TEXT.encode())[:-20], "f: .*cut short"),
    ],
    ids=["invalid", "truncated"],
)
def test_errors(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(KotowariError, match=message):
        list(read_lines(tmp_path / "f"))


SAMPLES = {
    "ja": ["東京に行った。", "ｶﾀｶﾅとABC123", "名詞,普通名詞,東京大学,研究所", "猫が鳴く"],
    "zh": ["我们在北京大学学习中文。", "国家经济发展的问题"],
    "west": ["a naïve café", "don’t say “no” – it costs €5", "Über größere Straßen"],
}
LEGACY = [
    *((e, t) for e in ("cp932", "euc-jp", "iso2022_jp_ext", "gb18030") for t in SAMPLES["ja"]),
    *(("gb18030", text) for text in SAMPLES["zh"]),
    *(("cp1252", text) for text in SAMPLES["west"]),
    *((e, t[0]) for e in ("utf-16-le", "utf-16-be") for t in (*SAMPLES.values(), ["plain"])),
]


@pytest.mark.parametrize(("encoding", "line"), LEGACY)
def test_the_encoding_is_found_from_one_line(encoding, line):
    assert list(read_lines(NamedBytes("f", f"{line}\r\n".encode(encoding)))) == [line]


@pytest.mark.parametrize("encoding", ["cp932", "euc-jp", "iso2022_jp", "utf-8"])
def test_and_after_much_ascii_and_from_a_slow_pipe(encoding):
    text = "plain\n" * 30_000 + "東京に行った。\n猫"
    assert list(read_lines(NamedBytes("f", text.encode(encoding)))) == text.split("\n")
    data = text[-20:].encode(encoding)
    pieces = (data[at : at + 3] for at in range(0, len(data), 3))
    assert "".join(_Decoder(None, "f").pieces(pieces)) == text[-20:]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"a\n" + "日本\n".encode("gbk"), "f:2: the text may be .* or .*--encoding"),
        ("Привет, как твои дела сегодня утром?\n".encode("koi8-r") * 5, "f:1: .*--encoding"),
        ("우리는 오늘 학교에서 한국어를 공부했습니다.\n".encode("euc-kr") * 5, "f:1: .*--encoding"),
        ("東京に行った。\n".encode("cp932") * 9 + b"\x81 \n", "f:10: not valid CP932.*--encoding"),
    ],
    ids=["ambiguous", "russian", "korean", "invalid"],
)
def test_it_does_not_guess(data, message):
    with pytest.raises(KotowariError, match=message):
        list(read_lines(NamedBytes("f", data)))


def test_a_nul_in_utf8_is_not_utf16():
    for text in ("前\x00後\n", "one\x00two three\n"):
        assert list(read_lines(NamedBytes("f", text.encode()))) == [text[:-1]]
