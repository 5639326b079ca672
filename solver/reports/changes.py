"""What a plan changes against the baseline that the floor has. Work that is done or running is no change."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solver.model.baseline import Placement, Schedule, moved_operations
from solver.model.plan import Plan
from solver.model.shop import Job, Shop
from solver.model.tasks.crews import Crew
from solver.model.tasks.translation import translate
from solver.reports.frames import is_late
from solver.reports.times import as_dates, in_unit


class ChangeSummary(NamedTuple):
    """Counts of operations, and names of orders. A new order that is late is `newly_late` too."""

    moved: int
    to_other_machines: int
    new: int
    earlier: int
    later: int
    newly_late: tuple[str, ...]
    newly_on_time: tuple[str, ...]


def changes_frame(plan: Plan, baseline: Plan | Schedule) -> pd.DataFrame:
    """The columns of changes.csv, earliest run first. `change` is "new", "moved", "earlier" or "later"."""
    shop, before = plan.shop, Schedule.of(baseline)
    changes = _changes(plan, before)
    order, steps = np.array(list(changes), np.intp), [shop.operations[index] for index in changes]
    old = [row for _, row in changes.values()]
    frame = pd.DataFrame(
        {
            "job": [job.name for job, _ in steps],
            "operation": [step.label for _, step in steps],
            "change": [change for change, _ in changes.values()],
            "machine_before": [row.machine if row else "" for row in old],
            "machine_after": [shop.machines[machine].name for machine in plan.machine[order]],
        },
        dtype=str,
    )
    times: dict[str, NDArray[Any]] = {}
    for name in ("start", "end"):
        had = np.array([getattr(row, name) if row else np.nan for row in old], float)
        times |= {f"{name}_before": had + before.offset_in(shop), f"{name}_after": getattr(plan, name)[order]}
    for name, seconds in times.items():
        frame[name] = in_unit(seconds, shop)
    if shop.start:
        for name, seconds in times.items():
            texts = np.datetime_as_string(as_dates(seconds, shop.start))
            frame[f"{name}_at"] = np.where(np.isnan(seconds), "", texts)
    return frame


def change_summary(plan: Plan, baseline: Plan | Schedule) -> ChangeSummary:
    """A `Plan` was late by its own due dates. A `Schedule` has none, so it is judged by today's."""
    shop, frame = plan.shop, changes_frame(plan, baseline)
    counts = frame["change"].value_counts()
    elsewhere = (frame["change"] == "moved") & (frame["machine_before"] != frame["machine_after"])
    was_late = _late_jobs(baseline) if isinstance(baseline, Plan) else _late_in(baseline, shop)
    now_late = _late_jobs(plan)
    done = {(row.job, row.operation) for row in shop.progress if row.status == "done"}
    open_jobs = [job.name for job in shop.jobs if (job.name, job.operations[-1].label) not in done]
    return ChangeSummary(
        moved=int(counts.get("moved", 0)),
        to_other_machines=int(elsewhere.sum()),
        new=int(counts.get("new", 0)),
        earlier=int(counts.get("earlier", 0)),
        later=int(counts.get("later", 0)),
        newly_late=tuple(name for name in open_jobs if name in now_late and name not in was_late),
        newly_on_time=tuple(name for name in open_jobs if name in was_late and name not in now_late),
    )


def _changes(plan: Plan, before: Schedule) -> dict[int, tuple[str, Placement | None]]:
    """For each operation that differs, how, and the place that it had."""
    shop, keys = plan.shop, list(plan.shop.operation_index)
    moved, offset = set(moved_operations(plan, before)), before.offset_in(shop)
    begun = {(row.job, row.operation) for row in shop.progress if row.status != "pinned"}
    changes: dict[int, tuple[str, Placement | None]] = {}
    for index in plan.sequence[np.argsort(plan.start[plan.sequence], kind="stable")].tolist():
        if keys[index] in begun:
            continue
        row = before.rows[before.row_index[keys[index]]] if keys[index] in before.row_index else None
        if row is None or index in moved:
            changes[index] = "moved" if row else "new", row
        elif slide := plan.start[index] - row.start - offset:
            changes[index] = "later" if slide > 0 else "earlier", row
    return changes


def _late_jobs(plan: Plan) -> set[str]:
    return {plan.shop.jobs[index].name for index in np.flatnonzero(is_late(plan))}


def _late_in(schedule: Schedule, shop: Shop) -> set[str]:
    def ends_late(job: Job) -> bool:
        last = job.operations[-1]
        if job.due is None or (job.name, last.label) not in schedule.row_index:
            return False
        row = schedule.rows[schedule.row_index[job.name, last.label]]
        index, machine = shop.operation_index[job.name, last.label], shop.machine_index.get(row.machine)
        crew = Crew(shop.resource_index.get(row.operator, -1))
        wait = (last.options[0] if machine is None else translate(shop).mode_of(index, machine, crew)).wait
        return row.end + schedule.offset_in(shop) + wait > job.due

    return {job.name for job in shop.jobs if ends_late(job)}
