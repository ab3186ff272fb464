"""Used from other kernels only: see coarse.pxd."""
