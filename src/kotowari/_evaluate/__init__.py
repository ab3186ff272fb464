"""Measures of a model against a gold corpus."""
