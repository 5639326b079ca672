"""Internal: flat arrays, compiled kernels and the two algorithms. Import public names from `solver`."""
