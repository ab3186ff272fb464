"""What `ja` learns besides its corpora and the JUMAN dictionary: modern words and casual speech."""
