"""Bringing a whole job forward in a schedule's times."""

import numpy as np

from solver.search.kernels.schedule.records import Array, ShopArrays


def hurried_starts(arrays: ShopArrays, starts: Array, job: int, done: int, share: float) -> Array:
    """The starts, with the job's squeezed into this share of the time that it has until it is due."""
    ready = arrays.operations["ready"][arrays.jobs["first"][job]]
    pace = share * max(arrays.jobs["due"][job] - ready, 0) / max(done - ready, 1)
    return np.where(arrays.operations["job"] == job, ready + pace * (starts - ready), starts)
