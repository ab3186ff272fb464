"""What the converter of `ja` is built from, and how its weights are fitted."""
