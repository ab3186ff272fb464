FIELD: str
