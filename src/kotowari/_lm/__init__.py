"""N-gram language models: counts, smoothing, tables and word classes."""
