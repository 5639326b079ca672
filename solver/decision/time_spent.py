"""Where a job's time in the shop goes, second by second."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from solver.model.plans.bookings import booking_in
from solver.model.plans.waiting import Waits
from solver.model.shop import LARGEST_TIME, ROLES, Shop
from solver.model.tasks.crews import Booking
from solver.model.tasks.translation import translate
from solver.model.timing.calendar import Span, without
from solver.model.timing.step import OPERATOR, SETTER, TOOL

Kind = Literal[
    "running",
    "setup",
    "queue",
    "process_wait",
    "time_off",
    "held",
    "past",
    "component",
    "material",
    "resource",
    "absence",
]

_LABELS: dict[Kind, str] = {
    "running": "Running on {machine}",
    "setup": "Setting up {machine}",
    "queue": "Waiting for {machine}{behind}",
    "process_wait": "Process wait after {machine}",
    "time_off": "Time off on {machine}",
    "held": "Held back while {machine} is free",
    "past": "Not started on {machine} before now",
    "component": "Waiting for component {subject}",
    "material": "Waiting for material at {machine} until {subject}",
    "resource": "Waiting for {subject} at {machine}{behind}",
    "absence": "Time off for {subject} at {machine}",
}
_ALWAYS = -2 * LARGEST_TIME


class Part(NamedTuple):
    """Seconds that a job spends in one way at one machine. `behind` names the job that it queues behind.

    `subject` is a resource with its role, a component, or the date of the material.
    """

    kind: Kind
    seconds: int
    machine: str
    behind: str = ""
    subject: str = ""

    @property
    def label(self) -> str:
        """Such as "Waiting for Lathe behind J7"."""
        behind = f" behind {self.behind}" if self.behind else ""
        return _LABELS[self.kind].format(machine=self.machine, behind=behind, subject=self.subject)


class _Claim(NamedTuple):
    """A span that one cause explains, but for the time off of the machine and of these `roles`."""

    start: int
    end: int
    kind: Kind
    behind: str = ""
    subject: str = ""
    roles: Sequence[int] = ()


def time_spent(waits: Waits, operations: range, begin: int, end: int) -> tuple[Part, ...]:
    """The parts of the time from `begin` to `end` for one job's operations, longest first."""
    totals: Counter[Part] = Counter()
    clock = begin
    for operation in operations:
        # Batches and recorded work may overlap, so each operation counts only from where the last ended.
        booking = booking_in(waits.plan, operation)
        if (until := min(booking.ready, end)) > clock:
            for claim in _first_claims(_claims(waits, booking, clock), (clock, until)):
                for part in _without_time_off(waits.shop, booking, claim):
                    totals[part._replace(seconds=0)] += part.seconds
            clock = until
    return tuple(part._replace(seconds=seconds) for part, seconds in totals.most_common() if seconds)


def _first_claims(claims: Iterable[_Claim], whole: Span) -> Iterator[_Claim]:
    """Each moment goes to the first claim that covers it."""
    left: tuple[Span, ...] = (whole,)
    for claim in claims:
        if claim.start < claim.end:
            for start, end in left:
                if start < claim.end and end > claim.start:
                    yield claim._replace(start=max(start, claim.start), end=min(end, claim.end))
            left = without(left, [(claim.start, claim.end)])


def _claims(waits: Waits, booking: Booking, since: int) -> Iterator[_Claim]:
    """Its own work first. Then what keeps the part away, a busy machine, and a busy crew, in that order."""
    plan, shop = waits.plan, waits.shop
    setting = SETTER if booking.crew.setter >= 0 else OPERATOR
    yield _Claim(booking.end, booking.ready, "process_wait")
    yield _Claim(booking.start, booking.end, "running", roles=(OPERATOR, TOOL))
    yield _Claim(booking.setup_start, booking.setup_end, "setup", roles=(setting, TOOL))
    yield from sorted(_missing(waits, booking), key=lambda claim: -claim.end)
    ahead = np.flatnonzero(
        (plan.machine == booking.machine) & (plan.setup_start < booking.setup_start) & (plan.end > since)
    )
    for other in ahead[np.argsort(plan.setup_start[ahead], kind="stable")].tolist():
        yield _Claim(
            int(plan.setup_start[other]), int(plan.end[other]), "queue", shop.operations[other][0].name
        )
    yield _Claim(_ALWAYS, shop.now, "past")
    cause = waits.cause(booking.operation)
    roles = np.flatnonzero(waits.holds.who[:, booking.operation] >= 0).tolist()
    deciding = cause.role if cause else -1
    for role in sorted(roles, key=lambda role: role != deciding):
        yield from _fully_taken(waits, booking, role, since)
    if deciding >= 0:  # its idle moments were too short to be of use
        yield _Claim(_ALWAYS, booking.start, "resource", subject=_who(shop, booking, deciding), roles=roles)
    yield _Claim(_ALWAYS, booking.start, "held", roles=roles)


def _missing(waits: Waits, booking: Booking) -> Iterator[_Claim]:
    shop = waits.shop
    job, step = shop.operations[booking.operation]
    if step.earliest is not None:
        yield _Claim(_ALWAYS, step.earliest, "material", subject=shop.describe_time(step.earliest))
    for other in waits.model.tasks[booking.operation].arcs:
        component, last = shop.operations[other]
        name = component.name + ("" if last is component.operations[-1] else f" operation {last.label}")
        if component is not job:
            yield _Claim(_ALWAYS, int(waits.done[other]), "component", subject=name)


def _fully_taken(waits: Waits, booking: Booking, role: int, since: int) -> Iterator[_Claim]:
    """When other operations hold all of the role's resource, before this one gets it."""
    shop, (who, starts, ends) = waits.shop, waits.holds
    until, resource = int(starts[role, booking.operation]), booking.crew[role]
    held = (who == resource) & (starts < until) & (ends > since)
    starts, ends, operations = starts[held], np.minimum(ends[held], until), held.nonzero()[1]
    for start, end in pairwise(np.union1d(starts, ends).tolist()):
        holders = operations[(starts <= start) & (ends > start)].tolist()
        if len(holders) >= shop.resources[resource].count:
            behind = shop.operations[holders[0]][0].name if len(holders) == 1 else ""
            yield _Claim(start, end, "resource", behind, _who(shop, booking, role), (role,))


def _who(shop: Shop, booking: Booking, role: int) -> str:
    return f"{ROLES[role]} {shop.resources[booking.crew[role]].name}"


def _without_time_off(shop: Shop, booking: Booking, claim: _Claim) -> Iterator[Part]:
    """The claim's seconds, with the machine's time off and then each resource's split from them."""
    machine, left = shop.machines[booking.machine].name, claim.end - claim.start
    if claim.kind not in ("process_wait", "component", "material"):
        model = translate(shop)
        # Work recorded off shift still ran.
        is_whole_run = claim.kind == "running" and (claim.start, claim.end) == (booking.start, booking.end)
        least = (
            min(left, model.mode_of(booking.operation, booking.machine, booking.crew).run)
            if is_whole_run
            else 0
        )
        roles = [role for role in claim.roles if booking.crew[role] >= 0]
        for count in range(len(roles) + 1):
            hours = model.hours.joint(booking.machine, *(booking.crew[role] for role in roles[:count]))
            off = left - max(least, hours.work_between(claim.start, claim.end))
            subject = _who(shop, booking, roles[count - 1]) if count else ""
            yield Part("absence" if count else "time_off", off, machine, subject=subject)
            left -= off
    yield Part(claim.kind, left, machine, claim.behind, claim.subject)
