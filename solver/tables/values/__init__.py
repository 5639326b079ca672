"""A cell's text to a name, number, duration, date or list."""
