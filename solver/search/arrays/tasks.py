"""Tasks as the kernels' tables, with their modes, jobs and arcs."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solver.model.tasks.model import Model
from solver.search.arrays.calendars import CalendarTables
from solver.search.arrays.crews import CrewTables
from solver.search.kernels.schedule import records
from solver.search.kernels.schedule.records import NEVER, Array


def task_tables(model: Model, chosen: Sequence[int], calendars: CalendarTables) -> dict[str, Array]:
    """The chosen tasks, numbered from 0, with their jobs and arcs. Whatever else they wait for is fixed.

    An arc to the task before it in its job becomes `job_before`, and any other a link.
    """
    number = {index: number for number, index in enumerate(chosen)}
    rows, transfers, before, after = [], list[tuple[float, ...]](), defaultdict(list), defaultdict(list)
    firsts: dict[int, int] = {}
    for own, index in enumerate(chosen):
        task = model.tasks[index]
        ready, job_before, transfer = task.earliest, -1, -1
        firsts.setdefault(task.job, own)
        for other, batches in task.arcs.items():
            if batches:
                hours, *times = (None, 0, 0, 0) if other in number else model.fixed[other].sender
                transfer = len(transfers)
                transfers.append((*times, *batches, calendars.number(hours) if hours else -1))
            if other not in number:
                ready = ready if batches else max(ready, model.fixed[other].booking.ready)
            elif other == index - 1 and model.tasks[other].job == task.job:
                job_before = own - 1
            else:
                before[own].append(number[other])
                after[number[other]].append(own)
        rows.append((ready, len(firsts) - 1, job_before, transfer))
    tasks = np.zeros(len(rows), records.TASK)
    for name, column in zip(
        ("ready", "job", "job_before", "transfer"), zip(*rows, strict=True), strict=False
    ):
        tasks[name] = column
    tasks["job_after"] = -1
    tasks["job_after"][tasks["job_before"][tasks["job_before"] >= 0]] = np.flatnonzero(
        tasks["job_before"] >= 0
    )
    links: list[int] = []
    for own in sorted(before.keys() | after.keys()):
        tasks[own]["first_link"], tasks[own]["link_split"] = len(links), len(links) + len(before[own])
        links += before[own] + after[own]
        tasks[own]["link_end"] = len(links)
    jobs = [
        (
            job.release,
            NEVER if job.due is None else job.due,
            0,
            job.weight,
            0,
            first,
            number[job.tasks[-1]],
            -1,
        )
        for job, first in zip(map(model.jobs.__getitem__, firsts), firsts.values(), strict=True)
    ]
    return {
        "tasks": tasks,
        "jobs": np.array(jobs, records.JOB),
        "links": np.array(links, np.int32),
        "transfers": np.array(transfers, records.TRANSFER),
    }


def mode_table(model: Model, chosen: Sequence[int], tasks: Array, crews: CrewTables) -> Array:
    """All their modes, the quickest of each task first. It points `tasks` at them."""
    ends = np.cumsum([len(model.tasks[index].modes) for index in chosen], dtype=np.int64)
    tasks["first_mode"], tasks["mode_end"] = ends - np.diff(ends, prepend=0), ends
    rows = [
        (mode.run, mode.setup, mode.wait, mode.machine, own, crews.number(mode), -1, 0)
        for own, index in enumerate(chosen)
        for mode in sorted(model.tasks[index].modes, key=lambda mode: mode.run + mode.setup)
    ]
    return np.array(rows, records.MODE)
