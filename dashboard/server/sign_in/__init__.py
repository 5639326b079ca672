"""Keeps every page and download from anyone who has not signed in."""
