"""Pinning and moving operations on a scenario. Each refusal is a ReplanError that says why."""

from collections.abc import Iterator

import numpy as np

from dashboard.scenario.open_scenario import OpenScenario
from dashboard.wording.text import count_of
from solver.model.plan import Plan
from solver.model.plans.bookings import bookings_of
from solver.model.plans.timeline import Timeline
from solver.model.plans.waiting import Waits
from solver.model.shop import HOUR, Shop
from solver.model.tasks.translation import translate
from solver.replanning.move import move
from solver.replanning.names import ReplanError, operation_key, operation_name
from solver.replanning.pins import pin, unpin
from solver.replanning.progress import progress_by_operation
from solver.replanning.validity import is_same_schedule, still_standing

_ROUND_STEPS = (1, 5, 15, 60, 300, 900, HOUR // 2, HOUR)
_SNAP_PIXELS = 4


def is_pinned(shop: Shop, plan: Plan, operation: int) -> bool:
    """Whether `shop`, which may be newer than the plan, pins the plan's operation."""
    row = progress_by_operation(shop).get(operation_key(plan.shop, operation))
    return row is not None and row.status == "pinned"


def toggle_pin(scenario: OpenScenario, plan: Plan, operation: int) -> str:
    """Pin an operation where the plan has it, or unpin it. Returns what was done."""
    shop, name = _editable_shop(scenario), operation_name(plan.shop, operation)
    if is_pinned(shop, plan, operation):
        changed, verb = unpin(shop, *operation_key(plan.shop, operation)), "Unpin"
        others, kind = len(shop.progress) - len(changed.progress) - 1, "later operation"
    else:
        changed, verb = pin(plan, operation, shop), "Pin"
        others, kind = len(_pinned_in_time(changed) - _pinned_in_time(shop)) - 1, "earlier operation"
    scenario.save_shop(changed, f"{verb} {name}")
    return f"{verb}ned {name}" + (f" and {count_of(others, kind)}." if others > 0 else ".")


def _pinned_in_time(shop: Shop) -> set[tuple[str, str]]:
    return {
        (row.job, row.operation) for row in shop.progress if row.status == "pinned" and row.start is not None
    }


def move_operation(scenario: OpenScenario, plan: Plan, operation: int, machine: str, start: int) -> None:
    """Move an operation, repair the rest around today's pins, and show the result."""
    moved = move(_up_to_date(plan, _editable_shop(scenario)), operation, machine, start)
    if is_same_schedule(moved, plan):
        return
    scenario.adjust(
        moved, f"{_move_of(plan, operation)}{machine} at {plan.shop.describe_time(moved.start[operation])}"
    )


def last_moved(scenario: OpenScenario, plan: Plan) -> int | None:
    """The operation of the latest move. Its description is what the workspace keeps."""
    moves = scenario.adjustments
    operations = range(len(plan.start)) if moves else ()
    return next((index for index in operations if moves[-1].startswith(_move_of(plan, index))), None)


def dropped_start(plan: Plan, operation: int, machine: int, shift: float, pixel: float) -> int:
    """Where a dragged bar is meant to start: against its neighbour if it nearly is, else at a round time."""
    if shift == 0:
        return int(plan.start[operation])
    shop = plan.shop
    wanted = plan.start[operation] + shift
    ready = Waits(plan).ready(operation)[0]
    edges = np.array([shop.now, ready, *_starts_behind_others(plan, operation, machine)])
    nearest = int(edges[np.abs(edges - wanted).argmin()])
    if abs(nearest - wanted) <= _SNAP_PIXELS * pixel:
        return nearest
    step = next((step for step in _ROUND_STEPS if step >= 2 * pixel), HOUR)
    past_the_hour = shop.start.minute * 60 + shop.start.second if shop.start else 0
    return int(round((wanted + past_the_hour) / step) * step - past_the_hour)


def _starts_behind_others(plan: Plan, operation: int, machine: int) -> Iterator[int]:
    """When the operation could start, set up, straight after each of the others on the machine."""
    shop = plan.shop
    modes = (mode for mode in translate(shop).tasks[operation].modes if mode.machine == machine)
    timeline = Timeline(shop)
    others = bookings_of(plan, set(np.flatnonzero(plan.machine == machine).tolist()) - {operation})
    for mode in {(mode.setup, mode.setup_hours): mode for mode in modes}.values():
        for other in others:
            yield mode.setup_hours.finish(other.end, timeline.setup_time(mode, other))


def _move_of(plan: Plan, operation: int) -> str:
    return f"Move {operation_name(plan.shop, operation)} to "


def _editable_shop(scenario: OpenScenario) -> Shop:
    if scenario.shop is None:
        raise ReplanError("The shop has errors. Mend them on the Shop page first.")
    if scenario.is_solving:
        raise ReplanError("A search is under way and will replace this plan. Wait for it, or stop it.")
    return scenario.shop


def _up_to_date(plan: Plan, shop: Shop) -> Plan:
    if standing := still_standing(plan, shop):
        return standing
    raise ReplanError("The shop has changed since this plan was made. Solve again before moving anything.")
