"""The tagger of `ja-fast`: it cuts at the scored boundaries, then tags word by word."""
