"""Used from other kernels only: see tagger.pxd."""
