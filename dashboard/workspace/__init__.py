"""Scenarios, their history and their runs, kept in SQLite."""
