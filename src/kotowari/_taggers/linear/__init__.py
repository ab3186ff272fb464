"""The default method: a linear model over the word lattice."""
