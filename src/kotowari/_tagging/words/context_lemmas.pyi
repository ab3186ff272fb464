from kotowari._store.arrays import Arrays

class ContextLemmas:
    def __init__(self, arrays: Arrays) -> None: ...
