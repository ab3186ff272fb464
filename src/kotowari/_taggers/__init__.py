"""The methods that cut and tag text."""
