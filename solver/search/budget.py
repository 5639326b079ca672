"""How long a search may run, and on how many cores."""

import math
import os
import threading
import time

from solver.search.result import Ending

MOST_THREADS = 256


class StopRule:
    """A search's end, at the first of the time limit, the last generation or the stop event."""

    def __init__(
        self, time_limit: float | None, generations: int | None, event: threading.Event | None
    ) -> None:
        if time_limit is not None and not 0 < time_limit < math.inf:
            raise ValueError(f"time_limit must be a number of seconds above 0, not {time_limit}.")
        if generations is not None and generations < 0:
            raise ValueError(f"generations must be 0 or more, not {generations}.")
        self.time_limit = math.inf if time_limit is None else time_limit
        self.generations = generations
        self._event = event or threading.Event()
        self._abandoned = False
        self._began = time.perf_counter()

    def abandon(self) -> None:
        """Call the threads off without touching the caller's event."""
        self._abandoned = True

    @property
    def seconds(self) -> float:
        """Since the search began."""
        return time.perf_counter() - self._began

    def interrupts(self) -> bool:
        """Whether to drop the generation in hand."""
        return self._abandoned or self._event.is_set() or self.seconds >= self.time_limit

    def ending(self, generation: int) -> Ending | None:
        """Why the search is over after this generation, if it is."""
        if self.generations is not None and generation >= self.generations:
            return "generations"
        if self._event.is_set():
            return "stop"
        return "time" if self.seconds >= self.time_limit else None

    def fraction(self, generation: int) -> float:
        """How much of the search is done."""
        counted = 0.0 if self.generations is None else generation / max(self.generations, 1)
        return min(1.0, max(counted, self.seconds / self.time_limit))


def available_cores() -> int:
    """The cores that this process may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_THREADS)
