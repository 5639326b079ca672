"""A machine goes down."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from solver.model.plan import Plan
from solver.model.shop import LARGEST_TIME, Downtime, Progress, Shop
from solver.model.working_hours import machine_calendars
from solver.replanning.errors import ReplanError
from solver.replanning.names import find_machine
from solver.replanning.pins import release_impossible_pins
from solver.replanning.progress import with_progress
from solver.replanning.replan import replan_from

_NAMED_IN_NOTICE = 8


@dataclass(frozen=True)
class Outage:
    """The shop to solve next, and the pins that had to go."""

    shop: Shop
    released: tuple[Progress, ...]


def released_notice(pins: Sequence[Progress]) -> str:
    """What to tell the planner of pins that had to go; empty if none did."""
    if not pins:
        return ""
    names = ", ".join(f"{row.job} operation {row.operation}" for row in pins[:_NAMED_IN_NOTICE])
    rest = len(pins) - _NAMED_IN_NOTICE
    more = f" and {rest} more" if rest > 0 else ""
    return f"Pinned work that can no longer keep its place is now free to move: {names}{more}."


def machine_down(plan: Plan, machine: str, start: int, end: int, *, reason: str = "Breakdown") -> Outage:
    """Follow the plan until a machine stops at `start`, and keep it down until `end`."""
    return take_down(replan_from(plan, max(start, plan.shop.now)), machine, start, end, reason)


def take_down(before: Shop, machine: str, start: int, end: int, reason: str = "Breakdown") -> Outage:
    """Stop a machine from `start` to `end`. The operation running on it pauses and goes on afterwards."""
    position = find_machine(before, machine)
    if end <= start:
        raise ReplanError("The machine must come back after it stops. Pick a later end.")
    if end <= before.now:
        raise ReplanError(
            f"That outage is in the past. Pick an end after {before.describe_time(before.now)}."
        )
    if end >= LARGEST_TIME:
        raise ReplanError("The outage ends more than 100 years ahead. Pick an earlier end.")
    stop = Downtime(int(start), int(end), machine, reason)
    after = before if stop in before.downtime else replace(before, downtime=(*before.downtime, stop))
    pins = (row for row in after.progress if row.status == "pinned" and row.machine == machine)
    during = [row for row in pins if row.start is not None and start <= row.start < end]
    return Outage(*release_impossible_pins(with_progress(after, _paused(before, after, position)), during))


def _paused(before: Shop, after: Shop, machine: int) -> Iterator[Progress]:
    """Running rows with an expected end lose the outage's working time. The others pause by themselves."""
    old, new = machine_calendars(before)[machine], machine_calendars(after)[machine]
    for row in before.progress:
        if row.status == "running" and row.machine == before.machines[machine].name and row.end is not None:
            since = before.now if row.start is None else row.start
            lost = old.work_between(since, row.end) - new.work_between(since, row.end)
            if lost > 0:
                yield replace(row, end=new.finish(row.end, lost))
