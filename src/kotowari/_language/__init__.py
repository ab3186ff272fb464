"""N-gram language models as scorers of a lattice."""
