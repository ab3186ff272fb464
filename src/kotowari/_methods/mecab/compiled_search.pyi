from collections.abc import Sequence

from kotowari._formats.mecab_files import CompiledDictionary, WordFile
from kotowari._methods.mecab.node_format import NodeFormats

class CompiledSearch:
    def __init__(
        self,
        dictionary: CompiledDictionary,
        user_files: Sequence[WordFile],
        formats: NodeFormats,
        bos_features: bytes,
        longest_group: int,
    ) -> None: ...
    def write(
        self,
        sentence: bytes,
        count: int = 1,
        pieces: list[tuple[bytes, bytes | None]] | None = None,
    ) -> None: ...
