"""Searches that run in the background, and the panels that show them."""
