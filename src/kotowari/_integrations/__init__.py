"""Other programs that Kotowari works with. Each needs an extra."""
