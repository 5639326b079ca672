"""The Shop page: loading a shop, and editing its tables."""
