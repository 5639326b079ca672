"""Replaying plans with varied run times, and searching for one that keeps more of its promises."""
