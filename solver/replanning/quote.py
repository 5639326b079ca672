"""Quoting a rush order: when it could be finished, and at whose expense."""

from dataclasses import dataclass, replace

import numpy as np

from solver.decision.comparison import LateChange, changed_operations, late_changes
from solver.model.checks.verify import require_valid
from solver.model.plan import Plan
from solver.model.plans.bookings import bookings_of
from solver.model.plans.measure import in_shop, measure
from solver.model.plans.timeline import Timeline
from solver.model.shop import LARGEST_TIME, Job
from solver.model.tasks.translation import fixed_operations, translate
from solver.replanning.names import ReplanError, job_operations
from solver.replanning.pins import pin, pin_all
from solver.replanning.progress import errors_in
from solver.replanning.repair import fixed_timeline, repair_around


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
    steps = job_operations(shop, job.name)
    in_gaps = Timeline(shop, bookings_of(plan)).route(steps)
    if in_gaps.bookings[steps[-1]].end >= LARGEST_TIME:
        raise ReplanError(f"{job.name} does not fit into the working hours that are left. Add a shift.")
    untouched = _offer(plan, require_valid(in_gaps.as_plan()))
    needed = translate(shop).in_working_order(
        sorted(translate(shop).with_predecessors(steps, fixed_operations(shop)))
    )
    first_in_line = fixed_timeline(plan, shop).route(needed)
    if first_in_line.bookings[steps[-1]].ready >= untouched.finish:
        return Quote(job, untouched, untouched)
    places = [first_in_line.bookings[operation] for operation in needed]
    return Quote(job, untouched, _offer(plan, repair_around(plan, shop, places)))


def _offer(before: Plan, after: Plan) -> Offer:
    finish = int(measure(after).completion[-1])
    return Offer(finish, after, len(changed_operations(before, after)), late_changes(before, after))


def accept(offer: Offer, *, hold: bool) -> Plan:
    """The offer's plan, in a shop where the order is due at the quoted finish.

    With `hold` the order is pinned too, so that no later solve can break the promise.
    """
    plan = offer.plan
    shop = replace(plan.shop, jobs=(*plan.shop.jobs[:-1], replace(plan.shop.jobs[-1], due=offer.finish)))
    if hold:
        shop = pin(plan, len(shop.operations) - 1, shop)
    return require_valid(in_shop(plan, shop))


def quote_around_frozen(plan: Plan, job: Job, freeze: int) -> Quote:
    """As `quote`, but what the plan starts within `freeze` seconds stays. No pin is left behind."""
    if not freeze:
        return quote(plan, job)
    shop = plan.shop
    frozen = np.flatnonzero(plan.setup_start < shop.now + freeze).tolist()
    answer = quote(in_shop(plan, pin_all(plan, frozen, shop)), job)

    def thawed(offer: Offer) -> Offer:
        unpinned = replace(offer.plan.shop, progress=shop.progress)
        return replace(offer, plan=require_valid(in_shop(offer.plan, unpinned)))

    untouched = thawed(answer.untouched)
    return Quote(
        job, untouched, untouched if answer.rearranged is answer.untouched else thawed(answer.rearranged)
    )
