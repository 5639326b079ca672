"""A shop turned into the flat arrays that the kernels read."""
