"""The Risk tab: which promises are safe, and the search for a safer plan."""
