"""What the methods share that tag whole words: splitting, look-up and lemmas."""
