"""Who runs the floor: a dispatching rule that sees it at every moment, or each morning's lists."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from benchmarks.floor.plant import OPENS, SHIFT_DAY, mean_work
from benchmarks.floor.simulation import Floor, Lot, Station
from solver import Job, Plan, Progress, Result, Shop, assess_risk
from solver.model.shop import DAY, WEEK


class Waiting(NamedTuple):
    """A part in front of a machine, in working seconds. `slowness` is its time here over its best."""

    time: float
    setup: float
    later: float
    until_due: float
    weight: float
    slowness: float


def _atcs(reach: float) -> Callable[[Waiting, float], float]:
    """Apparent tardiness cost with setups (Lee, Bhaskaran and Pinedo 1997)."""

    def key(part: Waiting, typical: float) -> float:
        slack = max(part.until_due - part.time - 1.75 * part.later, 0)
        return (
            math.log(part.time / part.weight * part.slowness**2)
            + slack / (reach * typical)
            + part.setup / typical
        )

    return key


def _slack_and_short(part: Waiting, _: float) -> float:
    """S/RPT+SPT (Anderson and Nyirenda 1990)."""
    left = part.time + part.later
    return part.time * max(part.until_due / left - 1, 1) / math.sqrt(part.weight)


RULES: dict[str, Callable[[Waiting, float], float]] = {
    "earliest due date": lambda part, _: part.until_due,
    "modified operation due date": lambda part, _: (
        max(part.until_due - 1.5 * part.later, part.time) / math.sqrt(part.weight)
    ),
    "ATCS": _atcs(2),
    "ATCS, looking further": _atcs(5),
    "S/RPT+SPT": _slack_and_short,
    "S/RPT+SPT, shy of slow machines": lambda part, typical: _slack_and_short(part, typical) * part.slowness,
}


class ByRule:
    """A free machine takes the part with the least key, of those that are there."""

    def __init__(self, key: Callable[[Waiting, float], float]) -> None:
        self._key, self._keys = key, dict[Station, float]()

    def begin_day(self, floor: Floor) -> None:
        """A rule makes no plan."""

    def next_for(self, station: Station, floor: Floor) -> tuple[Lot, int] | None:
        taken = {other.lot for other in floor.stations}
        there = (lot for lot in floor.open_lots if lot.ready <= floor.now and lot not in taken)
        parts = {
            lot: _waiting(lot, station, floor)
            for lot in there
            if station.option_for(lot.job.operations[lot.at])
        }
        if not parts:
            return None
        typical = sum(part.time for part in parts.values()) / len(parts)
        lot = min(parts, key=lambda lot: self._key(parts[lot], typical))
        self._keys[station] = self._key(parts[lot], typical)
        return lot, lot.at

    def urgency(self, station: Station, floor: Floor) -> float:
        return self._keys[station]


def _waiting(lot: Lot, station: Station, floor: Floor) -> Waiting:
    job, operation, setup = lot.job, lot.job.operations[lot.at], floor.setup_time(station, lot, lot.at)
    time = setup + job.run_time(station.option_for(operation))
    best = min(option.setup + job.run_time(option) for option in operation.options)
    return Waiting(
        time, setup, _work_after(job, lot.at), _worked(job.due) - _worked(floor.now), job.weight, time / best
    )


@cache
def _work_after(job: Job, step: int) -> float:
    waits = sum(each.options[0].wait for each in job.operations[step:])
    return sum(mean_work(job, each) for each in job.operations[step + 1 :]) + waits * SHIFT_DAY / DAY


def _worked(clock: int) -> int:
    day, second = divmod(clock % WEEK, DAY)
    return SHIFT_DAY * (clock // WEEK * 5 + min(day, 5)) + (day < 5) * min(max(second - OPENS, 0), SHIFT_DAY)


class ByLists:
    """Replans each morning, close to the issued plan. Each machine then keeps strictly to its list.

    `chances` has what each order was told on the morning that it came in.
    """

    def __init__(self, solve: Callable[[Shop, Plan | None], Result]) -> None:
        self._solve, self._issued = solve, None
        self._lists: dict[str, list[tuple[Lot, int, int]]] = {}  # with the setup's planned start
        self._planned: dict[Station, int] = {}
        self.chances: dict[str, float] = {}
        self.moved = self.movable = 0

    def begin_day(self, floor: Floor) -> None:
        if not floor.open_lots:
            return
        result = self._solve(_as_reported(floor), self._issued)
        plan, lots = result.best, {lot.job.name: lot for lot in floor.open_lots}
        begun = {(row.job, row.operation) for row in plan.shop.progress}
        if self._issued:
            self.moved += result.moved[0]
            self.movable += len(
                (plan.shop.operation_index.keys() & self._issued.shop.operation_index.keys()) - begun
            )
        for risk in assess_risk(plan, replanned=True).jobs:
            self.chances.setdefault(risk.job, risk.on_time_chance)
        self._issued, self._lists = plan, {station.machine.name: [] for station in floor.stations}
        for index in plan.sequence.tolist():
            job, operation = plan.shop.operations[index]
            if (job.name, operation.label) not in begun:
                entry = lots[job.name], job.operations.index(operation), int(plan.setup_start[index])
                self._lists[plan.shop.machines[plan.machine[index]].name].append(entry)
        for station in (each for each in floor.stations if each.lot and each.started is None):
            queue = self._lists[station.machine.name]
            if queue and queue[0][:2] == (station.lot, station.step):
                queue.pop(0)
            else:
                floor.call_off(station)

    def next_for(self, station: Station, floor: Floor) -> tuple[Lot, int] | None:
        if not (queue := self._lists.get(station.machine.name)):
            return None
        lot, step, self._planned[station] = queue.pop(0)
        return lot, step

    def urgency(self, station: Station, floor: Floor) -> float:
        return self._planned[station]


def _as_reported(floor: Floor) -> Shop:
    """The orders that have come in, the progress so far, and the stops that have begun."""
    lots = dict.fromkeys([*floor.open_lots, *(station.last for station in floor.stations if station.last)])
    rows = [
        Progress(lot.job.name, operation.label, "done", *run)
        for lot in lots
        for operation, run in zip(lot.job.operations, lot.runs, strict=False)
    ]
    for station in (each for each in floor.stations if each.lot and each.started is not None):
        job, made = station.lot.job, 1 - station.run_left / station.run
        label = job.operations[station.step].label
        rows.append(
            Progress(
                job.name, label, "running", station.machine.name, station.started, None, made * job.quantity
            )
        )
    stops = (stop for stop in floor.shop.downtime if stop.start <= floor.now < stop.end)
    return replace(
        floor.shop,
        jobs=tuple(lot.job for lot in lots),
        now=floor.now,
        progress=tuple(rows),
        downtime=tuple(stops),
    )
