"""Used from other kernels only: see candidates.pxd."""
