MOVE_FACTS: list[str]
