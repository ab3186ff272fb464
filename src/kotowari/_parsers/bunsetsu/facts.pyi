EDGE_FACTS: list[str]
LINK_FACTS: list[str]
