"""Why an operation cannot go where the planner has put it."""

from collections.abc import Sequence

from solver.model.plans.timeline import Timeline
from solver.model.problems import listing
from solver.model.shop import LARGEST_TIME, Shop, progress_rows
from solver.model.tasks.crews import NOBODY, Booking, alternatives
from solver.model.tasks.model import Mode
from solver.model.tasks.translation import translate
from solver.model.timing.working_hours import machine_calendars
from solver.replanning.names import ReplanError, operation_key, operation_name


def check_request(shop: Shop, operation: int, machine: int, start: int) -> None:
    """Raise ReplanError for a move that no rearranging could allow."""
    operation_key(shop, operation)
    row, (job, step) = progress_rows(shop).get(operation), shop.operations[operation]
    name, machine_name = operation_name(shop, operation), shop.machines[machine].name
    if row and row.status != "pinned":
        raise ReplanError(f"{name} is {row.status}, so it cannot be moved.")
    if row and (row.start is not None or row.machine != machine_name):
        raise ReplanError(f"{name} is pinned to {row.machine}. Unpin it first.")
    if step.option_on(machine_name) is None:
        allowed = listing([*dict.fromkeys(option.machine for option in step.options)])
        raise ReplanError(f"{name} cannot run on {machine_name}. It can run on: {allowed}.")
    if start < shop.now:
        raise ReplanError(f"That is in the past. Nothing can start before {shop.describe_time(shop.now)}.")
    if start < job.release:
        raise ReplanError(f"{job.name} is not released until {shop.describe_time(job.release)}.")
    if step.earliest is not None and start < step.earliest:
        raise ReplanError(f"{name} has an earliest start of {shop.describe_time(step.earliest)}.")
    if start >= LARGEST_TIME or not machine_calendars(shop)[machine].works_after(start):
        raise ReplanError(f"{machine_name} has no working time from then on. Pick another machine or time.")
    modes = (mode for mode in translate(shop).tasks[operation].modes if mode.machine == machine)
    if not any(mode.run_hours.works_after(start) for mode in modes):
        raise ReplanError(
            f"{name} needs {_needs(shop, operation, machine_name)} on {machine_name}, and they have no "
            "working time together from then on. Pick another machine, or change their shifts."
        )


def _needs(shop: Shop, operation: int, machine: str) -> str:
    options = (option for option in shop.operations[operation][1].options if option.machine == machine)
    roles = zip(*(alternatives(shop, option) for option in options), strict=True)
    names = (
        listing(
            [*dict.fromkeys(shop.resources[who].name for some in role for who in some if who >= 0)],
            between=" or ",
        )
        for role in roles
    )
    return " and ".join(filter(None, names))


def why_not(timeline: Timeline, modes: Sequence[Mode], start: int) -> str:
    """What is in the way at `start`, with all that the operation waits for booked as early as can be."""
    shop, slot = timeline.shop, min(timeline.earliest(mode, start) for mode in modes)
    working = [mode for mode in modes if mode.run_hours.next_working(start) == start]
    mode = min(working, key=lambda mode: timeline.earliest(mode, start).start)
    cause = _part_missing(timeline, mode, start) or _place_taken(timeline, mode, start, slot)
    return (
        f"{operation_name(shop, slot.operation)} cannot start at {shop.describe_time(start)}: {cause}. "
        f"The next possible start on {shop.machines[slot.machine].name} is {shop.describe_time(slot.start)}."
    )


def _part_missing(timeline: Timeline, mode: Mode, start: int) -> str:
    shop = timeline.shop
    senders = (timeline.bookings[other] for other in translate(shop).tasks[mode.task].arcs)
    ready, last = max(
        ((translate(shop).arrival(sender, mode), sender) for sender in senders), default=(start, None)
    )
    if last is None or ready <= start:
        return ""
    name, when = operation_name(shop, last.operation), shop.describe_time(ready)
    if ready < last.ready:
        return f"starting before {when}, it would run out of batches from {name}"
    if shop.operations[last.operation][0] is shop.operations[mode.task][0]:
        return f"its job's earlier operations cannot be over before {when}"
    return f"it follows {name}, which cannot be over before {when}"


def _place_taken(timeline: Timeline, mode: Mode, start: int, slot: Booking) -> str:
    shop, lane = timeline.shop, timeline.lanes[mode.machine]
    machine = shop.machines[mode.machine].name
    before = next((other for other in reversed(lane) if other.end <= start), None)
    wanted = mode.at(start, timeline.setup_time(mode, before))
    ahead = [other for other in lane if other.end > start and other.start <= slot.start]
    clash = timeline.book.in_the_way(mode.task, wanted.holds)
    if ahead and (ahead[0].start < wanted.end or not clash):
        return f"it would run into {_held(shop, ahead[0].operation)} on {machine}"
    if clash:
        name = shop.resources[clash.resource].name
        return f"{name} is needed then for {_held(shop, clash.taken[0].operation)}"
    if mode.crew == NOBODY:
        return f"{machine} would have no time to be set up for it"
    who = (mode.crew.setter if mode.crew.setter >= 0 else mode.crew.operator, mode.crew.tool)
    names = " and ".join(shop.resources[one].name for one in who if one >= 0)
    return f"{machine} would have no time to be set up for it with {names}"


def _held(shop: Shop, operation: int) -> str:
    row = progress_rows(shop).get(operation)
    state = (
        f"is {row.status}" if row and (row.status != "pinned" or row.start is not None) else "must go first"
    )
    return f"{operation_name(shop, operation)}, which {state}"
