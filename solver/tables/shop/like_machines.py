"""Progress that names a machine with a count is shared out among the like machines that it stands for."""

import math
from collections.abc import Mapping
from dataclasses import replace

from solver.model.shop import Job, Progress
from solver.tables.shop.machines import MachineList

Span = tuple[float, float]


def settle_like_machines(
    rows: list[Progress], jobs: Mapping[str, Job], machines: MachineList, now: int
) -> list[Progress]:
    """Each row takes the machine that it overlaps least, and of those the one that has been free longest."""
    waiting = [at for at, row in enumerate(rows) if row.machine not in machines.machines]
    if not waiting:
        return rows
    spans = [_span(row, jobs[row.job], now) for row in rows]
    taken: dict[str, list[Span]] = {name: [] for name in machines.machines}
    for row, span in zip(rows, spans, strict=True):
        taken.get(row.machine, []).append(span)
    settled = list(rows)
    for at in sorted(waiting, key=spans.__getitem__):
        like = machines.like[rows[at].machine]
        _, name = min((_crowding(spans[at], taken[name]), name) for name in like)
        taken[name].append(spans[at])
        settled[at] = replace(rows[at], machine=name)
        machines.report.note(f"Progress on {rows[at].machine} is shared out among {like[0]} to {like[-1]}.")
    return settled


def _crowding(span: Span, others: list[Span]) -> tuple[int, float]:
    clashes = sum(start < span[1] and span[0] < end for start, end in others)
    return clashes, max((end for _, end in others if end <= span[0]), default=-math.inf)


def _span(row: Progress, job: Job, now: int) -> Span:
    """Shifts are left out: this only has to tell a free machine from a busy one."""
    options = next(step.options for step in job.operations if step.label == row.operation)
    run = max((job.run_time(option) for option in options), default=0)
    if row.status == "pinned" and row.start is None:
        return now, math.inf
    start = row.start if row.start is not None else now if row.end is None else row.end - run
    if row.end is not None:
        return start, row.end
    return start, min(start + run, now) if row.status == "done" else max(start + run, now + 1)
