from dataclasses import replace

from solver.model.shop import HOUR, Downtime, Progress
from solver.replanning.updating.merge import Cell
from solver.replanning.updating.update import Updater
from solver.tables.updates import Export
from tests.shops import job, shop_of

A, B = job("A", {"M": 1}, {"M": 2}, due=9 * HOUR, quantity=5), job("B", {"M": 1, "N": 1}, due=9 * HOUR)
MONDAY = shop_of(A, B)


def orders(*jobs, **fields):
    return replace(MONDAY, jobs=jobs, **fields)


def run(shop, export, previous=MONDAY, **choices):
    return Updater(shop, Export.of(export, {("operations", "status")}), previous).run(**choices)


def test_an_edit_stays_until_the_exports_own_value_changes_and_then_is_asked_about():
    edited, later = orders(replace(A, due=5 * HOUR), B), orders(replace(A, due=20 * HOUR), B)
    cell = Cell("jobs", "A", "due")
    done, edits = run(edited, MONDAY)
    assert (done.shop, edits) == (edited, [(cell, 5 * HOUR, 9 * HOUR, False, True)])
    done, edits = run(edited, later)
    assert (done.shop, edits) == (later, [(cell, 5 * HOUR, 20 * HOUR, True, False)])
    assert run(edited, later, keep={cell: True})[0].shop == edited
    assert run(edited, MONDAY, keep={cell: False})[0].shop == MONDAY


def test_the_exports_change_to_one_cell_leaves_the_planners_in_another():
    ours = orders(A, job("B", {"M": 3, "N": 1}, due=9 * HOUR))
    done, _ = run(ours, orders(A, job("B", {"M": 1, "N": 4}, due=9 * HOUR)))
    assert done.shop.jobs[1] == job("B", {"M": 3, "N": 4}, due=9 * HOUR)


def test_rows_that_the_planner_added_or_deleted_stay_so():
    longer = job("A", {"M": 1, "N": 1}, {"M": 2}, {"N": 1}, due=9 * HOUR, quantity=5)
    ours = orders(longer, job("Quote", {"M": 1}), downtime=(Downtime(0, HOUR, "M"),))
    done, edits = run(ours, orders(A, B, downtime=(Downtime(HOUR, 2 * HOUR),)))
    assert (done.shop.jobs, done.missing, done.new, len(done.shop.downtime)) == (ours.jobs, (), (), 2)
    assert len(edits) == 4


def test_typed_progress_stays_while_the_export_lags_and_gives_way_when_it_is_ahead():
    ours = orders(A, B, now=HOUR, progress=(Progress("A", "1", "running", "M", 0, quantity_done=1),))
    assert run(ours, MONDAY)[0].shop == ours
    done, edits = run(ours, orders(A, B, progress=(Progress("A", "1", "done", "M"),)))
    assert (done.shop.progress[0].status, done.shop.progress[0].start, edits) == ("done", 0, [])


def test_a_missing_order_that_was_kept_is_missing_again_next_time():
    updater = Updater(MONDAY, Export.of(orders(A)), MONDAY)
    done, _ = updater.run(keep_missing=True)
    assert run(done.shop, orders(A), updater.to_remember(done, True))[0].missing == ("B",)
