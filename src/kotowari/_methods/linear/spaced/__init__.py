"""The tagger of `en`, for languages that put spaces between words."""
