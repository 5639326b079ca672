"""A machine goes down, a person is off or a tool is out, and what that does to running work."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from solver.model.plan import Plan
from solver.model.shop import LARGEST_TIME, Downtime, Progress, Shop, progress_rows
from solver.model.tasks.crews import Hold
from solver.model.tasks.model import Fixed
from solver.model.tasks.translation import fixed_operations, translate
from solver.model.timing.step import OPERATOR
from solver.replanning.names import ReplanError, find_machine
from solver.replanning.pins import release_impossible_pins
from solver.replanning.pools import split_off_one
from solver.replanning.progress import with_origins, with_progress, with_running_crews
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
        in_setup = max(work.booking.setup_start, stop.start, shop.now) < min(work.booking.setup_end, stop.end)
        if not work.is_history and (
            (stop.machine in (*always, operator) and stop.start <= work.start < stop.end)
            or (stop.machine in (*always, setter or operator) and in_setup)
        ):
            yield shop.progress[work.row - 1]


def interrupted(before: Shop, after: Shop, stop: Downtime) -> Shop:
    """`after`, which has the stop, with its running work paused, handed over, or held up by its batches."""
    for index, work in fixed_operations(before).items():
        if work.status == "running" and work.end > before.now:
            row = _paused(before, after, work)
            after = with_progress(after, [row])
            if fixed_operations(after)[index].end > work.end and stop.start <= before.now:
                after = with_progress(after, [_handed_over(before, after, index, row, stop)])
            if row.end is not None and any(translate(after).tasks[index].arcs.values()):
                after = with_progress(after, [_fed(before, after, index)])
    return after


def _paused(before: Shop, after: Shop, work: Fixed) -> Progress:
    """A row with an expected end loses the outage's working time. The others pause by themselves."""
    row = before.progress[work.row - 1]
    old, new = (work.crew.run_calendar(shop, work.machine) for shop in (before, after))
    if row.end is None:
        return row
    since = before.now if row.start is None else row.start
    lost = old.work_between(since, row.end) - new.work_between(since, row.end)
    return replace(row, end=new.finish(row.end, lost)) if lost > 0 else row


def _handed_over(before: Shop, after: Shop, index: int, row: Progress, stop: Downtime) -> Progress:
    """If its operator is away, to the one who can finish it first and has no other fixed work then."""
    work, fixed = fixed_operations(before)[index], fixed_operations(after)
    if work.crew.operator != after.resource_index.get(str(stop.machine)):
        return row
    model, since = translate(with_progress(after, [replace(row, operator="")])), max(work.start, after.now)
    book, own = model.new_book(), work.mode.whole_run
    for other, its in fixed.items():
        book.add(other, its.booking.holds)
    left, soonest, operator = work.mode.run_hours.work_between(since, work.end), fixed[index].end, ""
    for mode in model.tasks[index].modes:
        end = mode.run_hours.finish(since, round(left * mode.whole_run / own) if own else left)
        for who in mode.pools[OPERATOR]:
            if end < soonest and who >= 0 and not book.in_the_way(index, [Hold(who, since, end)]):
                soonest, operator = end, after.resources[who].name
    return replace(row, start=work.start, end=soonest, operator=operator) if operator else row


def _fed(before: Shop, after: Shop, index: int) -> Progress:
    """An expected end no longer holds if the step that sends it batches is now held up."""
    work, row = fixed_operations(after)[index], progress_rows(after)[index]
    if fixed_operations(after)[index - 1].end <= fixed_operations(before)[index - 1].end:
        return row
    end = fixed_operations(with_progress(after, [replace(row, start=work.start, end=None)]))[index].end
    return replace(row, start=work.start, end=max(end, work.end))
