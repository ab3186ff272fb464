"""Used by kernels only."""
