"""Compiled code. Kernels allocate nothing, hold no GIL, and import only from this package."""
