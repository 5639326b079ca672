"""What a command raises for a fault that the user can mend."""


class CommandError(Exception):
    """A command's failure, printed without a traceback, with exit status 2."""
