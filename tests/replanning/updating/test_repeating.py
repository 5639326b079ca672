"""Random shops, and random exports of them a while later."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from solver.model.shop import HOUR, Progress, Shop
from solver.replanning.progress import errors_in
from solver.replanning.updating.update import Updater, update
from solver.tables.reading import read_tables
from solver.tables.updates import Export
from solver.tables.writing.shop_tables import shop_to_tables
from tests.crewed_shops import crewed_shop
from tests.shops import random_shop


def later_export(rng, shop, other):
    """Orders come and go, lose operations, change, and have progress on machines that may be assumed."""
    jobs, rows = [], []
    for job in (*shop.jobs, *(replace(job, name=f"New {job.name}") for job in other.jobs[:2])):
        if rng.random() < 0.2:
            continue
        steps = []
        for step in job.operations[rng.choice([0, 0, rng.randrange(len(job.operations))]) :]:
            ways = {way.machine: replace(way, operator=(), setter=(), tool=()) for way in step.options}
            options = rng.choice(other.operations)[1].options if rng.random() < 0.2 else tuple(ways.values())
            steps.append(replace(step, options=options, transfer=None, earliest=None))
        begun = rng.randrange(len(steps) + 1) if rng.random() < 0.6 else 0
        for number, step in enumerate(steps[:begun], 1):
            status = "running" if number == begun else "done"
            pieces = rng.randrange(int(job.quantity)) if status == "running" else None
            rows.append(Progress(job.name, step.label, status, step.options[0].machine, quantity_done=pieces))
        jobs.append(replace(job, operations=tuple(steps), after=(), due=rng.choice([job.due, 99 * HOUR])))
    machines = tuple(
        replace(one, operator=(), setter=())
        for one in {m.name: m for m in (*other.machines, *shop.machines)}.values()
    )
    start = shop.start and shop.start + timedelta(hours=rng.choice([0, 0, 24]))
    has_status = rng.random() < 0.7
    theirs = Shop(tuple(jobs), machines, rng.choice(["h", "min"]), start, progress=tuple(rows) * has_status)
    assumed = frozenset((row.job, row.operation) for row in theirs.progress if rng.random() < 0.5)
    return replace(Export.of(theirs, {("operations", "status")} if has_status else ()), assumed=assumed)


def case(seed):
    rng = random.Random(seed)
    shop = crewed_shop(seed) if seed % 2 else random_shop(seed)
    return rng, shop, later_export(rng, shop, random_shop(seed + 1000))


@pytest.mark.parametrize("seed", range(60))
def test_the_new_shop_can_be_planned_and_a_second_update_changes_nothing(seed):
    rng, shop, export = case(seed)
    now, keep_missing = rng.choice([None, shop.now + 30 * HOUR]), rng.random() < 0.3
    first, _ = Updater(shop, export).run(now, keep_missing)
    assert not errors_in(first.shop)
    second, _ = Updater(first.shop, export).run(now, keep_missing)
    assert second.shop == first.shop
    assert (second.new, second.finished, second.progress, second.released, second.changes) == ((),) * 5


@pytest.mark.parametrize("seed", range(0, 40, 2))
def test_nor_does_it_with_the_planners_edits_and_through_the_stored_tables(seed):
    rng, shop, export = case(seed)
    edited = replace(
        shop, jobs=tuple(replace(job, due=rng.choice([job.due, 77 * HOUR])) for job in shop.jobs)
    )
    updater = Updater(edited, export, shop)
    first, _ = updater.run()
    stored, last = (
        read_tables(shop_to_tables(one)).shop for one in (first.shop, updater.to_remember(first, False))
    )
    second, edits = Updater(stored, export, last).run()
    assert second.shop == stored
    assert not any(edit.is_conflict for edit in edits)


@pytest.mark.parametrize("seed", range(20))
def test_a_shop_is_its_own_export(seed):
    shop = case(seed)[1]
    done = update(shop, shop)
    assert done.shop == replace(
        shop, progress=tuple(row for row in shop.progress if row not in done.released)
    )
    assert all(any(stop.start <= pin.start < stop.end for stop in shop.downtime) for pin in done.released)
