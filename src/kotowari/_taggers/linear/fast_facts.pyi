FACTS: list[str]
