"""Bunsetsu: a chunker, then a parser that goes from right to left."""
