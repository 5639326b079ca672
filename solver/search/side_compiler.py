"""Other processes that compile kernels into the cache, from which this one then loads them.

numba compiles one function at a time in a process, and holds Python's lock while it does, which would
make the dashboard's pages and the compiler wait for each other. Whatever fails here is compiled on first use.
"""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

MOST_WAIT = 600  # seconds

_awaited: list[Callable[[], bool]] = []


def share_compiled() -> float | None:
    """How much of what is being compiled is ready, from 0 to 1. None if nothing is being compiled."""
    awaited = list(_awaited)
    return sum(is_ready() for is_ready in awaited) / len(awaited) if awaited else None


def compile_aside(
    module: str, shares: Sequence[Sequence[str]], ready: Sequence[Callable[[], bool]] = ()
) -> None:
    """Run the module in a process for each share, with that as its arguments, and wait for them all.

    `ready` tells of each kernel whether it is in the cache yet.
    """
    processes = list(filter(None, (start(module, share) for share in shares)))
    deadline = time.monotonic() + MOST_WAIT
    _awaited[:] = ready
    try:
        for process in processes:
            with suppress(subprocess.TimeoutExpired):
                process.communicate(timeout=max(deadline - time.monotonic(), 0))
    finally:
        _awaited.clear()
        for process in processes:
            process.kill()


def start(module: str, arguments: Sequence[str]) -> subprocess.Popen[bytes] | None:
    """None if there is no Python to start, as when this one is embedded."""
    if getattr(sys, "frozen", False):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        )
    except (OSError, TypeError):
        return None


def end_with_parent() -> None:
    """However the parent ends, its end of the pipe closes. On Windows a blocking read could hang imports."""

    def watch() -> None:
        with suppress(OSError):
            while os.write(sys.stdout.fileno(), b"."):
                time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
