"""The plan that the floor has been given, and how much a new plan moves against it."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from solver.model.plan import Plan
from solver.model.shop import Shop


@dataclass(frozen=True, slots=True)
class Placement:
    """One operation's place in a schedule, by name. Times are seconds after the schedule's time 0."""

    job: str
    operation: str
    machine: str
    setup_start: int
    start: int
    end: int
    setup_end: int | None = None
    operator: str = ""
    setter: str = ""
    tool: str = ""


@dataclass(frozen=True)
class Schedule:
    """A plan without its shop, as a schedule.csv holds it. `start` is the wall-clock time of its time 0.

    The `rows` stand in order of start, and ties on one machine in the order in which it does them.
    """

    rows: tuple[Placement, ...]
    start: datetime | None = None

    @staticmethod
    def of(plan: "Plan | Schedule") -> "Schedule":
        """The plan's places, by name."""
        if isinstance(plan, Schedule):
            return plan
        shop, order = plan.shop, plan.sequence[np.argsort(plan.start[plan.sequence], kind="stable")]
        names, keys = [*(resource.name for resource in shop.resources), ""], list(shop.operation_index)
        times = np.array([plan.setup_start, plan.start, plan.end, plan.setup_end]).T.tolist()
        crews = np.array(names, object)[np.array([plan.operator, plan.setter, plan.tool]).T].tolist()
        machines = [shop.machines[machine].name for machine in plan.machine.tolist()]
        rows = (
            Placement(*(*keys[index], machines[index], *times[index], *crews[index]))
            for index in order.tolist()
        )
        return Schedule(tuple(rows), shop.start)

    @cached_property
    def row_index(self) -> dict[tuple[str, str], int]:
        """Position in `rows` by job name and operation label."""
        return {(row.job, row.operation): index for index, row in enumerate(self.rows)}

    def offset_in(self, shop: Shop) -> int:
        """Seconds to add to one of its times to get the same moment in the shop."""
        return round((self.start - shop.start).total_seconds()) if self.start and shop.start else 0


class MoveCounter:
    """The moves of one shop's plans against a baseline.

    For each of the shop's operations, `rank` is its row in the baseline, or -1 if it is new, done or
    running, and `machine` the position of the machine that it had, or -1.
    """

    def __init__(self, shop: Shop, baseline: Schedule) -> None:
        begun = {(row.job, row.operation) for row in shop.progress if row.status != "pinned"}
        ranks = [-1 if key in begun else baseline.row_index.get(key, -1) for key in shop.operation_index]
        had = [shop.machine_index.get(baseline.rows[rank].machine, -1) if rank >= 0 else -1 for rank in ranks]
        self.rank, self.machine = np.array(ranks, np.int64), np.array(had, np.int64)

    def moved(self, plan: Plan) -> list[int]:
        """The operations that change machine, and the fewest that leave the others in the old order."""
        stays = plan.sequence[(self.machine == plan.machine)[plan.sequence]]
        queues = defaultdict(list)
        for machine, rank in zip(plan.machine[stays].tolist(), self.rank[stays].tolist(), strict=True):
            queues[machine].append(rank)
        in_order = [rank for queue in queues.values() for rank in _longest_rising(queue)]
        return np.flatnonzero((self.rank >= 0) & ~np.isin(self.rank, in_order)).tolist()


def moved_operations(plan: Plan, baseline: Plan | Schedule) -> list[int]:
    """Positions in `plan.shop.operations` of those that have moved. Sliding in time is not a move."""
    return MoveCounter(plan.shop, Schedule.of(baseline)).moved(plan)


def _longest_rising(ranks: list[int]) -> list[int]:
    """By patience sorting."""
    tops: list[int] = []
    below: dict[int, int] = {}
    for rank in ranks:
        pile = bisect_left(tops, rank)
        below[rank], tops[pile : pile + 1] = tops[pile - 1] if pile else -1, [rank]
    chain = [tops[-1]]
    while below[chain[-1]] >= 0:
        chain.append(below[chain[-1]])
    return chain
