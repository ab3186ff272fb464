"""Used from other kernels only: see atoms.pxd."""
