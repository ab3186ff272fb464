"""The trie and the words that it finds."""
