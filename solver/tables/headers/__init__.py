"""Sheets to named tables: which sheet is which, where its header is, and what its columns mean."""
