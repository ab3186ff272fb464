"""The user's own words, on top of any tagger."""
