"""Used from other kernels only: see decoder.pxd."""
