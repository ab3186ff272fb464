class ConvertedWord:
    start: int
    end: int
    text: str
    symbol: int
    tail: tuple[int, ...]
    left_id: int
    right_id: int
    is_listed: bool
    def __init__(
        self,
        start: int,
        end: int,
        text: str,
        symbol: int,
        tail: tuple[int, ...] = (),
        left_id: int = 0,
        right_id: int = 0,
        is_listed: bool = False,
    ) -> None: ...
    @property
    def last_symbol(self) -> int: ...
    def placed(self, start: int, end: int) -> ConvertedWord: ...
    def shifted(self, offset: int) -> ConvertedWord: ...
