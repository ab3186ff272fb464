"""What `kotowari mecab -d` may name: a MeCab dictionary, or one of our models."""

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from itertools import accumulate, pairwise

from kotowari._analyzer import components_of, load
from kotowari._cli import options
from kotowari._cli.console import complain, progress
from kotowari._doc.doc import Doc
from kotowari._errors import FileError, UsageError
from kotowari._formats import mecab_files
from kotowari._formats.mecab import feature_layout
from kotowari._formats.mecab_settings import read_settings
from kotowari._methods.mecab.compiled_search import CompiledSearch
from kotowari._methods.mecab.node_format import NodeFormats, matches
from kotowari._text.decoding import STANDARD_INPUT, display_name, read_batches

Pieces = list[tuple[bytes, bytes | None]]  # of a partial analysis: text, and perhaps a pattern

# MeCab's own limits.
_MIN_BUFFER_BYTES = 8192
_MAX_BUFFER_BYTES = 8192 * 640

_READ_BYTES = 1 << 16
_TAGGINGS = 200  # of a model, among which those that fit the patterns are looked for


class Backend(ABC):
    settings: dict[str, bytes]  # its dicrc
    formats: NodeFormats  # which hold what is written

    @abstractmethod
    def start(
        self, user_dicts: Sequence[str], templates: list[bytes], settings: Mapping[str, bytes]
    ) -> None: ...

    @abstractmethod
    def describe(self) -> bytes: ...

    @abstractmethod
    def read(self, path: str, buffer_bytes: int) -> Iterator[list[bytes]]:
        """Lines without their ends, in batches. A batch ends wherever reading on might wait."""

    @abstractmethod
    def write(self, sentences: list[bytes], count: int) -> None: ...

    @abstractmethod
    def write_partial(self, pieces: Pieces, count: int) -> None: ...


def open_backend(name: str | None) -> Backend:
    return _Dictionary(name) if name and os.path.isdir(name) else _Model(name or "ja")


def _described(fields: Mapping[str, object]) -> bytes:
    return os.fsencode("".join(f"{name}:\t{value}\n" for name, value in fields.items()) + "\n")


class _Dictionary(Backend):
    """Text is bytes in the dictionary's encoding, as it is for MeCab."""

    def __init__(self, folder: str) -> None:
        if os.path.exists(os.path.join(folder, "sys.dic")):
            self._dictionary = mecab_files.open_compiled(folder)
        else:
            from kotowari._methods.mecab.cache import compiled_source

            with progress() as bar:
                self._dictionary = compiled_source(folder, bar)
        dicrc = os.path.join(folder, "dicrc")
        self.settings = read_settings(dicrc) if os.path.exists(dicrc) else {}

    def start(
        self, user_dicts: Sequence[str], templates: list[bytes], settings: Mapping[str, bytes]
    ) -> None:
        self._users = [mecab_files.open_user_file(p, self._dictionary.words) for p in user_dicts]
        self.formats = NodeFormats(*templates)
        bos_features = settings.get("bos-feature", b"BOS/EOS")
        self._search = CompiledSearch(
            self._dictionary, self._users, self.formats, bos_features, mecab_files.LONGEST_GROUP
        )

    def describe(self) -> bytes:
        return b"".join(
            _described(
                {
                    "filename": file.name,
                    "version": file.version,
                    "charset": file.charset,
                    "type": file.kind,
                    "size": file.size,
                    "left size": file.rights,
                    "right size": file.lefts,
                }
            )
            for file in (self._dictionary.words, *self._users)
        )

    def read(self, path: str, buffer_bytes: int) -> Iterator[list[bytes]]:
        longest = min(max(buffer_bytes, _MIN_BUFFER_BYTES), _MAX_BUFFER_BYTES) - 1
        rest = b""
        for chunk in _chunks(path):
            lines = (rest + chunk).split(b"\n")
            if max(map(len, lines)) > longest:
                lines = [part for line in lines for part in _split_line(line, longest, path)]
            rest = lines.pop()
            yield [line.partition(b"\0")[0] for line in lines]
        if rest := rest.partition(b"\0")[0]:
            yield [rest]

    def write(self, sentences: list[bytes], count: int) -> None:
        for sentence in sentences:
            self._search.write(sentence, count)

    def write_partial(self, pieces: Pieces, count: int) -> None:
        self._search.write(b"".join(text for text, _ in pieces), count, pieces)


def _chunks(path: str) -> Iterator[bytes]:
    try:
        with (
            nullcontext(sys.stdin.buffer) if path == STANDARD_INPUT else open(path, "rb") as stream
        ):
            while chunk := os.read(stream.fileno(), _READ_BYTES):
                yield chunk.replace(b"\r\n", b"\n") if sys.platform == "win32" else chunk
    except OSError as error:
        raise FileError(display_name(path), error) from None


def _split_line(line: bytes, longest: int, path: str) -> list[bytes]:
    if len(line) <= longest:
        return [line]
    complain(f"warning: {display_name(path)}: a line is split after {longest:,} bytes; raise -b")
    return [line[at : at + longest] for at in range(0, len(line), longest)]


class _Model(Backend):
    """Text is decoded as for every other command, no line is split, and output is UTF-8."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._analyzer = load(name)
        features = list(self._analyzer.tag(["の"])[0].features)
        width, lemma_at, reading_at = feature_layout(features, max(len(features) - 2, 1))
        pos = f"%F-[{','.join(map(str, range(4 if width > 4 else min(width, 2))))}]"
        inflection = rf"%f[{width - 2}]\t%f[{width - 1}]" if width >= 4 else r"\t"
        formats = {
            "yomi": (f"%pS%f[{reading_at}]", "%M", r"\n"),
            "simple": (rf"%m\t{pos}\n", rf"%m\t{pos}\n", r"EOS\n"),
            "chasen": (
                rf"%m\t%f[{reading_at}]\t%f[{lemma_at}]\t{pos}\t{inflection}\n",
                rf"%m\t%m\t%m\t{pos}\t\t\n",
                r"EOS\n",
            ),
        }
        self.settings = {"bos-feature": b"BOS/EOS" + b",*" * (len(features) - 1)}
        for type_name, templates in formats.items():
            for kind, template in zip(("node", "unk", "eos"), templates, strict=True):
                self.settings[f"{kind}-format-{type_name}"] = template.encode()

    def start(
        self, user_dicts: Sequence[str], templates: list[bytes], settings: Mapping[str, bytes]
    ) -> None:
        self.formats = NodeFormats(*templates)
        if macros := self.formats.lattice_macros:
            raise UsageError(f"{macros[0]} needs a MeCab dictionary: give -d its folder")
        self._bos_features = settings["bos-feature"]
        self._user_dicts = user_dicts
        self._analyzer = options.analyzer(self._name, user_dicts, None)

    def describe(self) -> bytes:
        files = [(components_of(self._analyzer).file.path, mecab_files.SYSTEM)]
        files += [(path, mecab_files.USER) for path in self._user_dicts]
        return b"".join(
            _described({"filename": path, "charset": "utf8", "type": kind}) for path, kind in files
        )

    def read(self, path: str, buffer_bytes: int) -> Iterator[list[bytes]]:
        return ([line.encode() for line in lines] for lines in read_batches(path))

    def write(self, sentences: list[bytes], count: int) -> None:
        texts = [sentence.decode() for sentence in sentences]
        if count > 1:
            lists = [self._analyzer.nbest(text, count) for text in texts]
        else:
            lists = [[doc] for doc in components_of(self._analyzer).tagger.analyze(texts, False)]
        for sentence, text, docs in zip(sentences, texts, lists, strict=True):
            offsets = _byte_offsets(text)
            paths = [[(offsets[t.start], offsets[t.end]) for t in doc] for doc in docs]
            self._write_list(sentence, paths, docs, {}, count)

    def write_partial(self, pieces: Pieces, count: int) -> None:
        """Cut the sentence where the pieces ask, and take the best taggings that fit them."""
        sentence = b"".join(text for text, _ in pieces)
        offsets = _byte_offsets(sentence.decode())
        cuts = {offsets[at] for t in self._analyzer(sentence.decode()) for at in (t.start, t.end)}
        patterns = {}
        start = 0
        for text, pattern in pieces:
            end = start + len(text)
            if pattern is not None and text.strip():
                cuts -= set(range(start, end))
                patterns[start] = pattern
            cuts |= {start, end}
            start = end
        spans = [(a, b) for a, b in pairwise(sorted(cuts)) if sentence[a:b].decode().strip()]
        words = [sentence[start:end].decode() for start, end in spans]
        tagger = components_of(self._analyzer).tagger
        docs = tagger.tag(words, count + _TAGGINGS if patterns else count)

        def misfits(doc: Doc) -> int:
            return sum(
                not matches(patterns[start], token._feature_line.encode())
                for (start, _), token in zip(spans, doc, strict=True)
                if start in patterns
            )

        counts = list(map(misfits, docs))
        docs = [doc for doc, n in zip(docs, counts, strict=True) if n == min(counts)][:count]
        self._write_list(sentence, [spans] * len(docs), docs, patterns, count)

    def _write_list(
        self,
        sentence: bytes,
        paths: list[list[tuple[int, int]]],
        docs: Sequence[Doc],
        patterns: Mapping[int, bytes],
        count: int,
    ) -> None:
        best: set[tuple[int, int, bytes, bool]] = set()
        for spans, doc in zip(paths, docs, strict=True):
            words = []
            for (start, end), token in zip(spans, doc, strict=True):
                features = token._feature_line.encode()
                if start in patterns and not matches(patterns[start], features):
                    words.append((start, end, patterns[start], True))  # as MeCab does
                else:
                    words.append((start, end, features, token.is_unknown))
            best = best or set(words)
            marked = [(*word, word in best) for word in words]
            self.formats.write_path(sentence, marked, self._bos_features)
        if count > 1:
            self.formats.end_list(sentence)


def _byte_offsets(text: str) -> list[int]:
    """By character, and then the end."""
    return [0, *accumulate(map(len, map(str.encode, text)))]
