"""The tagger of `ja`: a linear model over the word lattice."""
