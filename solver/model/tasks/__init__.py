"""The scheduling model of tasks, modes and arcs, and the translation of a shop into it."""
