"""The tags of unknown words, from all their occurrences, after Nakagawa and Matsumoto."""
