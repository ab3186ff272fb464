"""Doc, Token and their tags."""
