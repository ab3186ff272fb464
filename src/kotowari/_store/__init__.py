"""The model file, and the hashing that stored models depend on."""
