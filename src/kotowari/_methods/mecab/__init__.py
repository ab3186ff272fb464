"""Dictionaries imported from MeCab, searched as MeCab searches them."""
