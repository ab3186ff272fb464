"""Used from other kernels only: see word_keys.pxd."""
