LABEL_FACTS: list[str]
