"""Flags for how the words of a tag attach to their neighbours in a bunsetsu."""

JOINS_LEFT = 1  # as a particle does
JOINS_RIGHT = 2  # as a prefix does
