"""Used from other kernels only: see connections.pxd."""
