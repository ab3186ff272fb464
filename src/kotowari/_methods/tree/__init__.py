"""The decision-tree tagger of Kashioka, Black and Eubank."""
