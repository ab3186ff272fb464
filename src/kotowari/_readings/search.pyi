from kotowari._store.arrays import Arrays

CONNECTIONS: int

class ReaderTables:
    def __init__(self, arrays: Arrays) -> None: ...
