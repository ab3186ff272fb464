DOMAIN: str
