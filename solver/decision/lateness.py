"""Why a job is late: where its time goes, and the chain of work that decides its finish."""

from dataclasses import dataclass

from solver.decision.time_spent import Part, time_spent
from solver.model.fixed import fixed_operations
from solver.model.places import Booking, Mode, arrival, booking_in, not_before, open_modes
from solver.model.plan import Plan
from solver.model.precedence import in_working_order, linked_before, with_predecessors
from solver.model.waiting import Waits


@dataclass(frozen=True)
class Explanation:
    """Where a job's time goes.

    `parts`, longest first, add up to `completion - begin`. `lateness` is 0 for a job on time.

    `chain` holds the operations, first to last, of which each keeps the next from starting earlier: as an
    earlier step, a component, or by holding the machine, a person or a tool.
    `earliest_alone` is a time that the job could not beat even with the shop to itself and its components.
    """

    job: str
    begin: int
    completion: int
    lateness: int
    parts: tuple[Part, ...]
    chain: tuple[int, ...]
    earliest_alone: int
    unattainable: bool


def explain_job(plan: Plan, job_name: str) -> Explanation:
    """Account for every second from the job's release to its completion."""
    shop, waits = plan.shop, Waits(plan)
    number = shop.job_index[job_name]
    job, steps = shop.jobs[number], range(*shop.first_operation[number : number + 2])
    completion = int(waits.done[steps[-1]])
    begin = min(job.release, int(plan.start[steps[0]]), completion)  # history may start before the release
    alone = min(completion, _earliest_alone(plan, steps[-1]))
    return Explanation(
        job_name,
        begin,
        completion,
        lateness=0 if job.due is None else max(0, completion - job.due),
        parts=time_spent(waits, steps, begin, completion),
        chain=_chain(waits, steps[-1]),
        earliest_alone=alone,
        unattainable=job.due is not None and alone > job.due,
    )


def _chain(waits: Waits, last: int) -> tuple[int, ...]:
    """It ends at fixed work, at a date, or at an operation that waits for nothing."""
    fixed, chain, of_setup = fixed_operations(waits.shop), {last: None}, False
    while (operation := next(reversed(chain))) not in fixed:
        cause = waits.cause(operation, of_setup=of_setup)
        if cause is None or cause.operation < 0 or cause.operation in chain:
            break
        chain[cause.operation], of_setup = None, waits.waits_for_setup(operation, cause)
    return tuple(reversed(chain))


def _earliest_alone(plan: Plan, last: int) -> int:
    """Keeps progress, dates, working hours and setups; leaves out changeovers and all competing work."""
    shop, fixed = plan.shop, fixed_operations(plan.shop)
    best: dict[int, list[Booking]] = {}  # the earliest place in each mode

    def places(operation: int) -> list[Booking]:
        return [booking_in(plan, operation)] if operation in fixed else best[operation]

    def behind(sender: Booking, mode: Mode, ready: int) -> Booking:
        free = max(sender.end, shop.now) if sender.machine == mode.machine else shop.now
        return mode.timed(mode.setup, max(ready, arrival(shop, sender, mode)), free)

    for operation in in_working_order(shop, with_predecessors(shop, [last], fixed)):
        components = (min(p.ready for p in places(other)) for other in linked_before(shop).get(operation, ()))
        ready = max([not_before(shop, operation), *components])
        senders = [] if operation in shop.first_operation else places(operation - 1)
        unlike = {
            (mode.machine, mode.crew.setter < 0, *mode[3:]): mode for mode in open_modes(shop, operation)
        }
        best[operation] = [
            min(
                [behind(sender, mode, ready) for sender in senders]
                or [mode.timed(mode.setup, ready, shop.now)]
            )
            for mode in unlike.values()
        ]
    return min(place.ready for place in places(last))
