"""Small shops for tests, built without the table reader."""

import csv
import random
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from solver.model.checks.shop_checks import check_shop
from solver.model.shop import (
    HOUR,
    Changeover,
    Downtime,
    Job,
    Machine,
    Operation,
    Option,
    Progress,
    Shift,
    Shop,
)
from solver.model.tasks.translation import fixed_operations

MOULD_SHOP = Path(__file__).parents[1] / "sample_data" / "mould_shop"
MONDAY = datetime(2027, 1, 4)
WEEKDAYS = (0, 1, 2, 3, 4)
QUARTER = HOUR // 4


def job(name, *steps, setup=0, wait=0, **fields):
    """Each step is {machine: hours}. `setup` and `wait` are hours, the other fields as in Job."""
    operations = tuple(
        Operation(
            str(number),
            tuple(
                Option(machine, hours * HOUR, round(setup * HOUR), round(wait * HOUR))
                for machine, hours in step.items()
            ),
        )
        for number, step in enumerate(steps, 1)
    )
    return Job(name, operations, **fields)


def shop_of(*jobs, **fields):
    """A shop with just the machines that its jobs name."""
    names = sorted({option.machine for job in jobs for step in job.operations for option in step.options})
    return Shop(tuple(jobs), tuple(Machine(name) for name in names), **fields)


def mould_shop():
    tables = {
        path.stem: list(csv.DictReader(path.read_text().splitlines())) for path in MOULD_SHOP.glob("*.csv")
    }
    machines = tuple(Machine(row["machine"], float(row["rate"])) for row in tables["machines"])
    jobs = []
    for row in tables["jobs"]:
        steps = [
            {machine.name: float(step[machine.name]) for machine in machines if step[machine.name]}
            for step in tables["operations"]
            if step["job"] == row["job"]
        ]
        due = int(row["due"]) * HOUR if row["due"] else None
        release, cost = int(row["release"]) * HOUR, float(row["material_cost"])
        jobs.append(job(row["job"], *steps, release=release, due=due, material_cost=cost))
    return Shop(tuple(jobs), machines)


def random_shop(seed, *, jobs=5, machines=3, plain=False):
    """A valid shop. Unless plain it mixes every feature, with all times in whole quarter hours."""
    rng = random.Random(seed)
    names = [f"M{number + 1}" for number in range(machines)]
    shop = Shop(
        tuple(_random_job(rng, f"J{number + 1}", names, plain) for number in range(jobs)),
        tuple(Machine(name, float(rng.randint(0, 12))) for name in names),
    )
    if plain:
        return shop
    shop = replace(
        shop,
        start=MONDAY + timedelta(days=rng.randrange(7), hours=rng.randrange(24)),
        now=rng.choice([0, 0, 3, 10]) * HOUR,
        shifts=_random_shifts(rng, names),
        downtime=tuple(
            Downtime(start * HOUR, (start + rng.randint(1, 30)) * HOUR, rng.choice([None, *names]))
            for start in rng.sample(range(-10, 60), rng.randint(0, 3))
        ),
        changeovers=tuple(
            Changeover(first, second, rng.randint(0, 10) * QUARTER, machine)
            for machine in (None, names[0])
            for first in "ABC"
            for second in "ABC"
            if rng.random() < 0.5 and seed % 4
        ),
    )
    return with_random_progress(rng, shop) if rng.random() < 0.7 else shop


def _random_job(rng, name, machines, plain):
    operations = []
    for number in range(rng.randint(1, 4)):
        setup, wait = (
            (0, 0) if plain else (rng.choice([0, 0, 1, 3]) * QUARTER, rng.choice([0, 0, 0, 9]) * QUARTER)
        )
        options = tuple(
            Option(
                machine,
                float(rng.randint(1, 9) * HOUR if plain else rng.randint(0, 8) * QUARTER),
                setup,
                wait,
            )
            for machine in sorted(
                rng.sample(machines, rng.randint(1, min(3, len(machines)))), key=machines.index
            )
        )
        operations.append(Operation(str(number + 1), options))
    release = rng.randint(0 if plain else -4, 10) * HOUR
    due = rng.choice([None, release + rng.randint(1, 30) * HOUR, release + rng.randint(1, 30) * HOUR])
    made = Job(name, tuple(operations), release, due, float(rng.randint(0, 50)))
    if plain:
        return made
    return replace(
        made,
        quantity=float(rng.randint(1, 4)),
        weight=rng.choice([1.0, 1.0, 2.5]),
        family=rng.choice(["A", "B", "C", ""]),
    )


def _random_shifts(rng, machines):
    patterns = [
        [],
        [(WEEKDAYS, 8, 12), (WEEKDAYS, 13, 17)],
        [(WEEKDAYS, 6, 22)],
        [((0, 2, 4, 6), 22, 6)],
        [((5, 6), 7, 7), ((1,), 0, 9)],
    ]
    return tuple(
        Shift(days, start * HOUR, end * HOUR, machine)
        for machine in (None, *machines)
        if machine is None or rng.random() < 0.3
        for days, start, end in rng.choice(patterns)
    )


def with_random_progress(rng, shop):
    """Propose rows along each job and keep those that leave the shop possible."""
    for job in shop.jobs:
        clock = rng.randint(-12, 8) * HOUR
        for operation in job.operations:
            if rng.random() < 0.4:
                break
            machine = rng.choice(operation.options).machine
            end = clock + rng.randint(0, 12) * QUARTER
            if end <= shop.now:
                row = Progress(job.name, operation.label, "done", machine, clock, end)
            elif clock <= shop.now:
                row = Progress(job.name, operation.label, "running", machine, clock, rng.choice([None, end]))
            else:
                row = Progress(job.name, operation.label, "pinned", machine, rng.choice([clock, clock, None]))
            changed = replace(shop, progress=(*shop.progress, row))
            if any(problem.severity == "error" for problem in check_shop(changed)):
                break
            shop = changed
            fixed = fixed_operations(shop).get(shop.operation_index[job.name, operation.label])
            clock = (fixed.booking.ready if fixed else clock) + rng.randint(0, 24) * QUARTER
    return shop
