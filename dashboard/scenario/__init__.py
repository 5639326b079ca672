"""A scenario as one browser tab sees and changes it, and the services behind it."""
