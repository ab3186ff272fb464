"""Decoding, folding, kana, numerals and sentences."""
