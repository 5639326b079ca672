"""A machine goes down, a person is off, or a tool is out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from solver.model.fixed import fixed_operations
from solver.model.plan import Plan
from solver.model.shop import LARGEST_TIME, Downtime, Progress, Shop
from solver.replanning.errors import ReplanError
from solver.replanning.interruptions import interrupted
from solver.replanning.names import find_machine
from solver.replanning.pins import release_impossible_pins
from solver.replanning.pools import split_off_one
from solver.replanning.progress import with_origins, with_running_crews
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
    """Follow the plan until a machine or resource stops at `start`, and keep it down until `end`."""
    followed = with_origins(plan.shop, replan_from(plan, max(start, plan.shop.now)), "assumed")
    return take_down(followed, machine, start, end, reason)


def take_down(
    before: Shop, name: str, start: int, end: int, reason: str = "Breakdown", *, just_one: bool = False
) -> Outage:
    """Stop a machine or a resource from `start` to `end`. With `just_one`, the rest of a pool works on.

    Running work pauses and goes on afterwards, unless another operator can take it over at once.
    """
    if name not in before.resource_index:
        find_machine(before, name)
    if end <= start:
        raise ReplanError(f"{name} must come back after the stop begins. Pick a later end.")
    if end <= before.now:
        raise ReplanError(
            f"That outage is in the past. Pick an end after {before.describe_time(before.now)}."
        )
    if end >= LARGEST_TIME:
        raise ReplanError("The outage ends more than 100 years ahead. Pick an earlier end.")
    if just_one and name in before.resource_index and before.resources[before.resource_index[name]].count > 1:
        before, name = split_off_one(before, name)
    before, stop = with_running_crews(before), Downtime(int(start), int(end), name, reason)
    after = before if stop in before.downtime else replace(before, downtime=(*before.downtime, stop))
    paused = with_origins(before, interrupted(before, after, stop), "assumed")
    return Outage(*release_impossible_pins(paused, list(_pins_during(before, stop))))


def _pins_during(shop: Shop, stop: Downtime) -> Iterator[Progress]:
    """The pins that were to be set up or started by what is stopped, while it is."""
    for work in fixed_operations(shop).values():
        operator, setter, tool = (shop.resources[who].name if who >= 0 else "" for who in work.crew)
        always = (shop.machines[work.machine].name, tool)
        in_setup = max(work.setup_start, stop.start, shop.now) < min(work.setup_end, stop.end)
        if not work.is_history and (
            (stop.machine in (*always, operator) and stop.start <= work.start < stop.end)
            or (stop.machine in (*always, setter or operator) and in_setup)
        ):
            yield shop.progress[work.row - 1]
