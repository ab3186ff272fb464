"""What taggers share at run time."""
