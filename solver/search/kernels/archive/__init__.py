"""Dominance tests and thinning."""
