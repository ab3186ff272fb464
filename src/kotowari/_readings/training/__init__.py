"""Builds the reader from a word list and from text with readings."""
