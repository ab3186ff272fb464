"""Used from other kernels only: see inner_stops.pxd."""
