"""What can go wrong with stored work, in words meant for the planner."""


class WorkspaceError(Exception):
    """A workspace, a scenario file or a change to a scenario is refused."""


class ConflictError(WorkspaceError):
    """Another tab changed or deleted what this one was about to change."""


class PlansReplacedError(ConflictError):
    """The plans that a change refers to have just been replaced by another run's."""
