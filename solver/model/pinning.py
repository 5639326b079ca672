"""Progress rows that hold operations where a plan has them."""

from collections.abc import Collection
from dataclasses import replace

from solver.model.places import Booking, bookings_of, progress_rows
from solver.model.plan import Plan
from solver.model.resources import NOBODY
from solver.model.shop import Progress, Shop


def pin_row(shop: Shop, place: Booking) -> Progress:
    """Its machine and start and, if it needs resources, those and the time of its setup."""
    (job, step), old = shop.operations[place.operation], progress_rows(shop).get(place.operation)
    machine, counted = shop.machines[place.machine].name, old.quantity_done if old else None
    row = Progress(job.name, step.label, "pinned", machine, place.start, quantity_done=counted)
    if place.crew == NOBODY:
        return row
    operator, setter, tool = (shop.resources[who].name if who >= 0 else "" for who in place.crew)
    setup_end = place.setup_end if setter else None
    return replace(
        row, operator=operator, setter=setter, tool=tool, setup_start=place.setup_start, setup_end=setup_end
    )


def with_pins(shop: Shop, plan: Plan, operations: Collection[int]) -> Shop:
    """The shop with these of the plan's operations pinned, in the plan's order, which settles ties."""
    pins = [pin_row(plan.shop, place) for place in bookings_of(plan, operations)]
    keys = {(row.job, row.operation) for row in pins}
    return replace(
        shop, progress=(*(row for row in shop.progress if (row.job, row.operation) not in keys), *pins)
    )
