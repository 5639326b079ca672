"""Bringing the shop up to date with the floor: progress, breakdowns, and what a replan changed."""
