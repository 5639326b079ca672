"""New encodings from the elite's members."""

import numpy as np

from solver.search.hybrid.elite import Member
from solver.search.kernels.schedule.records import CHOICE, ORDER, Array, ShopArrays
from solver.search.plan_builder import PlanBuilder

PARENT_SHARE = (0.3, 0.7)  # of a child that comes from its first parent
HURRY_CHANCE = 0.6  # for a late job; else it is put off, like any other
HURRIED_FLOW = (0.7, 0.92)  # of the time that it has until it is due


def between(first: Member, second: Member, rng: np.random.Generator) -> Array:
    """Averaging positions keeps every precedence on which the two agree, the jobs' own included."""
    size, share = len(first.starts), rng.uniform(*PARENT_SHARE)
    position = np.zeros(size)
    position[first.encoding[ORDER]] = share * np.arange(size)
    position[second.encoding[ORDER]] += (1 - share) * np.arange(size)
    choices = np.where(rng.random(size) < share, first.encoding[CHOICE], second.encoding[CHOICE])
    return np.array([np.argsort(position, kind="stable"), choices], np.int32)


def of_whole_jobs(first: Member, second: Member, builder: PlanBuilder, rng: np.random.Generator) -> Array:
    """Each job has its times and machines from one parent."""
    arrays = builder.arrays
    from_first = (rng.random(len(arrays.jobs)) < rng.uniform(*PARENT_SHARE))[arrays.tasks["job"]]
    choices = np.where(from_first, first.encoding[CHOICE], second.encoding[CHOICE])
    return _in_time_order(np.where(from_first, first.starts, second.starts), choices, builder)


def with_job_shifted(parent: Member, builder: PlanBuilder, rng: np.random.Generator) -> Array:
    """One job hurried or put off as a whole, which would take annealing many bad moves in a row."""
    arrays = builder.arrays
    job = int(rng.integers(len(arrays.jobs)))
    done = parent.done[job]
    if done > arrays.jobs["due"][job] and rng.random() < HURRY_CHANCE:
        starts = hurried_starts(arrays, parent.starts, job, done, rng.uniform(*HURRIED_FLOW))
    else:
        flow = done - arrays.tasks["ready"][arrays.jobs["first"][job]]
        starts = parent.starts + (arrays.tasks["job"] == job) * rng.random() * flow
    return _in_time_order(starts, parent.encoding[CHOICE], builder)


def _in_time_order(starts: Array, choices: Array, builder: PlanBuilder) -> Array:
    return np.array([builder.workable(np.argsort(starts, kind="stable")), choices], np.int32)


def hurried_starts(arrays: ShopArrays, starts: Array, job: int, done: int, share: float) -> Array:
    """The starts, with the job's squeezed into this share of the time that it has until it is due."""
    ready = arrays.tasks["ready"][arrays.jobs["first"][job]]
    pace = share * max(arrays.jobs["due"][job] - ready, 0) / max(done - ready, 1)
    return np.where(arrays.tasks["job"] == job, ready + pace * (starts - ready), starts)
