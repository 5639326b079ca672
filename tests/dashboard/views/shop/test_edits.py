from dataclasses import replace

import pytest

from dashboard.views.shop import edits
from dashboard.views.shop.draft import EditError, blank_tables, shown_table, with_rows
from dashboard.views.shop.grid import apply_edits
from dashboard.views.shop.shift_patterns import with_pattern
from solver.model.problems import ShopError
from solver.model.shop import HOUR, Downtime, Progress, Shift
from solver.model.timing.working_hours import machine_calendars
from solver.tables.reading import read_tables
from solver.tables.writing.shop_tables import shop_to_tables
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

SHOP = shop_of(
    job("A", {"Saw": 1}, {"Mill": 2, "Saw": 3}, due=9 * HOUR),
    job("B", {"Saw": 4}),
    start=MONDAY,
    shifts=(Shift(WEEKDAYS, 0, 8 * HOUR, "Mill"),),
    downtime=(Downtime(20 * HOUR, 21 * HOUR, "Mill"),),
    progress=(Progress("A", "2", "pinned", "Mill"),),
)


@pytest.fixture(params=["wide", "long"])
def tables(request):
    return shop_to_tables(SHOP, request.param)


def routes(tables):
    return {
        job.name: {step.label: {o.machine: o.time / HOUR for o in step.options} for step in job.operations}
        for job in read_tables(tables).shop.jobs
    }


def edited(tables, name, cells=None, deleted=(), added=()):
    before = shown_table(tables, name)
    after = apply_edits(
        before, {"edited_rows": cells or {}, "deleted_rows": list(deleted), "added_rows": added}
    )
    return edits.with_grid_edit(tables, name, before, after)


def test_a_copied_job_has_the_same_routing_and_due_date(tables):
    shop = read_tables(edits.add_job(tables, " 007 ", like="A")).shop
    assert shop.jobs[-1] == replace(shop.jobs[0], name="007")


@pytest.mark.parametrize(
    ("add", "name"), [(edits.add_job, "a"), (edits.add_job, " "), (edits.add_machine, "SAW")]
)
def test_a_name_must_be_new(tables, add, name):
    with pytest.raises(EditError, match="name"):
        add(tables, name)


def test_a_removed_job_takes_its_operations_and_progress(tables):
    assert routes(edits.remove_jobs(tables, ["A"])) == {"B": {"1": {"Saw": 4}}}
    assert routes(edited(tables, "jobs", deleted=[0])) == {"B": {"1": {"Saw": 4}}}


def test_operations_are_added_at_the_end_or_by_number(tables):
    tables = edits.add_operation(tables, "B", "", ["Mill", "Saw"], "90 min")
    tables = edits.add_operation(tables, "B", "0", ["Mill"], "2")
    assert list(routes(tables)["B"].items()) == [
        ("0", {"Mill": 2}),
        ("1", {"Saw": 4}),
        ("2", {"Mill": 1.5, "Saw": 1.5}),
    ]


def test_a_removed_operation_takes_its_pin_and_the_last_takes_its_job(tables):
    tables = edits.remove_operations(edits.remove_operations(tables, "A", ["2"]), "B", ["1"])
    assert routes(tables) == {"A": {"1": {"Saw": 1}}}


def test_a_twin_machine_has_the_same_times_and_shifts(tables):
    tables = edits.add_machine(tables, "Mill 2", "40", like="Mill")
    shop = read_tables(tables).shop
    assert routes(tables)["A"]["2"] == {"Mill": 2, "Mill 2": 2, "Saw": 3}
    assert shop.machines[-1].rate == 40
    assert [shift.machine for shift in shop.shifts] == ["Mill", "Mill 2"]


def test_a_removed_machine_leaves_every_table(tables):
    shop = read_tables(edits.remove_machines(tables, ["Mill"])).shop
    assert [machine.name for machine in shop.machines] == ["Saw"]
    assert (shop.shifts, shop.downtime, shop.progress) == ((), (), ())


def test_an_operation_that_loses_its_only_machine_is_a_problem_and_not_lost(tables):
    with pytest.raises(ShopError) as error:
        read_tables(edits.remove_machines(tables, ["Saw"]))
    assert [problem.rows for problem in error.value.problems] == [(1,), (3,)]


def test_a_name_typed_over_changes_in_every_table(tables):
    tables = edited(edited(tables, "machines", {0: {"machine": "Haas"}}), "jobs", {0: {"job": "Gear"}})
    assert routes(tables)["Gear"]["2"] == {"Haas": 2, "Saw": 3}
    assert read_tables(tables).shop.progress == (Progress("Gear", "2", "pinned", "Haas"),)


def test_pasting_the_jobs_in_another_order_renames_nothing(tables):
    assert routes(edited(tables, "jobs", {0: {"job": "B"}, 1: {"job": "A"}})) == routes(tables)


def test_a_machine_typed_into_its_table_gets_a_column():
    tables = edited(shop_to_tables(SHOP, "wide"), "machines", added=[{"machine": "Drill", "rate": None}])
    assert routes(edited(tables, "operations", {2: {"Drill": "5"}}))["B"] == {"1": {"Drill": 5, "Saw": 4}}


def test_a_blank_shop_needs_only_one_row():
    tables = edited(blank_tables(), "operations", added=[{"job": "007", "operation": "1", "M2": "2,5"}])
    assert routes(tables) == {"007": {"1": {"M2": 2.5}}}
    assert list(shown_table(tables, "jobs")["job"]) == ["007"]


@pytest.mark.parametrize(
    ("pattern", "machines", "hours"),
    [
        ("One shift", [], [40, 40]),
        ("Three shifts", [], [120, 120]),
        ("Round the clock", [], [168, 168]),
        ("Two shifts", ["Mill"], [80, 24]),
        ("Round the clock", ["Mill"], [168, 24]),
    ],
)
def test_shift_patterns_give_the_weeks_hours(tables, pattern, machines, hours):
    tables["shifts"] = with_rows(tables["shifts"], [{"days": "Sun", "start": "00:00", "end": "00:00"}])
    shop = read_tables(with_pattern(tables, pattern, "Mon-Fri", machines)).shop
    assert [calendar.week_work / HOUR for calendar in machine_calendars(shop)] == hours
