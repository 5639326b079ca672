"""The refusal of a change."""


class ReplanError(ValueError):
    """The change cannot be made. The message tells the planner why, and what to do instead."""
