"""An SKK dictionary server. A request is a digit and, for 1 and 4, a key that ends in a space."""

import re
import socket
import socketserver
from contextlib import suppress

import kotowari
from kotowari._analyzer import Analyzer, components_of
from kotowari._text.kana import is_hiragana, is_kanji

MAX_REQUEST_BYTES = 4096
_LONGEST_KEY = 100
_CANDIDATES = 60
_PHRASES = 5
# A client sends # for each number in a key, and fills in a candidate's #0 with it as typed, #1 in
# full width, #3 as 二十五 and #2 as 二五.
_NUMBER_STYLES = ("#0", "#1", "#3", "#2")
_SAMPLE_NUMBER = "3"
_NUMBER_PHRASES = 10
_VU = "う゛"  # SKK's spelling of ゔ, which EUC-JP lacks
_KEY_END = re.compile(rb"[ \r\n]")
_UNSAFE = re.compile(r'[/;\\"\x00-\x1f]')
# What the letter that ends a key such as かk may stand for.
_OKURI = {
    "a": "あ", "i": "い いた", "u": "う", "e": "え", "o": "お",
    "k": "か き く け こ", "g": "が ぎ ぐ げ ご", "s": "さ し す せ そ", "z": "ざ じ ず ぜ ぞ",
    "j": "じ", "t": "た ち つ て と った", "c": "ち",
    "d": "だ ぢ づ で ど", "n": "な に ぬ ね の んだ",
    "h": "は ひ ふ へ ほ", "f": "ふ", "b": "ば び ぶ べ ぼ", "p": "ぱ ぴ ぷ ぺ ぽ っぱい",
    "m": "ま み む め も", "y": "や ゆ よ", "r": "ら り る れ ろ", "w": "わ を",
}  # fmt: skip


class SkkDictionary:
    def __init__(self, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        self._converter = components_of(analyzer).converter_with_words

    def look_up(self, key: str) -> list[str]:
        key = key.replace(_VU, "ゔ")
        stem, letter = key[:-1], key[-1:]
        if len(key) > _LONGEST_KEY:
            return []
        if "#" in key:
            texts = self._with_numbers(key)
        elif letter in _OKURI and is_hiragana(stem):
            found = [
                (prior, text.removesuffix(ending))
                for ending in _OKURI[letter].split()
                for prior, text in self._converter.words_read(stem + ending)
                if text.endswith(ending)
            ]
            texts = [text for _, text in sorted(found) if text != stem]
        else:
            texts = [text for _, text in self._converter.words_read(key) if text != key]
            texts += self._phrases(key) if is_hiragana(key) else []
        return [*dict.fromkeys(filter(None, texts))][:_CANDIDATES]

    def _phrases(self, key: str) -> list[str]:
        """What no SKK dictionary has: whole compounds and sentences."""
        texts = [candidate.text for candidate in self._analyzer.convert(key, _PHRASES)]
        return [text for text in texts if text != key] if any(map(is_kanji, texts[0])) else []

    def _with_numbers(self, key: str) -> list[str]:
        """Converts the key with a number for each #, as a number tells which counter follows."""
        if not is_hiragana(key.replace("#", "あ")):
            return []
        typed = key.replace("#", _SAMPLE_NUMBER)
        texts = [candidate.text for candidate in self._analyzer.convert(typed, _NUMBER_PHRASES)]
        return [
            text.replace(_SAMPLE_NUMBER, style)
            for text in texts
            if re.findall(r"\d|#", text) == [_SAMPLE_NUMBER] * key.count("#")
            for style in _NUMBER_STYLES
        ]

    def complete(self, prefix: str) -> list[str]:
        if not prefix:
            return []
        readings = self._converter.readings_after(prefix.replace(_VU, "ゔ"), _CANDIDATES)
        return [reading.replace("ゔ", _VU) for reading in readings]


def escaped(candidate: str) -> str:
    """A slash or semicolon would end it, and a client would run what starts with a bracket."""
    if not re.search(r"[/;\x00-\x1f]|^[(\[]", candidate):
        return candidate
    return '(concat "' + _UNSAFE.sub(lambda match: f"\\{ord(match[0]):03o}", candidate) + '")'


class Session:
    """One client's requests, however they are cut into packets."""

    def __init__(self, dictionary: SkkDictionary, encoding: str, address: str) -> None:
        self._dictionary = dictionary
        self._encoding = encoding
        self._address = address
        self._waiting = b""
        self.is_open = True

    def reply(self, received: bytes) -> bytes:
        self._waiting += received
        replies = []
        while self.is_open and (request := self._waiting.lstrip(b" \r\n")):
            kind, rest = request[:1], request[1:]
            if kind in b"14":
                if not (end := _KEY_END.search(rest)):
                    break
                replies.append(self._answer(kind, rest[: end.start()]))
                rest = rest[end.end() :]
            elif kind == b"2":
                replies.append(f"kotowari-{kotowari.__version__} ".encode())
            elif kind == b"3":
                replies.append(f"localhost:{self._address}: ".encode())
            else:
                self.is_open = False
            self._waiting = rest
        self._waiting = self._waiting.lstrip(b" \r\n")
        if len(self._waiting) > MAX_REQUEST_BYTES:
            self.is_open = False
            replies.append(b"4\n")
        return b"".join(replies)

    def _answer(self, kind: bytes, raw_key: bytes) -> bytes:
        search = self._dictionary.look_up if kind == b"1" else self._dictionary.complete
        found = []
        with suppress(UnicodeDecodeError):
            for text in search(raw_key.decode(self._encoding)):
                with suppress(UnicodeEncodeError):
                    found.append(escaped(text).encode(self._encoding))
        return b"1/" + b"/".join(found) + b"/\n" if found else b"4" + raw_key + b" \n"


def serve_skk(dictionary: SkkDictionary, listener: socket.socket, encoding: str) -> None:
    class Handler(socketserver.BaseRequestHandler):
        def handle(self) -> None:
            session = Session(dictionary, encoding, listener.getsockname()[0])
            with suppress(OSError):
                while session.is_open and (received := self.request.recv(MAX_REQUEST_BYTES)):
                    self.request.sendall(session.reply(received))

    with socketserver.ThreadingTCPServer(("", 0), Handler, bind_and_activate=False) as server:
        server.socket.close()
        server.socket = listener
        server.daemon_threads = True
        server.serve_forever()
