"""Used from other kernels only: see faces.pxd."""
