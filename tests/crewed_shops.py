"""Random shops with people, tools, links, batches and overtime, on top of all that `random_shop` mixes."""

import random
from dataclasses import replace
from datetime import timedelta

from solver.model.checks.shop_checks import check_shop
from solver.model.shop import HOUR, Downtime, Precedence, Progress, Resource, Shift
from tests.shops import QUARTER, WEEKDAYS, random_shop, with_random_progress

PEOPLE = [(), (), ("Ann",), ("Bob",), ("Crew",), ("Ann", "Pool"), ("Pool",)]
TOOLS = [(), (), (), ("Jig",), ("Jig", "Vice")]


def crewed_shop(seed, *, jobs=5, machines=3):
    """A valid shop, with all times in whole quarter hours. One in four has no resources."""
    rng = random.Random(f"crew {seed}")
    shop = replace(random_shop(seed, jobs=jobs, machines=machines), progress=())
    steps = [_with_overtime, _with_batches, _with_links, *[_with_resources, _with_hours] * bool(seed % 4)]
    for step in steps:
        shop = _if_possible(shop, step(rng, shop))
    return _with_counts(rng, with_random_progress(rng, shop)) if rng.random() < 0.7 else shop


def busy_shop(seed):
    """One in which several steps of a job may be running at once, each with a count and no named crew."""
    rng, shop = random.Random(f"busy {seed}"), replace(crewed_shop(seed, jobs=4, machines=6), progress=())
    for job in shop.jobs:
        made = job.quantity
        for step in job.operations[: rng.randint(0, 3)]:
            made, start = rng.randrange(int(made)) if made else 0, rng.choice([None, shop.now - 3 * HOUR])
            row = Progress(
                job.name, step.label, "running", rng.choice(step.options).machine, start, None, made
            )
            shop = _if_possible(shop, replace(shop, progress=(*shop.progress, row)))
    return shop


def _if_possible(shop, changed):
    return shop if any(problem.severity == "error" for problem in check_shop(changed)) else changed


def _each_operation(shop, change):
    jobs = (replace(job, operations=tuple(change(job, step) for step in job.operations)) for job in shop.jobs)
    return replace(shop, jobs=tuple(jobs))


def _with_overtime(rng, shop):
    def overtime():
        first = shop.start.date() + timedelta(days=rng.randrange(6))
        days, machine = (first, first + timedelta(days=rng.randrange(2))), rng.choice([None, "M1"])
        return Shift(
            (), rng.randrange(24) * HOUR, rng.randrange(24) * HOUR, machine, days, rng.choice([0, 75])
        )

    machines = (replace(machine, efficiency=rng.choice([1, 1, 0.5])) for machine in shop.machines)
    shifts = (*shop.shifts, *(overtime() for _ in range(rng.randrange(3))))
    return replace(shop, shifts=shifts, machines=tuple(machines))


def _with_batches(rng, shop):
    def change(job, step):
        earliest = rng.choice([None] * 5 + [rng.randrange(30) * HOUR])
        done = rng.choice([0] * 5 + [rng.randrange(int(job.quantity))])
        return replace(step, transfer=rng.choice([None, 1, 1, 2, 3]), earliest=earliest, quantity_done=done)

    jobs = (replace(job, quantity=rng.choice([job.quantity, job.quantity, 9])) for job in shop.jobs)
    return _each_operation(replace(shop, jobs=tuple(jobs)), change)


def _with_links(rng, shop):
    for _ in range(rng.randrange(5)):
        (job, step), (other, earlier) = rng.choices(shop.operations, k=2)
        if rng.random() < 0.5:
            rule = Precedence(
                job.name, other.name, rng.choice(["", step.label]), rng.choice(["", earlier.label])
            )
            shop = _if_possible(shop, replace(shop, precedence=(*shop.precedence, rule)))
        else:
            jobs = (replace(one, after=(*one.after, other.name)) if one is job else one for one in shop.jobs)
            shop = _if_possible(shop, replace(shop, jobs=tuple(jobs)))
    return shop


def _with_resources(rng, shop):
    def change(_, step):
        needs = {"operator": rng.choice(PEOPLE), "setter": rng.choice(PEOPLE), "tool": rng.choice(TOOLS)}
        options = [replace(option, **needs) for option in step.options]
        if needs["operator"] == ("Ann",):
            options.append(replace(options[0], operator=("Bob",), time=options[0].time + QUARTER))
        return replace(step, options=tuple(options))

    resources = (
        Resource("Ann", 1, 30, "Crew"),
        Resource("Bob", 1, rng.choice([30, 21.5]), "Crew"),
        Resource("Pool", 2, 10),
        Resource("Jig", 1, 1.25),
        Resource("Vice", rng.randint(1, 2)),
    )
    first = replace(shop.machines[0], setter=rng.choice(PEOPLE))
    return _each_operation(replace(shop, resources=resources, machines=(first, *shop.machines[1:])), change)


def _with_hours(rng, shop):
    for name in ("Ann", "Crew", "Pool", "Jig"):
        if rng.random() < 0.4:
            opens = rng.randint(5, 11)
            shift = Shift(rng.choice([WEEKDAYS, tuple(range(7))]), opens * HOUR, (opens + 8) * HOUR, name)
            shop = _if_possible(shop, replace(shop, shifts=(*shop.shifts, shift)))
        if rng.random() < 0.3:
            start = rng.randrange(30) * HOUR
            shop = replace(shop, downtime=(*shop.downtime, Downtime(start, start + 5 * HOUR, name)))
    return shop


def _with_counts(rng, shop):
    """Running work is told by its pieces done, so that its batches too fall on quarter hours."""
    rows = (
        Progress(row.job, row.operation, "running", row.machine, row.start, quantity_done=rng.randrange(2))
        if row.status == "running"
        else row
        for row in shop.progress
    )
    return _if_possible(replace(shop, progress=()), replace(shop, progress=tuple(rows)))
