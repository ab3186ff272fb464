"""Builds the converter's tables from analysed text."""
