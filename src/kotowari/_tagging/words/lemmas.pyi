"""Used from other kernels only."""
