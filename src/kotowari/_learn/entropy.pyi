"""Used from other kernels only: see entropy.pxd."""
