"""An invented plant with its stream of orders, and what will really happen there. Times are seconds."""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from solver import Changeover, Downtime, Job, Machine, Operation, Option, Resource, Shift, Shop
from solver.model.shop import DAY, HOUR, WEEK

OPENS, CLOSES = 6 * HOUR, 22 * HOUR  # Monday to Friday; time 0 is a Monday at midnight
SHIFT_DAY = CLOSES - OPENS
FAMILIES = ("steel", "stainless", "brass", "alloy")
PARTS = 40


class Centre(NamedTuple):
    """A work centre. `piece` and `setup` are typical minutes, and `use` the share of parts that come here."""

    machines: int
    rate: float
    piece: float
    setup: float
    use: float
    wait: int = 0
    is_set: bool = False  # whether it has changeovers and, in a plant with crews, needs a setter


CENTRES = {
    "Cut": Centre(1, 40, 2.2, 10, 0.85),
    "Turn": Centre(3, 60, 8, 45, 0.8, is_set=True),
    "Mill": Centre(3, 85, 9, 55, 0.75, is_set=True),
    "Grind": Centre(2, 70, 8, 35, 0.5, is_set=True),
    "Coat": Centre(1, 50, 3, 20, 0.5, wait=5 * HOUR),
    "Fit": Centre(3, 30, 4, 10, 0.9),
}


@dataclass(frozen=True)
class Case:
    """`load` is that of the busiest work centre. `book` is the days of work on order at the start."""

    days: int = 15
    load: float = 0.9
    book: int = 1
    variation: float = 0.2
    breakdowns: bool = False
    crews: bool = False


class Plant(NamedTuple):
    """The `shop` has every order that will come, and every stop. No planner is told of them in advance.

    `factors` gives each operation's true setup and run time, as multiples of the planned ones.
    """

    shop: Shop
    factors: dict[tuple[str, str], tuple[float, float]]


def morning(working_day: int) -> int:
    """When that day's first shift begins."""
    weeks, day = divmod(working_day, 5)
    return weeks * WEEK + day * DAY + OPENS


def invent(case: Case, seed: int) -> Plant:
    """Each seed is another plant."""
    rng = np.random.default_rng(seed)
    speeds = {name: rng.uniform(0.85, 1.2, centre.machines) for name, centre in CENTRES.items()}
    machines = [_machine(name, k, speed, case) for name in CENTRES for k, speed in enumerate(speeds[name], 1)]
    changeovers = (
        Changeover(first, second, 600 * int(rng.integers(1, 6)), machine.name)
        for machine in machines
        for first in FAMILIES
        for second in FAMILIES
        if first != second and CENTRES[machine.group].is_set
    )
    shop = Shop(
        _orders(case, [_part(rng, speeds) for _ in range(PARTS)], rng),
        tuple(machines),
        "min",
        datetime(2027, 5, 3),
        shifts=(Shift((0, 1, 2, 3, 4), OPENS, CLOSES),),
        downtime=tuple(_stops(machines, rng)) if case.breakdowns else (),
        changeovers=tuple(changeovers),
        resources=(Resource("Setters", 3, 35), Resource("Fitters", 2, 30)) if case.crews else (),
        variation=case.variation,
    )
    sigma = math.sqrt(math.log1p(case.variation**2))
    draws = rng.lognormal(-(sigma**2) / 2, sigma, (len(shop.operations), 2)).tolist()
    return Plant(shop, dict(zip(shop.operation_index, map(tuple, draws), strict=True)))


def mean_work(job: Job, operation: Operation) -> float:
    """Setup and run, as a mean over its machines."""
    return float(np.mean([option.setup + job.run_time(option) for option in operation.options]))


def _machine(centre: str, number: int, speed: float, case: Case) -> Machine:
    machine = Machine(f"{centre} {number}", round(CENTRES[centre].rate * speed**1.4), centre)
    if case.crews and CENTRES[centre].is_set:
        return replace(machine, setter=("Setters",))
    return replace(machine, operator=("Fitters",)) if case.crews and centre == "Fit" else machine


def _part(rng: np.random.Generator, speeds: dict[str, np.ndarray]) -> Job:
    names = [name for name, centre in CENTRES.items() if rng.random() < centre.use] or ["Fit"]
    machining = [place for place, name in enumerate(names) if CENTRES[name].is_set]
    for place, name in zip(machining, rng.permutation([names[place] for place in machining]), strict=True):
        names[place] = str(name)
    operations = []
    for number, name in enumerate(names, 1):
        centre, piece = CENTRES[name], 60 * CENTRES[name].piece * rng.uniform(0.4, 1.6)
        able = sorted(
            rng.choice(centre.machines, rng.integers(1, centre.machines + 1), replace=False).tolist()
        )
        setup = 60 * round(centre.setup * rng.uniform(0.6, 1.4))
        options = (Option(f"{name} {k + 1}", piece / speeds[name][k], setup, centre.wait) for k in able)
        operations.append(Operation(str(10 * number), tuple(options)))
    return Job("", tuple(operations), family=str(rng.choice(FAMILIES)))


def _orders(case: Case, parts: list[Job], rng: np.random.Generator) -> tuple[Job, ...]:
    """Each is promised for the day on which the book ahead of it, and its own work, should be done."""

    def draw() -> Job:
        quantity = float(np.clip(round(rng.lognormal(2.9, 0.65)), 3, 80))
        return replace(
            parts[rng.integers(len(parts))], quantity=quantity, weight=float(rng.choice([1, 1, 1, 3]))
        )

    work = dict.fromkeys(CENTRES, 0.0)
    for job in (draw() for _ in range(500)):
        for step in job.operations:
            name = step.options[0].machine.split()[0]
            work[name] += (mean_work(job, step) + 1350 * CENTRES[name].is_set) / 500 / CENTRES[name].machines
    daily = case.load * SHIFT_DAY / max(work.values())
    arrivals = [(0, place / daily) for place in range(round(case.book * daily))]
    arrivals += [(day, case.book) for day in range(case.days) for _ in range(rng.poisson(daily))]
    orders = []
    for number, (day, ahead) in enumerate(arrivals, 1):
        job = draw()
        own = sum(mean_work(job, step) + step.options[0].wait for step in job.operations) / SHIFT_DAY
        promised = morning(day + int(0.85 * ahead + own * rng.uniform(1.1, 1.9))) - OPENS + DAY
        orders.append(replace(job, name=f"WO{number}", release=morning(day), due=promised))
    return tuple(orders)


def _stops(machines: list[Machine], rng: np.random.Generator) -> list[Downtime]:
    """About one in three weeks on each machine, of 2 to 12 h, over a quarter of a year."""
    starts = (
        (each, 60 * int(rng.integers(13 * WEEK // 60)))
        for each in machines
        for _ in range(rng.poisson(13 / 3))
    )
    return [Downtime(start, start + HOUR * int(rng.integers(2, 13)), each.name) for each, start in starts]
