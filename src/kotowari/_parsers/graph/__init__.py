"""The graph-based parser, on a neural encoder: it scores all arcs, and takes the best tree."""
