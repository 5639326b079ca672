"""What was assumed, typed or exported, against an export that says otherwise."""

import random
from dataclasses import replace

import pytest

from solver import update
from solver.model.shop import HOUR, Origins, Progress
from solver.replanning.progress import errors_in, with_origins
from solver.replanning.replan import replan_from
from solver.replanning.updating.statuses import standings
from solver.replanning.updating.update import Updater
from solver.tables.reading import read_tables
from solver.tables.updates import Export, read_export
from solver.tables.writing.shop_tables import shop_to_tables
from tests.crewed_shops import crewed_shop
from tests.replanning.plans import any_plan
from tests.replanning.updating.test_update import ROWS, SHOP, export, files, progress_of, with_status
from tests.shops import random_shop

A_DONE = tuple(
    Progress("A", label, "done", machine, start * HOUR, (start + 4) * HOUR)
    for label, machine, start in (("1", "Saw", 7), ("2", "N", 12), ("3", "Saw", 17))
)
TYPED = replace(SHOP, now=22 * HOUR, progress=A_DONE)
ASSUMED = with_origins(SHOP, TYPED, "assumed")
COUNTED = ",status,quantity_done"


def run(shop, given, previous=SHOP):
    return Updater(shop, read_export(given, shop), previous).run(30 * HOUR)


def test_an_assumption_gives_way_unasked_and_a_typed_entry_is_a_question():
    lagging = with_status(*["open"] * 4)
    done, edits = run(ASSUMED, lagging)
    assert (done.shop.progress, edits) == ((), [])
    assert "A operation 1, A operation 2, A operation 3" in done.warnings[0].message
    done, edits = run(TYPED, lagging)
    assert (done.shop.progress, [edit.hides_work for edit in edits]) == (A_DONE, [True] * 3)


def test_an_order_that_is_only_assumed_done_is_missing_rather_than_finished():
    done = update(ASSUMED, export(ROWS[3]))
    assert (done.finished, done.missing, update(TYPED, export(ROWS[3])).finished) == ((), ("A",), ("A",))


def test_an_export_vouches_only_for_what_it_says():
    done, _ = run(ASSUMED, with_status("done,4", "running,1", "open,0", "open,0", more=COUNTED))
    assert [(row.start, row.end, str(row.origin)) for row in done.shop.progress] == [
        (7 * HOUR, 11 * HOUR, "exported; assumed: start, end"),
        (12 * HOUR, None, "exported; assumed: machine, start"),
    ]


def test_a_lot_that_has_stood_still_loses_its_assumed_count_and_end():
    given = with_status("running,1", "open,0", "open,0", "open,0", more=COUNTED)
    first = update(SHOP, given, now=7 * HOUR).shop
    followed = with_origins(first, replan_from(any_plan(first), 9 * HOUR), "assumed")
    [row] = run(followed, given, first)[0].shop.progress
    assert (followed.progress[0].end, row.end, row.quantity_done) == (10 * HOUR, None, 1)


@pytest.mark.parametrize(
    ("given", "still_done"),
    [
        (export(*ROWS), ["1", "2"]),
        (files(orders="job,quantity\nA,4\nB,1"), ["1", "2"]),
        (export(*ROWS[1:]), ["1"]),
        (with_status("4", "0", "0", "0", more=",quantity_done"), ["1"]),
    ],
    ids=["every operation", "orders alone", "open operations only", "counts"],
)
def test_an_order_in_an_export_without_statuses_stays_on_the_lists(given, still_done):
    assert [row[1] for row in progress_of(update(ASSUMED, given))] == still_done
    done = update(TYPED, given, now=30 * HOUR)
    assert done.shop.progress == A_DONE
    assert "still lists work that the shop has as done" in done.warnings[-1].message


@pytest.mark.parametrize("seed", range(40))
def test_whatever_was_assumed_the_exports_open_work_is_planned(seed):
    shop = crewed_shop(seed) if seed % 2 else random_shop(seed)
    plan = any_plan(shop)
    now = random.Random(seed).randint(shop.now, max(shop.now, int(plan.end.max())) + HOUR)
    followed = with_origins(shop, replan_from(plan, now), "assumed")
    stored = read_tables(shop_to_tables(followed)).shop
    assert [row.origin for row in stored.progress] == [row.origin for row in followed.progress]

    done, edits = Updater(followed, Export.of(shop, {("operations", "status")}), shop).run()
    assert (errors_in(done.shop), [edit for edit in edits if edit.hides_work]) == ([], [])
    after = standings(done.shop)
    assert all(after[key].stage <= was.stage for key, was in standings(shop).items())


def test_another_systems_column_called_origin_is_only_a_warning():
    tables = shop_to_tables(TYPED)
    reading = read_tables(tables | {"progress": tables["progress"].assign(origin="Plant 2")})
    assert {row.origin for row in reading.shop.progress} == {Origins()}
    assert "not an origin" in reading.warnings[0].message
