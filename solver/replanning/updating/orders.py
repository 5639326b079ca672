"""An order of the shop, brought up to the export's: its own columns, its operations and their machines."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import MISSING, fields, replace

from solver.model.shop import Job, Operation, Option
from solver.replanning.updating.merge import UNKNOWN, Cell, Merge
from solver.tables.values.names import step_number

Steps = tuple[Operation, ...]


def merged_order(merge: Merge, ours: Job, theirs: Job, before: Job | None, headers: Collection[str]) -> Job:
    """All but its operations. `headers` are those of the export's other columns."""
    # An export need not repeat a link to a job that it lacks. It holds for as long as that job stays.
    lacked = tuple(name for name in (*ours.after, *theirs.after) if name not in merge.export.shop.job_index)
    links = ours.after
    ours, theirs = _linked_within(merge, ours), _linked_within(merge, theirs)
    before = before and _linked_within(merge, before)
    job: Job = merge.record(ours.name, ours, theirs, before, skip=["details"])
    details, given = dict(ours.details), dict(theirs.details)
    for header in headers:
        had = dict(before.details).get(header, "") if before else UNKNOWN
        cell = Cell("jobs", job.name, header)
        details[header] = merge.value(cell, details.get(header, ""), given.get(header, ""), had)
    filled = tuple(pair for pair in details.items() if pair[1])
    after = dict.fromkeys((*job.after, *lacked))
    return replace(job, details=filled, after=links if after.keys() == set(links) else tuple(after))


def _linked_within(merge: Merge, job: Job) -> Job:
    return replace(job, after=tuple(name for name in job.after if name in merge.export.shop.job_index))


def merged_operations(
    merge: Merge, owner: str, ours: Steps, theirs: Steps, before: Steps | None, done: Collection[str] | None
) -> tuple[Steps, list[str]]:
    """The operations, and the labels of those that are done because the export no longer lists them.

    `done` has the labels that the export calls done, and is None for a routing, which has no progress.
    """
    old, new, had = ({step.label: step for step in steps} for steps in (ours, theirs, before or ()))
    steps, passed, is_early = [], [], done is not None
    for label in _in_order(list(old), list(new)):
        item = f"{owner} operation {label}"
        is_early = is_early and (label not in new or label in (done or ()))
        if label in old and label in new:
            steps.append(_merged_operation(merge, item, old[label], new[label], had.get(label)))
        elif is_early and label not in new:
            steps.append(old[label])
            passed += [label] if before is None or label in had else []
        elif merge.is_listed(
            Cell("operations", item, "listed"),
            ours=label in old,
            theirs=label in new,
            before=None if before is None else label in had,
        ):
            steps.append(old.get(label) or new[label])
    return tuple(steps) or theirs, passed


def _in_order(ours: list[str], theirs: list[str]) -> list[str]:
    """By number or, failing that, in the export's order with each of our others before its old successor."""
    labels = list(theirs)
    at = len(labels) if set(ours) & set(theirs) else 0
    for label in reversed(ours):
        if label in labels:
            at = labels.index(label)
        else:
            labels.insert(at, label)
    numbers = {label: number for label in labels if (number := step_number(label)) is not None}
    return sorted(labels, key=numbers.__getitem__) if len(numbers) == len(labels) else labels


def _merged_operation(
    merge: Merge, item: str, ours: Operation, theirs: Operation, before: Operation | None
) -> Operation:
    step: Operation = merge.record(item, ours, theirs, before, skip=["quantity_done"])
    if ours.options == theirs.options:
        return step
    return replace(step, options=tuple(_merged_options(merge, item, ours, theirs, before)) or theirs.options)


def _merged_options(
    merge: Merge, item: str, ours: Operation, theirs: Operation, before: Operation | None
) -> Iterator[Option]:
    old, new, had = (_by_way(merge, step.options if step else ()) for step in (ours, theirs, before))
    for way in new | old:
        where = " on " + " with ".join(way)
        if way in old and way in new:
            given, earlier = new[way][0], had[way][0] if way in had else None
            for option in old[way]:
                cell = Cell("operations", item, "time" + where)
                # Times that differ by operator stay, while the export's one time is among them.
                is_among = any(other.time == given.time for other in old[way])
                time = (
                    option.time
                    if is_among
                    else merge.value(cell, option.time, given.time, getattr(earlier, "time", UNKNOWN))
                )
                yield replace(merge.record(item, option, given, earlier, of=where), time=time)
        elif merge.is_listed(
            Cell("operations", item, "listed" + where),
            ours=way in old,
            theirs=way in new,
            before=None if before is None else way in had,
        ):
            yield from old.get(way) or [_like_the_others(merge, new[way][0], ours.options)]


def _by_way(merge: Merge, options: Iterable[Option]) -> dict[tuple[str, ...], list[Option]]:
    """By machine and, if the export names them, operator."""
    found = defaultdict(list)
    for option in options:
        found[(option.machine, *(option.operator if merge.gives(Option, "operator") else ()))].append(option)
    return dict(found)


def _like_the_others(merge: Merge, option: Option, others: tuple[Option, ...]) -> Option:
    """On a new machine, a column that the export lacks takes the value that the old machines share."""
    for name in (field.name for field in fields(Option) if field.default is not MISSING):
        if not merge.gives(Option, name) and len(shared := {getattr(other, name) for other in others}) == 1:
            option = replace(option, **{name: shared.pop()})
    return option
