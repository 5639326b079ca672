"""The `shopfront` command. Each command's module is imported only when it runs, so that help is instant."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from dashboard.commands.arguments import parse_arguments
from dashboard.commands.errors import CommandError
from solver.model.problems import ShopError

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may lack the letters of a name
    arguments = parse_arguments(argv)
    try:
        status: int = import_module(f"dashboard.commands.{arguments.command or 'serve'}").run(arguments)
        sys.stdout.flush()
    except (ShopError, CommandError) as error:
        for line in str(error).splitlines():
            print(f"error: {line}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # As with `| head`. Python would complain again when it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    return status
