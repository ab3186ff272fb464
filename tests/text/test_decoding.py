import bz2
import gzip
import lzma

import pytest

from kotowari import KotowariError
from kotowari._text.decoding import read_lines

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
