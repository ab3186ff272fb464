"""The text that the reader of `ja` learns from, with its labels."""
