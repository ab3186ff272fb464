"""Universal Dependencies: a transition parser with a beam, then a labeller."""
