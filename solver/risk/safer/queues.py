"""The waits in a schedule that hold late jobs up."""

import numpy as np

from solver.model.timing.step import ROLE_COUNT
from solver.search.kernels.schedule.records import NEVER, Array, ScheduleState, ShopArrays


def late_waits(arrays: ShopArrays, schedule: ScheduleState) -> Array:
    """Rows of a task, the one that it queues behind, and how many late jobs' critical paths do so."""
    steps, jobs = schedule.steps, arrays.jobs
    ahead = _queued_behind(arrays, schedule)
    causes: Array = np.where(ahead >= 0, ahead, _last_to_arrive(arrays, steps))
    late = np.zeros(len(steps) + 1, np.int64)  # the last takes the -1s
    late[jobs["last"]] = steps["done"][jobs["last"]] > jobs["due"]
    paths, backwards = late.tolist(), schedule.order[::-1]
    for task, cause in zip(backwards.tolist(), causes[backwards].tolist(), strict=True):
        paths[cause] += paths[task]
    waits = np.column_stack([np.arange(len(steps)), ahead, paths[:-1]])
    return waits[(ahead >= 0) & (waits[:, 2] > 0)]


def _queued_behind(arrays: ShopArrays, schedule: ScheduleState) -> Array:
    """The task whose machine or resource each one waits for, or -1 if it waits for its part."""
    steps, holds = schedule.steps, schedule.holds
    before, setup = steps["before"], steps["busy"] - arrays.modes["run"][steps["mode"]]
    ahead = np.where(steps["start"] - steps["end"][before] <= setup, before, -1)
    if not len(holds):
        return ahead
    previous = np.where(holds["unit"] >= 0, holds["before"], -1).reshape(-1, ROLE_COUNT)
    machine_free = steps["done"] - arrays.modes["wait"][steps["mode"]]
    others = np.column_stack([before, previous // ROLE_COUNT])
    free_at = np.where(others >= 0, np.column_stack([machine_free[before], holds["end"][previous]]), -NEVER)
    last = others[np.arange(len(steps)), free_at.argmax(axis=1)]
    has_crew = arrays.modes["crew"][steps["mode"]] >= 0
    return np.where((ahead < 0) & has_crew & (free_at.max(axis=1) + setup > steps["ready"]), last, ahead)


def _last_to_arrive(arrays: ShopArrays, steps: Array) -> Array:
    tasks = arrays.tasks
    last = tasks["job_before"].copy()
    for task in np.flatnonzero(tasks["first_link"] < tasks["link_split"]).tolist():
        linked = arrays.links[tasks["first_link"][task] : tasks["link_split"][task]]
        if steps["done"][linked].max() == steps["ready"][task]:
            last[task] = linked[steps["done"][linked].argmax()]
    return last
