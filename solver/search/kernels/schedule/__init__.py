"""The shop as arrays, and the times that follow from an order of work."""
