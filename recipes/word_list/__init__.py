"""One list of Japanese words with their readings, merged from open dictionaries."""
