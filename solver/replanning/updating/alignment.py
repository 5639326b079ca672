"""An export in a shop's own terms: its time 0, its spelling of names, and its work centres."""

from dataclasses import replace
from typing import Any, TypeVar

from solver.model.shop import Job, Operation, Option, Shop
from solver.model.tasks.crews import resources_by_name
from solver.tables.shop.machines import work_centres
from solver.tables.updates import Export
from solver.tables.values.names import label_key, loose, respelt

Record = TypeVar("Record")


def aligned(export: Export, shop: Shop, previous: Shop | None) -> Export:
    """After this, equal things are equal values."""
    export = _with_machines_of(_with_names_of(export, shop), shop)
    theirs, offset = on_clock_of(export.shop, shop), _offset(export.shop, shop)
    if offset > 0:
        # An export that starts anew each morning must not release every old order again.
        known = {job.name: min(job.release, offset) for job in (previous or shop).jobs}
        pairs = zip(theirs.jobs, export.shop.jobs, strict=True)
        jobs = (
            job if own.release else replace(job, release=known.get(job.name, offset)) for job, own in pairs
        )
        theirs = replace(theirs, jobs=tuple(jobs))
    return replace(export, shop=theirs)


def _offset(other: Shop, shop: Shop) -> int:
    return round((other.start - shop.start).total_seconds()) if other.start and shop.start else 0


def on_clock_of(other: Shop, shop: Shop) -> Shop:
    """The same moments, counted from the shop's time 0. A release of 0 still means at once."""
    offset = _offset(other, shop)

    def later(record: Record, *names: str) -> Record:
        points = {name: point + offset for name in names if (point := getattr(record, name)) is not None}
        return _changed(record, points) if offset else record

    def job_later(job: Job) -> Job:
        steps = tuple(later(step, "earliest") for step in job.operations)
        return replace(later(job, "due", *(["release"] if job.release else [])), operations=steps)

    return replace(
        other,
        start=shop.start or other.start,
        time_unit=shop.time_unit,
        now=other.now + offset,
        jobs=tuple(map(job_later, other.jobs)),
        downtime=tuple(later(row, "start", "end") for row in other.downtime),
        progress=tuple(later(row, "start", "end", "setup_start", "setup_end") for row in other.progress),
    )


def _changed(record: Any, fields: dict[str, Any]) -> Any:
    return replace(record, **fields)


def _with_names_of(export: Export, shop: Shop) -> Export:
    """Jobs whose names differ only in case, spacing or leading zeros; operations such as 10 and 0010."""
    theirs = export.shop
    names = respelt([*theirs.job_index, *export.finished], shop.job_index)
    labels: dict[tuple[str, str], str] = {}
    for job in theirs.jobs:
        if (index := shop.job_index.get(names.get(job.name, job.name))) is not None:
            found = _labels(job, shop.jobs[index], is_numbered=("operations", "operation") in export.columns)
            labels |= {(job.name, label): ours for label, ours in found.items()}

    def name(job: str) -> str:
        return names.get(job, job)

    def key(job: str, label: str) -> tuple[str, str]:
        return name(job), labels.get((job, label), label)

    def renamed(job: Job) -> Job:
        steps = tuple(replace(step, label=key(job.name, step.label)[1]) for step in job.operations)
        return replace(job, name=name(job.name), operations=steps, after=tuple(map(name, job.after)))

    def placed(row: Record, *columns: tuple[str, str]) -> Record:
        keys = {pair: key(*(getattr(row, column) for column in pair)) for pair in columns}
        return _changed(row, {k: v for pair, found in keys.items() for k, v in zip(pair, found, strict=True)})  # type: ignore[no-any-return]

    own, other = ("job", "operation"), ("after_job", "after_operation")
    return replace(
        export,
        shop=replace(
            theirs,
            jobs=tuple(map(renamed, theirs.jobs)),
            progress=tuple(placed(row, own) for row in theirs.progress),
            precedence=tuple(placed(row, own, other) for row in theirs.precedence),
        ),
        finished=tuple(map(name, export.finished)),
        cancelled=frozenset(map(name, export.cancelled)),
        unrouted=frozenset(map(name, export.unrouted)),
        left_out=frozenset((name(job), label_key(label)) for job, label in export.left_out),
        assumed=frozenset(key(*pair) for pair in export.assumed),
    )


def _labels(theirs: Job, ours: Job, *, is_numbered: bool) -> dict[str, str]:
    if is_numbered:
        return respelt((step.label for step in theirs.operations), [step.label for step in ours.operations])

    def likeness(skipped: int) -> int:
        pairs = zip(theirs.operations, ours.operations[skipped:], strict=False)
        return sum((one.name == other.name) + (one.options == other.options) for one, other in pairs)

    # Rows without numbers are counted from 1 again when the first ones are done and left out.
    if len(theirs.operations) > len(ours.operations):
        return {}
    skipped = max(range(len(ours.operations) - len(theirs.operations), -1, -1), key=likeness)
    return {a.label: b.label for a, b in zip(theirs.operations, ours.operations[skipped:], strict=False)}


def _with_machines_of(export: Export, shop: Shop) -> Export:
    """To an export with no tables, the shop's work centres, groups and M1/M2 look like single names."""
    theirs, centres = export.shop, work_centres(shop.machines)
    members = {name: [ours] for name, ours in respelt(theirs.machine_index, shop.machine_index).items()}
    for name in theirs.machine_index.keys() - shop.machine_index.keys() - members.keys():
        parts = [part.strip() for part in name.split("/")]
        if loose(name) in centres:
            members[name] = centres[loose(name)]
        elif all(part in shop.machine_index for part in parts):
            members[name] = parts

    def each(rows: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(
            replace(row, machine=name) for row in rows for name in members.get(row.machine, [row.machine])
        )

    def step_on(step: Operation) -> Operation:
        own = {way.machine for way in step.options}  # a machine's own row beats its work centre's
        options: dict[tuple[object, ...], Option] = {}
        for way in step.options:
            for one in each((way,)):
                if one.machine == way.machine or one.machine not in own:
                    options.setdefault((one.machine, one.operator), one)
        return replace(step, options=tuple(options.values()))

    def routed(records: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(replace(one, operations=tuple(map(step_on, one.operations))) for one in records)

    groups = resources_by_name(shop).keys() - shop.resource_index.keys()
    theirs = replace(theirs, resources=tuple(one for one in theirs.resources if one.name not in groups))
    if not members:
        return replace(export, shop=theirs)
    unsure = {(row.job, row.operation) for row in theirs.progress if len(members.get(row.machine, ())) > 1}
    machines = (
        replace(one, name=name) for one in theirs.machines for name in members.get(one.name, [one.name])
    )
    theirs = replace(
        theirs,
        jobs=routed(theirs.jobs),
        routings=routed(theirs.routings),
        machines=tuple({one.name: one for one in machines}.values()),
        progress=tuple(each((row,))[0] for row in theirs.progress),
        **{table: each(getattr(theirs, table)) for table in ("shifts", "downtime", "changeovers")},  # type: ignore[arg-type]
    )
    return replace(export, shop=theirs, assumed=export.assumed | unsure)
