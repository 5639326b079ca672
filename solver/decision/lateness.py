"""Why a job is late: where its time goes, and the chain of work that decides its finish."""

from dataclasses import dataclass

from solver.decision.time_spent import Part, time_spent
from solver.model.plan import Plan
from solver.model.plans.bookings import booking_in
from solver.model.plans.waiting import Waits
from solver.model.tasks.crews import Booking
from solver.model.tasks.model import Mode
from solver.model.tasks.translation import fixed_operations, translate
from solver.model.timing.step import Free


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
    model = translate(plan.shop)
    best: dict[int, list[Booking]] = {}  # the earliest booking in each mode

    def bookings(task: int) -> list[Booking]:
        return [booking_in(plan, task)] if task in model.fixed else best[task]

    def soonest(mode: Mode) -> Booking:
        task, opens = model.tasks[mode.task], model.now
        ready = task.earliest
        for other in task.arcs:
            ready = max(ready, min(arrival(sender, mode) for sender in bookings(other)))
        return mode.booking(mode.setup, Free(opens, opens, opens, opens, ready))

    def arrival(sender: Booking, mode: Mode) -> int:
        """On one machine, the setup too must wait for the step before."""
        ready = model.arrival(sender, mode)
        if sender.machine != mode.machine or sender.end <= model.now:
            return ready
        return mode.booking(mode.setup, Free(model.now, model.now, model.now, sender.end, ready)).start

    for task in model.in_working_order(model.with_predecessors([last], model.fixed)):
        unlike = {(mode.crew.setter < 0, mode._replace(pools=())): mode for mode in model.tasks[task].modes}
        best[task] = list(map(soonest, unlike.values()))
    return min(booking.ready for booking in bookings(last))
