"""Quoting a rush order: when it could be finished, and at whose expense."""

from dataclasses import dataclass, replace

import numpy as np

from solver.decision.comparison import LateChange, changed_operations, late_changes
from solver.model.measure import in_shop, make_plan, measure
from solver.model.plan import Plan
from solver.model.shop import Job
from solver.model.timeline import Booking, Timeline, booking_in
from solver.model.verify import require_valid
from solver.replanning.errors import ReplanError
from solver.replanning.names import job_operations
from solver.replanning.pins import pin
from solver.replanning.progress import errors_in
from solver.replanning.repair import bookings_of, fixed_bookings, repair_around


@dataclass(frozen=True)
class Offer:
    """One way to fit the order in. `plan` is verified, and its shop's last job is the order."""

    finish: int
    plan: Plan
    moved: int
    late_changes: tuple[LateChange, ...]

    @property
    def newly_late(self) -> tuple[str, ...]:
        """The jobs that were on time and no longer are."""
        return tuple(change.job for change in self.late_changes if change.verdict == "now late")


@dataclass(frozen=True)
class Quote:
    """Two offers for a new order.

    `untouched` uses only idle time; in `rearranged` the order goes before all that is not fixed."""

    job: Job
    untouched: Offer
    rearranged: Offer


def quote(plan: Plan, job: Job) -> Quote:
    """The two earliest finishes for a job that is not yet in the plan's shop."""
    shop = replace(plan.shop, jobs=(*plan.shop.jobs, job))
    if errors := errors_in(shop):
        raise ReplanError(f"{job.name} cannot be made. {errors[0].message}")
    steps, ready = job_operations(shop, job.name), max(job.release, shop.now)

    full = Timeline(shop, bookings_of(plan))
    in_gaps = full.route(steps, ready)
    untouched = _offer(plan, _with_inserted(plan, full, in_gaps), in_gaps)
    first_in_line = Timeline(shop, fixed_bookings(plan)).route(steps, ready)
    if first_in_line[-1].ready >= untouched.finish:
        return Quote(job, untouched, untouched)
    return Quote(job, untouched, _offer(plan, repair_around(plan, shop, first_in_line), first_in_line))


def _offer(before: Plan, after: Plan, route: list[Booking]) -> Offer:
    return Offer(route[-1].ready, after, len(changed_operations(before, after)), late_changes(before, after))


def _with_inserted(plan: Plan, timeline: Timeline, route: list[Booking]) -> Plan:
    """Every run stays where it is; only the changeover just after an inserted operation can differ."""
    places = [*(booking_in(plan, operation) for operation in range(len(plan.start))), *route]
    start, end, _, machine, setup_start, _ = np.array(places, dtype=np.int64).T.copy()
    order = np.append(plan.sequence, [slot.operation for slot in route])
    sequence = order[np.lexsort((start[order], end[order]))]
    draft = make_plan(timeline.shop, machine, setup_start.copy(), start, end, sequence)
    for operation, before in enumerate(measure(draft).before.tolist()):
        if operation < len(plan.start) <= before:
            place = places[operation]
            setup = timeline.setup_time(operation, place.machine, places[before])
            setup_start[operation] = timeline.calendars[place.machine].begin(place.start, setup)
    return require_valid(make_plan(timeline.shop, machine, setup_start, start, end, sequence))


def accept(offer: Offer, *, hold: bool) -> Plan:
    """The offer's plan, in a shop where the order is due at the quoted finish.

    With `hold` the order is pinned too, so that no later solve can break the promise.
    """
    plan = offer.plan
    shop = replace(plan.shop, jobs=(*plan.shop.jobs[:-1], replace(plan.shop.jobs[-1], due=offer.finish)))
    if hold:
        shop = pin(plan, len(shop.operations) - 1, shop)
    return require_valid(in_shop(plan, shop))
