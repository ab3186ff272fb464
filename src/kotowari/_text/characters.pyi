"""Used from other kernels only: see characters.pxd."""
