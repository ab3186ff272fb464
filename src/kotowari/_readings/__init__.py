"""Text to kana: the reader, and the rules for numbers."""
