"""Scores each boundary between letters: does a word begin here?"""
