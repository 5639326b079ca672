"""What a command raises for a fault that the user can mend."""


class CommandError(Exception):
    """Printed without a traceback, with exit status 2."""
