"""How two plans differ, whether of one shop or of two scenarios."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from solver.decision.scoring import Floats, Scale
from solver.model.objectives import MEASURES, TIME_MEASURES
from solver.model.plan import Plan
from solver.model.plans.measure import measure
from solver.model.shop import ROLES, Shop

Verdict = Literal["now late", "later", "less late", "now on time"]
_WORST_FIRST: tuple[Verdict, ...] = ("now late", "later", "less late", "now on time")


@dataclass(frozen=True)
class LateChange:
    """A job whose lateness differs between two plans.

    Seconds past the due date in each plan: 0 is on time, and None means that the job is not in it."""

    job: str
    before: int | None
    after: int

    @property
    def verdict(self) -> Verdict:
        """What happened to the job."""
        if not self.before:
            return "now late"
        if not self.after:
            return "now on time"
        return "later" if self.after > self.before else "less late"


def tardiness_by_job(plan: Plan) -> dict[str, int]:
    """Seconds past its due date for every job, unweighted."""
    completions = measure(plan).completion.tolist()
    return {
        job.name: 0 if job.due is None else max(0, completion - job.due)
        for job, completion in zip(plan.shop.jobs, completions, strict=True)
    }


def late_changes(before: Plan, after: Plan) -> tuple[LateChange, ...]:
    """The jobs of `after` whose lateness differs, worst news first."""
    old = tardiness_by_job(before)
    changes = [
        LateChange(job, old.get(job), late)
        for job, late in tardiness_by_job(after).items()
        if late != old.get(job, 0)
    ]
    return tuple(sorted(changes, key=lambda change: (_WORST_FIRST.index(change.verdict), -change.after)))


def clock_offset(shop: Shop, reference: Shop) -> int:
    """Seconds to add to a time in `shop` to get the same moment in `reference`."""
    if shop.start is None or reference.start is None:
        return 0
    return round((shop.start - reference.start).total_seconds())


def changed_operations(plan: Plan, reference: Plan) -> list[int]:
    """Positions in `plan` of the operations that have another machine, crew or time in `reference`."""
    offset = clock_offset(plan.shop, reference.shop)
    there = _places(reference, 0)
    return [
        operation
        for operation, (key, place) in enumerate(_places(plan, offset).items())
        if there.get(key, place) != place
    ]


def _places(plan: Plan, offset: int) -> dict[tuple[str, str], tuple[object, ...]]:
    machines = [plan.shop.machines[machine].name for machine in plan.machine.tolist()]
    names = np.array([*plan.shop.resource_index, ""], dtype=object)
    crews = (names[getattr(plan, role)].tolist() for role in ROLES)
    places = zip(machines, (plan.start + offset).tolist(), *crews, strict=True)
    return dict(zip(plan.shop.operation_index, places, strict=True))


def values_in(rows: Floats, shop: Shop, reference: Shop) -> Floats:
    """Rows of `MEASURES` for plans of `shop`, in the time unit of `reference` and from its time 0."""
    values = np.array(rows, dtype=np.float64)
    values[:, np.isin(MEASURES, TIME_MEASURES)] *= shop.unit_seconds / reference.unit_seconds
    values[:, 0] += clock_offset(shop, reference) / reference.unit_seconds
    return values.round(9)


def common_scale(first: Scale, bounds: Floats, plans: Floats) -> Scale:
    """One scale for several shops, whose own scores cannot be compared: of the kind of the first's."""
    if first.name == "range":
        return Scale.over(plans)
    return replace(first, best=bounds.min(axis=0))
