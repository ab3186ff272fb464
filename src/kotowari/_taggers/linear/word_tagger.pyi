"""Loaded by tagger.load_tagger."""
