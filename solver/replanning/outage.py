"""A machine goes down."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solver.model.plan import Plan
from solver.model.shop import LARGEST_TIME, Downtime, Progress, Shop
from solver.model.working_hours import machine_calendars
from solver.replanning.errors import ReplanError
from solver.replanning.names import find_machine
from solver.replanning.pins import release_impossible_pins
from solver.replanning.progress import with_progress
from solver.replanning.replan import advance

_NAMED_IN_NOTICE = 8


@dataclass(frozen=True)
class Outage:
    """The shop to solve next, and the pins that had to go."""

    shop: Shop
    released: tuple[Progress, ...]

    @property
    def notice(self) -> str:
        """What to tell the planner; empty if every pin still holds."""
        if not self.released:
            return ""
        names = ", ".join(f"{row.job} operation {row.operation}" for row in self.released[:_NAMED_IN_NOTICE])
        rest = len(self.released) - _NAMED_IN_NOTICE
        more = f" and {rest} more" if rest > 0 else ""
        return f"Pinned or frozen work that the outage makes impossible is now free to move: {names}{more}."


def machine_down(
    plan: Plan,
    machine: str,
    start: int,
    end: int,
    *,
    now: int | None = None,
    freeze: int = 0,
    reason: str = "Breakdown",
    shop: Shop | None = None,
) -> Outage:
    """Stop a machine from `start` to `end`, and replan from `now` (by default, when it stops).

    The operation running on it pauses and goes on afterwards.
    """
    shop = shop or plan.shop
    position = find_machine(shop, machine)
    now = max(start, shop.now) if now is None else now
    if end <= start:
        raise ReplanError("The machine must come back after it stops. Pick a later end.")
    if end <= shop.now:
        raise ReplanError(f"That outage is in the past. Pick an end after {shop.describe_time(shop.now)}.")
    if end >= LARGEST_TIME:
        raise ReplanError("The outage ends more than 100 years ahead. Pick an earlier end.")
    if now > max(start, shop.now):
        raise ReplanError(
            "The plan cannot be followed past the breakdown. Replan from when it stops, or earlier."
        )
    before = advance(plan, now, freeze, shop)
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
