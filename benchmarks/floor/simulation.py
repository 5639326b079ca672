"""The floor, minute by minute. It keeps its own account of the rules, and asks a foreman what to do next."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Protocol

from benchmarks.floor.plant import CLOSES, OPENS, Plant
from solver import Job, Machine, Operation, Option
from solver.model.shop import DAY, HOUR, WEEK

MINUTE = 60


@dataclass(eq=False)
class Lot:
    """An order on the floor. It is at operation number `at`, for which it is there from `ready`."""

    job: Job
    ready: int
    at: int = 0
    runs: list[tuple[str, int, int]] = field(
        default_factory=list
    )  # the machine, start and end of each so far

    @property
    def is_finished(self) -> bool:
        return self.at == len(self.job.operations)


@dataclass(eq=False)
class Station:
    """A machine, with the operation that it is being set up for or runs, and the minutes left of each."""

    machine: Machine
    lot: Lot | None = None
    step: int = 0
    setup_left: int = 0
    run_left: int = 0
    run: int = 0
    started: int | None = None
    holds: str = ""  # the pool from which it has someone
    family: str = ""
    last: Lot | None = None

    def option_for(self, operation: Operation) -> Option | None:
        return operation.option_on(self.machine.name)


class Foreman(Protocol):
    """Decides what each machine does next."""

    def begin_day(self, floor: "Floor") -> None:
        """Called each working morning, once that day's orders are in."""

    def next_for(self, station: Station, floor: "Floor") -> tuple[Lot, int] | None:
        """A lot and the number of its operation. The part need not be there yet."""

    def urgency(self, station: Station, floor: "Floor") -> float:
        """Of the machines that want someone from the same pool, the least goes first."""


class Floor:
    """One run of a plant until all its orders are finished."""

    def __init__(self, plant: Plant) -> None:
        self.shop, self._factors, self.now, self.cost = plant.shop, plant.factors, OPENS, 0.0
        self.lots = [Lot(job, job.release) for job in self.shop.jobs]
        self.open_lots: list[Lot] = []
        self.stations = [Station(machine) for machine in self.shop.machines]
        self._idle = Counter({each.name: each.count for each in self.shop.resources})
        self._rates = {"": 0.0} | {each.name: each.rate for each in self.shop.resources}

    def run(self, foreman: Foreman) -> None:
        """Each morning's orders arrive, and the day is worked."""
        while not all(lot.is_finished for lot in self.lots):
            if self.now % WEEK < 5 * DAY:
                self.open_lots += [lot for lot in self.lots if lot.job.release == self.now]
                foreman.begin_day(self)
                self._work_day(foreman)
            self.now += DAY - self.now % DAY + OPENS

    def setup_time(self, station: Station, lot: Lot, step: int) -> int:
        """As planned, with the changeover."""
        option = station.option_for(lot.job.operations[step])
        return option.setup + self.shop.changeover_time(station.machine.name, station.family, lot.job.family)

    def call_off(self, station: Station) -> None:
        """Drop an operation whose run has not begun. Any setup done for it is lost."""
        self._let_go(station)
        station.lot = None

    def _work_day(self, foreman: Foreman) -> None:
        stops = [stop for stop in self.shop.downtime if stop.start < self.now + DAY and stop.end > self.now]
        while self.now % DAY < CLOSES:
            down = {stop.machine for stop in stops if stop.start <= self.now < stop.end}
            working = [station for station in self.stations if station.machine.name not in down]
            for station in working:
                if station.lot is None and (chosen := foreman.next_for(station, self)):
                    self._take_on(station, *chosen)
            busy = [station for station in working if station.lot]
            for station in sorted(busy, key=lambda each: foreman.urgency(each, self)) if self._idle else busy:
                self._work_minute(station)
            self.now += MINUTE

    def _take_on(self, station: Station, lot: Lot, step: int) -> None:
        operation = lot.job.operations[step]
        setup, run = self._factors[lot.job.name, operation.label]
        station.setup_left = round(setup * self.setup_time(station, lot, step) / MINUTE)
        station.run = station.run_left = max(
            round(run * lot.job.run_time(station.option_for(operation)) / MINUTE), 1
        )
        station.lot, station.step, station.started, station.family = lot, step, None, lot.job.family

    def _work_minute(self, station: Station) -> None:
        lot, machine = station.lot, station.machine
        is_there = lot.at == station.step and lot.ready <= self.now
        # A setter works ahead of the part. An operator is not kept waiting for it.
        pool = machine.setter if station.setup_left and machine.setter else machine.operator
        if not is_there and (machine.operator or not station.setup_left):
            return
        if pool and not station.holds:
            if not self._idle[pool[0]]:
                return
            station.holds = pool[0]
            self._idle[station.holds] -= 1
        self.cost += (machine.rate + self._rates[station.holds]) * MINUTE / HOUR
        if station.setup_left:
            station.setup_left -= 1
            if not station.setup_left and machine.setter:
                self._let_go(station)
            return
        station.started = self.now if station.started is None else station.started
        station.run_left -= 1
        if not station.run_left:
            end, wait = self.now + MINUTE, station.option_for(lot.job.operations[lot.at]).wait
            lot.runs.append((machine.name, station.started, end))
            lot.at, lot.ready, station.last = lot.at + 1, end + wait, lot
            self.call_off(station)
            if lot.is_finished:
                self.open_lots.remove(lot)

    def _let_go(self, station: Station) -> None:
        if station.holds:
            self._idle[station.holds] += 1
        station.holds = ""
