"""Why a job is late: where its time goes, and the chain of work that decides its finish."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from solver.model.calendar import Calendar
from solver.model.fixed import fixed_operations
from solver.model.measure import measure
from solver.model.plan import Plan
from solver.model.timeline import Booking, Timeline, booking_in, option_for, ready_times

Kind = Literal["running", "setup", "queue", "process_wait", "time_off", "held", "past"]

_LABELS: dict[Kind, str] = {
    "running": "Running on {machine}",
    "setup": "Setting up {machine}",
    "queue": "Waiting for {machine} behind {behind}",
    "process_wait": "Process wait after {machine}",
    "time_off": "Time off on {machine}",
    "held": "Held back while {machine} is free",
    "past": "Not started on {machine} before now",
}


class Part(NamedTuple):
    """Seconds that a job spends in one way at one machine. `behind` names the job that it queues behind."""

    kind: Kind
    seconds: int
    machine: str
    behind: str = ""

    @property
    def label(self) -> str:
        """Such as "Waiting for Lathe behind J7"."""
        return _LABELS[self.kind].format(machine=self.machine, behind=self.behind)


@dataclass(frozen=True)
class Explanation:
    """Where a job's time goes.

    `parts`, longest first, add up to `completion - begin`. `lateness` is 0 for a job on time.

    `chain` holds the operations, first to last, of which each keeps the next from starting earlier.
    `earliest_alone` is a time that the job could not beat even with the shop to itself.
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
    shop = plan.shop
    number = shop.job_index[job_name]
    job, steps = shop.jobs[number], range(*shop.first_operation[number : number + 2])
    places = [booking_in(plan, operation) for operation in steps]
    completion = int(measure(plan).completion[number])
    begin = min(job.release, places[0].start, completion)  # history may start before the release
    timeline, fixed = Timeline(shop), set(fixed_operations(shop))
    alone = min(completion, _earliest_alone(timeline, places, fixed, max(job.release, shop.now)))
    return Explanation(
        job_name,
        begin,
        completion,
        lateness=0 if job.due is None else max(0, completion - job.due),
        parts=_parts(plan, timeline, places, begin, completion),
        chain=_chain(plan, timeline, steps[-1], fixed),
        earliest_alone=alone,
        unattainable=job.due is not None and alone > job.due,
    )


def _parts(plan: Plan, timeline: Timeline, places: list[Booking], begin: int, end: int) -> tuple[Part, ...]:
    totals: Counter[tuple[Kind, str, str]] = Counter()
    clock = begin
    for place in places:
        calendar, machine = timeline.calendars[place.machine], plan.shop.machines[place.machine].name
        # Recorded work may overlap, so each stretch counts only from where the last one ended.
        for kind, until, behind in _stretches(plan, place):
            until = min(until, end)
            if until > clock:
                counted = _counted(plan, calendar, place, kind, clock, until)
                totals[kind, machine, behind] += counted
                totals["time_off", machine, ""] += until - clock - counted
                clock = until
    return tuple(Part(kind, seconds, *where) for (kind, *where), seconds in totals.most_common() if seconds)


def _stretches(plan: Plan, place: Booking) -> Iterator[tuple[Kind, int, str]]:
    """What the operation's machine does until the part moves on, each with the time at which it ends."""
    shop = plan.shop
    ahead = np.flatnonzero((plan.machine == place.machine) & (plan.setup_start < place.setup_start))
    for other in ahead[np.argsort(plan.setup_start[ahead], kind="stable")].tolist():
        yield "past", min(int(plan.setup_start[other]), shop.now), ""
        yield "held", int(plan.setup_start[other]), ""
        yield "queue", min(int(plan.end[other]), place.setup_start), shop.operations[other][0].name
    yield "past", min(place.setup_start, shop.now), ""
    yield "held", place.setup_start, ""
    yield "setup", place.start, ""
    yield "running", place.end, ""
    yield "process_wait", place.ready, ""


def _counted(plan: Plan, calendar: Calendar, place: Booking, kind: Kind, start: int, end: int) -> int:
    """The seconds of a stretch that are not time off."""
    if kind == "process_wait":
        return end - start
    worked = calendar.work_between(start, end)
    if kind != "running":
        return worked
    # Work recorded off shift still ran.
    job = plan.shop.operations[place.operation][0]
    return min(end - start, max(worked, job.run_time(option_for(plan.shop, place.operation, place.machine))))


def _chain(plan: Plan, timeline: Timeline, last: int, fixed: set[int]) -> tuple[int, ...]:
    shop, before, ready = plan.shop, measure(plan).before, ready_times(plan)
    chain = [last]
    while (operation := chain[-1]) not in fixed:
        calendar = timeline.calendars[plan.machine[operation]]
        waited = calendar.work_between(max(ready[operation], shop.now), plan.start[operation]) > 0
        if waited and before[operation] >= 0 and plan.end[before[operation]] > shop.now:
            chain.append(int(before[operation]))
        elif operation in shop.first_operation:
            break
        else:
            chain.append(operation - 1)
    return tuple(reversed(chain))


def _earliest_alone(timeline: Timeline, places: list[Booking], fixed: set[int], ready: int) -> int:
    """Keeps the job's own progress, the calendars and its setups; leaves out other jobs and changeovers."""
    now = timeline.shop.now
    best: list[Booking] = []
    for place in places:
        if place.operation in fixed:
            best = [place]
            continue
        arrivals = [(slot.machine, max(slot.end, now), max(slot.ready, ready)) for slot in best]
        best = [
            min(
                timeline.after(None, place.operation, machine, free if machine == source else now, arrival)
                for source, free, arrival in arrivals or [(-1, now, ready)]
            )
            for machine in timeline.machines_for(place.operation)
        ]
    return min(slot.ready for slot in best)
