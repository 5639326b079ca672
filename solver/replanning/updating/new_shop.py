"""The merged shop: its orders, their progress and the plant, with whatever no longer fits put right."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.model.baseline import Schedule
from solver.model.problems import Problem, listing
from solver.model.shop import Job, Progress, Shop
from solver.replanning.pins import release_impossible_pins
from solver.replanning.progress import progress_by_operation
from solver.replanning.updating.clashes import without_clashing_runs
from solver.replanning.updating.merge import Cell, Merge
from solver.replanning.updating.new_machines import NewMachine, with_new_machines
from solver.replanning.updating.orders import merged_operations, merged_order
from solver.replanning.updating.plant import with_plant
from solver.replanning.updating.statuses import Statuses
from solver.tables.values.names import label_key


class Merged(NamedTuple):
    """A shop that can be planned, the open orders that the export lacks, and the pins that had to go."""

    shop: Shop
    missing: tuple[str, ...]
    released: tuple[Progress, ...]
    warnings: list[Problem]
    machines: list[NewMachine]


def merged(merge: Merge, now: int, keep_missing: bool, baseline: Schedule | None) -> Merged:
    """Raises `ShopError` if the result cannot be planned."""
    ours, statuses = merge.shop, Statuses(merge, baseline, now)
    kept, missing = _not_exported(merge, keep_missing)
    jobs = {name: statuses.of_job(ours.jobs[ours.job_index[name]], ()) for name in kept}
    jobs |= {job.name: statuses.of_job(job, passed) for job, passed in _exported(merge)}
    rows = {(row.job, row.operation): row for _, found in jobs.values() for row in found}
    shop = replace(
        ours,
        start=ours.start or merge.export.shop.start,
        now=now,
        jobs=tuple(jobs[name][0] for name in ours.job_index | jobs if name in jobs),
        progress=tuple(rows[key] for key in progress_by_operation(ours) | rows if key in rows),
    )
    shop, machines = with_new_machines(merge, with_plant(merge, shop))
    shop, warnings = without_clashing_runs(shop, statuses.certainty, statuses.is_assumed)
    # A pin whose time has gone by is no record of work, so its operation must be planned again.
    passed = [
        row for row in shop.progress if row.status == "pinned" and row.start is not None and row.start < now
    ]
    shop, released = release_impossible_pins(
        shop, [*(passed if now > ours.now else []), *_stopped_pins(shop)]
    )
    if guessed := [row for row in shop.progress if row.status == "running" and statuses.is_guess(row)]:
        places = listing([f"{row.job} operation {row.operation} on {row.machine}" for row in guessed], 6)
        message = f"The export does not say where this is running, so it was assumed: {places}."
        warnings.append(Problem(message, "Correct the machines in the progress table.", severity="warning"))
    return Merged(shop, tuple(missing), released, warnings, machines)


def _stopped_pins(shop: Shop) -> Iterator[Progress]:
    """Those that would tell the floor to start a machine while it is down."""
    for row in shop.progress:
        stops = (stop for stop in shop.downtime if stop.machine in (None, row.machine))
        if row.status == "pinned" and row.start is not None:
            yield from [row] if any(stop.start <= row.start < stop.end for stop in stops) else []


def _not_exported(merge: Merge, keep_missing: bool) -> tuple[list[str], list[str]]:
    """Of the shop's orders that the export has no work for: those that stay, and the open ones it lacks."""
    export, previous = merge.export, merge.previous
    done = {key: row for key, row in progress_by_operation(merge.shop).items() if row.status == "done"}
    finished, kept, missing = set(export.finished), [], []
    for job in merge.shop.jobs:
        if job.name in export.shop.job_index or job.name in finished:
            continue
        last = done.get((job.name, job.operations[-1].label))
        is_planners = previous is not None and job.name not in previous.job_index
        # No export will ever confirm that the planner's own order is done.
        is_open = last is None or (last.origin.status == "assumed" and not is_planners)
        if is_planners and is_open:
            stays = merge.is_listed(Cell("jobs", job.name, "listed"), ours=True, theirs=False, before=False)
        else:
            stays = keep_missing
            missing += [job.name] if is_open else []
        kept += [job.name] if stays else []
    return kept, missing


def _exported(merge: Merge) -> Iterator[tuple[Job, list[str]]]:
    """The export's orders, each with the labels of the operations that it has left behind."""
    export, previous = merge.export, merge.previous
    old, had = ({job.name: job for job in shop.jobs} if shop else {} for shop in (merge.shop, previous))
    headers = dict.fromkeys(header for job in export.shop.jobs for header, _ in job.details)
    done = {key for key, row in progress_by_operation(export.shop).items() if row.status == "done"}
    for theirs in export.shop.jobs:
        name, steps = theirs.name, theirs.operations
        ours, before = old.get(name), had.get(name)
        if ours is None:
            cell = Cell("jobs", name, "listed")
            if merge.is_listed(cell, ours=False, theirs=True, before=before is not None):
                yield theirs, []
            continue
        job, passed = merged_order(merge, ours, theirs, before, headers), list[str]()
        if name not in export.unrouted:
            labels = {step.label for step in steps if (name, step.label) in done}
            earlier = before.operations if before else None
            own = tuple(
                step for step in ours.operations if (name, label_key(step.label)) not in export.left_out
            )
            steps, passed = merged_operations(merge, name, own, steps, earlier, labels)
        elif job.part == ours.part or not ours.part:
            steps = ours.operations
        yield replace(job, operations=steps), passed
