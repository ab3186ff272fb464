"""Used from other kernels only: see splitter_features.pxd."""
