"""A second process that compiles the largest kernel into the cache while this one compiles the rest.

numba compiles one function at a time in a process. If the second one fails, this one does its work too.
"""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from functools import cache

import numpy as np

from solver.model.shop import Job, Machine, Operation, Option, Shop
from solver.search.archive import Archive
from solver.search.arrays.flat_shop import flatten
from solver.search.cores import available_cores
from solver.search.goal import Goal
from solver.search.kernels.compiling import awaits_caching
from solver.search.kernels.moves.annealing import anneal
from solver.search.kernels.moves.annealing_state import AnnealingState
from solver.search.kernels.random_stream import new_stream
from solver.search.kernels.schedule.records import MEASURE_COUNT, ScheduleState

MOST_WAIT = 60  # seconds, once this process has nothing else to compile


def tiny_shop(*jobs: str) -> Shop:
    """Enough to call any kernel with."""
    return Shop(tuple(Job(name, (Operation("1", (Option("M", 1.0),)),)) for name in jobs), (Machine("M"),))


@cache
def start() -> subprocess.Popen[bytes] | None:
    """Once, and only if there is a core for it and a cache that lacks the kernel."""
    if available_cores() < 2 or getattr(sys, "frozen", False) or not awaits_caching(anneal):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        )
    except (OSError, TypeError):  # an embedded Python may have no executable
        return None


def finish() -> None:
    """Wait for it, if it was started."""
    if process := start():
        with suppress(subprocess.TimeoutExpired):
            process.wait(MOST_WAIT)
        process.kill()


def _end_with_parent() -> None:
    """However the parent ends, its end of the pipe closes. On Windows a blocking read could hang imports."""
    with suppress(OSError):
        while os.write(sys.stdout.fileno(), b"."):
            time.sleep(0.2)
    os._exit(1)


def _compile() -> None:
    shop = tiny_shop("A", "B")
    arrays, archive = (
        flatten(shop).arrays,
        Archive(Goal.checked(shop, scale="range"), 2, np.zeros(MEASURE_COUNT)),
    )
    annealing = AnnealingState.for_shop(arrays, new_stream(np.random.default_rng(0)))
    anneal(arrays, ScheduleState.for_shop(arrays), annealing, archive.new_filter(), 0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _compile()
