from dataclasses import replace

import pytest

from dashboard.views.shop import edits
from dashboard.views.shop.draft import EditError, machine_names, shown_table
from dashboard.views.shop.extras import missing_columns, with_columns, with_table
from dashboard.views.shop.routings import with_routing_from
from dashboard.views.shop.shift_patterns import with_pattern
from solver.model.shop import Precedence
from solver.reports.input_changes import input_changes
from solver.tables.reading import read_tables
from solver.tables.writing.shop_tables import shop_to_tables
from tests.dashboard.views.shop.test_edits import edited
from tests.tables.examples import START, csv_files

PLAIN = csv_files().shop
SHOP = csv_files(
    "job,operation,machine,time,tool\nC,1,Mill,1,Jig; Vice\n",
    routings="part,operation,machine,time\nAxle,10,Saw,1\nAxle,20,Mill,2\n",
    jobs="job,part,after,machine\nA,Axle,,Saw\nB,Axle,,\nC,,A; B,\n",
    machines="machine,operator\nSaw,Fitters\nMill,Early\n",
    resources="resource,group\nEarly,Fitters\nJig,\nVice,\n",
    precedence="job,operation,after_job\nB,20,A\n",
    settings=START,
    shifts="machine,days,start,end\n,Mon-Fri,06:00,22:00\nEarly,Mon-Fri,06:00,14:00\nSaw,2027-01-09,06:00,12:00\n",
).shop


@pytest.fixture(params=["wide", "long"])
def tables(request):
    return shop_to_tables(SHOP, request.param)


def shop(tables):
    return read_tables(tables).shop


def test_a_renamed_job_is_renamed_in_links(tables):
    changed = shop(edited(tables, "jobs", {0: {"job": "A, left"}}))
    assert (changed.jobs[2].after, changed.precedence) == (
        ("A, left", "B"),
        (Precedence("B", "A, left", "20"),),
    )


def test_nothing_waits_for_a_removed_job(tables):
    changed = shop(edits.remove_jobs(tables, ["A"]))
    assert (changed.jobs[1].after, changed.precedence) == (("B",), ())


def test_a_renamed_resource_or_group_is_renamed_everywhere(tables):
    changed = shop(
        edited(tables, "resources", {0: {"resource": "Dawn", "group": "Crew"}, 1: {"resource": "J1"}})
    )
    assert [machine.operator for machine in changed.machines] == [("Crew",), ("Dawn",)]
    assert (changed.shifts[1].machine, changed.jobs[2].operations[0].options[0].tool) == (
        "Dawn",
        ("J1", "Vice"),
    )


def test_jobs_follow_a_renamed_part(tables):
    changed = shop(edited(tables, "routings", {0: {"part": "Shaft"}, 1: {"part": "Shaft"}}))
    assert [job.part for job in changed.jobs] == ["Shaft", "Shaft", ""]


def test_routings_follow_their_machines_and_a_text_column_does_not(tables):
    changed = edits.add_machine(edited(tables, "machines", {0: {"machine": "Band"}}), "Twin", like="Band")
    changed = shop(edits.remove_machines(changed, ["Band"]))
    assert [way.machine for way in changed.routings[0].operations[0].options] == ["Twin"]
    assert changed.jobs[0].details == (("machine", "Saw"),)


@pytest.mark.parametrize("choice", [{"like": "A"}, {"part": "Axle"}])
def test_a_new_order_takes_a_routing(tables, choice):
    assert shop(edits.add_job(tables, "D", **choice)).jobs[3].operations == SHOP.routings[0].operations


def test_changing_one_orders_operations_leaves_the_routing(tables):
    longer = shop(edits.add_operation(tables, "A", "", ["Saw"], "1"))
    shorter = shop(edits.remove_operations(tables, "A", ["10"]))
    assert [[len(job.operations) for job in each.jobs] for each in (longer, shorter)] == [
        [3, 2, 1],
        [1, 2, 1],
    ]
    assert longer.routings == shorter.routings == SHOP.routings


def test_a_jobs_operations_become_a_routing():
    tables = with_routing_from(shop_to_tables(PLAIN), "A", "Axle")
    assert shop(tables).routings[0].operations == PLAIN.jobs[0].operations
    with pytest.raises(EditError, match="already"):
        with_routing_from(tables, "B", "axle")


def test_a_shift_pattern_leaves_people_and_overtime(tables):
    assert shop(with_pattern(tables, "One shift", "Mon-Fri")).shifts[:2] == SHOP.shifts[1:]


@pytest.mark.parametrize("layout", ["wide", "long"])
def test_empty_columns_and_tables_change_nothing(layout):
    tables = shop_to_tables(PLAIN, layout)
    for name in ("routings", "resources", "precedence"):
        tables = with_table(tables, name, PLAIN)
    for name in tables:
        if keys := [column.key for column in missing_columns(tables, name)]:
            tables = with_columns(tables, name, keys)
    reading = read_tables({name: shown_table(tables, name) for name in tables})
    assert (reading.shop, reading.warnings, machine_names(tables)) == (PLAIN, (), ["M1", "M2"])


def test_a_new_resources_table_lists_the_names_in_use():
    tables = edited(
        with_columns(shop_to_tables(PLAIN), "machines", ["setter"]), "machines", {0: {"setter": "Setter"}}
    )
    assert list(with_table(tables, "resources", shop(tables))["resources"]["resource"]) == ["Setter"]


def test_a_column_of_ones_own_cannot_take_one_of_our_names(tables):
    with pytest.raises(EditError):
        with_columns(tables, "jobs", [], "Deadline")


def test_differences_name_the_new_tables_and_columns(tables):
    tables = edited(tables, "resources", {0: {"count": "2"}})
    tables = edited(tables, "jobs", {2: {"after": "A"}, 0: {"machine": "Mill"}})
    after = replace(shop(tables), precedence=(), shifts=SHOP.shifts[:2], routings=())
    assert {change[:3] for change in input_changes(SHOP, after)} == {
        ("jobs", "A", "machine"),
        ("jobs", "C", "after"),
        ("resources", "Early", "count"),
        ("shifts", "Saw, 2027-01-09 06:00–12:00", "removed"),
        ("precedence", "B 20 after A", "removed"),
        ("routings", "Axle", "removed"),
    }
