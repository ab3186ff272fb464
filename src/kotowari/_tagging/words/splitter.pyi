"""Used from other kernels only: see splitter.pxd."""
