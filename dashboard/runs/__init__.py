"""Searches that run in the background, and their queue."""
