"""Used from other kernels only: see items.pxd."""
