"""Text files: their encoding, and their separator."""
