ATTRIBUTES: list[str]
