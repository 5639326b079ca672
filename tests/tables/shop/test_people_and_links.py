from dataclasses import replace
from datetime import date

import pytest

from solver.model.shop import HOUR, Precedence, Resource
from solver.tables.reading import read, read_tables
from solver.tables.writing.shop_files import write_shop
from solver.tables.writing.shop_tables import shop_to_tables
from tests.crewed_shops import crewed_shop
from tests.tables.examples import (
    LONG,
    ROUTINGS,
    START,
    csv_files,
    one_file,
    refusal,
    routings,
    said,
    workbook,
)

CREWED = "job,operation,machine,time,operator\nA,1,M1,2,Early\nB,1,M2,2,Early\n"
SHIFTS = "machine,days,start,end\n"


def ways(reading):
    return [(way.machine, way.operator, way.time / HOUR) for way in reading.shop.operations[0][1].options]


@pytest.mark.parametrize("seed", range(30))
def test_a_shop_with_people_links_and_overtime_reads_back_the_same(tmp_path, seed):
    shop, path = crewed_shop(seed), tmp_path / ("shop", "shop.xlsx", "shop.zip")[seed % 3]
    shop = replace(shop, jobs=tuple(replace(job, after=tuple(dict.fromkeys(job.after))) for job in shop.jobs))
    write_shop(shop, path)
    assert read(path).shop == read_tables(shop_to_tables(shop, "long")).shop == shop


def test_writing_over_a_folder_empties_its_rare_tables(tmp_path):
    write_shop(csv_files(CREWED, precedence="job,after_job\nB,A\n").shop, tmp_path)
    write_shop(csv_files().shop, tmp_path)
    assert (read(tmp_path).shop, read(tmp_path).warnings) == (csv_files().shop, ())


def test_rows_that_differ_in_operator_are_alternatives_and_each_name_is_a_resource():
    reading = csv_files("job,operation,machine,time,Worker\nA,1,M1,2,W10\nA,1,M1,3,W2; W3\nA,1,M2,4,none\n")
    assert ways(reading) == [("M1", ("W10",), 2), ("M1", ("W2", "W3"), 3), ("M2", (), 4)]
    assert reading.shop.resources == tuple(map(Resource, ["W2", "W3", "W10"]))


def test_rows_that_differ_only_in_their_tool_offer_either():
    [way] = (
        csv_files("job,operation,machine,time,tool\nA,1,M1,2,F1\nA,1,M1,2,F2\n").shop.operations[0][1].options
    )
    assert way.tool == ("F1", "F2")


def test_a_listed_name_with_a_comma_is_one_resource():
    reading = csv_files(
        'job,operation,machine,time,operator\nA,1,M1,2,"Fitter, late; Pool"\n',
        operators='name,team\n"Fitter, late",\nEarly,Pool\n',
    )
    assert ways(reading) == [("M1", ("Fitter, late", "Pool"), 2)]


def test_resources_that_the_operations_use_as_machines_are_the_machines():
    shop = csv_files(resources="resource,rate\nM1,5\nM2,6\n").shop
    assert ([machine.rate for machine in shop.machines], shop.resources) == ([5, 6], ())
    mixed = csv_files(CREWED, resources="resource,rate\nM1,5\nEarly,30\nM2,6\n").shop
    assert (len(mixed.machines), mixed.resources) == (2, (Resource("Early", rate=30),))


@pytest.mark.parametrize("header", ["Tool", "setter", "transfer", "Status", "after", "earliest", "operator"])
def test_a_wide_tables_column_of_times_stays_a_machine(header):
    text = f"job,operation,Saw,{header}\nA,1,2,\nA,2,,3\n"
    listed = csv_files(text, machines=f"machine\nSaw\n{header}\n")
    assert routings(listed) == {"A": [{"Saw": 2}, {header: 3}]}
    assert read_tables(shop_to_tables(listed.shop)).shop == listed.shop
    if header not in ("Status", "operator"):  # such headers need a machines table
        assert csv_files(text).shop == listed.shop


@pytest.mark.parametrize("machines", [None, "machine\nM1\nM2\n"])
def test_a_wide_table_may_have_people_and_transfer_batches(machines):
    text = "job,operation,M1,M2,operator,transfer,quantity\nA,1,1,,Early,5,100\nA,2,,1,,,\n"
    first, _ = csv_files(text, machines=machines).shop.jobs[0].operations
    assert (first.transfer, first.options[0].operator) == (5, ("Early",))


def test_a_count_makes_like_machines_that_the_other_tables_follow():
    shop = csv_files(
        "job,operation,machine,time\nA,1,Oven,2\nB,1,Oven,2\n",
        machines="machine,count,efficiency,group\nOven,2,80%,Hot\nSaw,1,90,\n",
        settings=START,
        shifts=SHIFTS + "Oven,Mon-Fri,06:00,14:00\n",
        downtime="machine,start,end\nOven,30,31\n",
        progress="job,operation,status,machine,start\nA,1,running,Oven,-1\nB,1,running,,-1\n",
    ).shop
    assert [(each.name, each.group, each.efficiency) for each in shop.machines] == [
        ("Oven 1", "Oven, Hot", 0.8),
        ("Oven 2", "Oven, Hot", 0.8),
        ("Saw", "", 0.9),
    ]
    for rows in (shop.shifts, shop.downtime, shop.progress, shop.jobs[0].operations[0].options):
        assert [row.machine for row in rows] == ["Oven 1", "Oven 2"]
    assert read_tables(shop_to_tables(shop)).shop == shop


def test_shifts_and_downtime_may_name_a_resource_or_its_group():
    reading = csv_files(
        CREWED,
        resources="resource,group\nEarly,Fitters\n",
        settings=START,
        shifts=SHIFTS + ",Mon-Fri,06:00,22:00\nfitters,Mon,06:00,08:00\n",
        downtime='machine,start,end\n"Early, M1",1,2\n',
    )
    assert [row.machine for row in (*reading.shop.shifts, *reading.shop.downtime)] == [
        None,
        "Fitters",
        "Early",
        "M1",
    ]
    assert reading.warnings == ()


@pytest.mark.parametrize(
    ("days", "ranges"),
    [
        ("2027-01-09", [(9, 9)]),
        ("Sat 9 Jan 2027", [(9, 9)]),
        ("2027-01-09 to 2027-01-10", [(9, 10)]),
        ("2027-01-09–2027-01-10", [(9, 10)]),
        ("09.01.2027-17.01.2027", [(9, 17)]),
        ("2027-01-09, 2027-01-16", [(9, 9), (16, 16)]),
    ],
)
def test_overtime_is_a_shift_on_dates_whose_cost_counts_once(days, ranges):
    shifts = f'machine,days,start,end,cost\n,Mon-Fri,06:00,14:00,\nM1; M2,"{days}",06:00,12:00,400\n'
    reading = csv_files(settings=START, shifts=shifts)
    dated = reading.shop.shifts[1:]
    assert [shift.dates for shift in dated] == [(date(2027, 1, a), date(2027, 1, b)) for a, b in ranges] * 2
    assert (sum(shift.cost for shift in dated), reading.warnings) == (400, ())
    assert read_tables(shop_to_tables(reading.shop)).shop == reading.shop


def test_overtime_on_a_machine_that_never_stops_gets_a_warning():
    [warning] = csv_files(settings=START, shifts=SHIFTS + "M1,2027-01-09,06:00,12:00\n").warnings
    assert (warning.rows, warning.column, "adds nothing" in warning.message) == ((2,), "days", True)


def test_predecessors_beside_a_step_hold_back_that_step():
    shop = csv_files(
        "job,operation,machine,time,predecessors\nF,1,M1,4,\nW,1,M2,6,\nB,1,M1,2,F;w\nC,1,M1,1,\nC,2,M1,1,B\n"
    ).shop
    assert (shop.jobs[2].after, shop.precedence) == (("F", "W"), (Precedence("C", "B", "2"),))


def test_predecessors_may_name_steps():
    own = csv_files("job,operation,machine,time,predecessor\n1,1,M1,4,\n1,2,M1,4,1\n2,1,M1,4,\n2,2,M1,4,1\n")
    assert (own.shop.precedence, own.warnings) == ((), ())
    others = csv_files("job,operation,machine,time,predecessor\nA,11,M1,4,\nA,12,M1,4,11\nB,21,M1,4,11\n")
    assert others.shop.precedence == (Precedence("B", "A", "", "11"),)


def test_a_precedence_table_is_known_by_its_columns():
    reading = csv_files(Sheet2="job,operation,after_job,after_operation\nB,,A,01\n")
    assert (routings(reading), reading.shop.precedence) == (ROUTINGS, (Precedence("B", "A", "", "1"),))
    assert "the precedence table" in said(reading)


APART = {"settings": START, "shifts": SHIFTS + ",Mon-Fri,06:00,14:00\nEarly,Sat,06:00,14:00\n"}
PINS = "job,operation,status,machine,start\n"


@pytest.mark.parametrize(
    ("files", "place", "words"),
    [
        ({"jobs": "job,After\nB,A\nA,B\n"}, "jobs.csv, rows 2 and 3, column After", "cycle"),
        (
            {"precedence": "job,after_job\nA,B\nB,A\n"},
            "precedence.csv, rows 2 and 3, column after_job",
            "cycle",
        ),
        (
            {"operations": "job,operation,machine,time,pred\nA,1,M1,1,\nA,2,M1,1,B\nB,1,M1,1,\nB,2,M1,1,A\n"},
            "operations.csv, rows 3 and 5, column pred",
            "cycle",
        ),
        ({"jobs": "job,after\nB,C\n"}, "jobs.csv, row 2, column after", "no job"),
        (
            {"precedence": "job,after_job,after_operation\nB,A,9\n"},
            "precedence.csv, row 2, column after_operation",
            "no operation",
        ),
        (
            {"operations": CREWED + "C,1,M1,1,Erly\n", "resources": "resource\nEarly\n"},
            "operations.csv, row 4, column operator",
            '"Early"?',
        ),
        (
            {"operations": CREWED.replace("Early", "M2")},
            "operations.csv, row 2, column operator",
            "also a machine",
        ),
        (
            {"operations": CREWED, "resources": "resource,count\nEarly,1.5\n"},
            "resources.csv, row 2, column count",
            "whole",
        ),
        ({"operations": CREWED, **APART}, "operations.csv, row 2, column operator", "never there"),
        (
            {"machines": "machine,operator\nM2,\nM1,Early\n", **APART},
            "machines.csv, row 3, column operator",
            "never there",
        ),
        ({"machines": "machine,efficiency\nM1,\nM2,0\n"}, "machines.csv, row 3, column efficiency", "range"),
        (
            {"machines": "machine,count\nM1,2\nM1-2,\nM2,\n"},
            "machines.csv, row 2, column count",
            "another row",
        ),
        (
            {"operations": CREWED, "progress": PINS + "A,1,pinned,M1,1\nB,1,pinned,M2,2\n"},
            "progress.csv, rows 2 and 3, column start",
            "same time",
        ),
        (
            {"jobs": "job,after\nB,A\n", "progress": PINS + "B,1,pinned,M1,2\n"},
            "progress.csv, row 2, column operation",
            "which it follows",
        ),
        (
            {
                "operations": None,
                "routings": CREWED.replace("job", "part"),
                "jobs": "job,part\nW1,B\n",
                **APART,
            },
            "routings.csv, row 3, column operator",
            "never there",
        ),
    ],
)
def test_what_cannot_be_planned_is_named_with_its_cell(files, place, words):
    problem = refusal(csv_files, **{"operations": LONG} | files).problems[0]
    assert (problem.place, words in str(problem)) == (place, True)


def test_a_workbooks_percentages_and_dates_are_an_efficiency_and_overtime():
    def as_percent(book):
        book["machines"]["B2"].number_format = "0%"

    shifts = [["days", "start", "end"], ["Mon", "06:00", "14:00"], [date(2027, 1, 9), "06:00", "12:00"]]
    data = workbook(as_percent, operations=LONG, machines="machine,efficiency\nM1,0.8\nM2,\n", shifts=shifts)
    shop = one_file("shop.xlsx", data, start="2027-01-04").shop
    assert (shop.machines[0].efficiency, shop.shifts[1].dates) == (0.8, (date(2027, 1, 9),) * 2)


def test_a_link_to_a_job_with_no_operations_reports_that_job():
    error = refusal(csv_files, LONG + "C,,,\n", precedence="job,after_job,after_operation\nB,C,1\n")
    assert "Job C has no operations" in str(error)


@pytest.mark.parametrize("name", ["resources", "precedence", "routings"])
def test_a_rare_table_that_cannot_be_read_is_an_error(name):
    damaged = "resource,job\nMüller,x\n".encode() + b"\xff,x\n"
    assert refusal(csv_files, CREWED, **{name: damaged}).problems[0].source == f"{name}.csv"


def test_totals_are_no_machines_or_resources_and_a_group_is_one_in_any_case():
    shop = csv_files(
        CREWED,
        machines="machine,count\nM1,1\nM2,1\nTotal,2\n",
        resources="resource,count,group\nEarly,1,Fitters\nLate,1,FITTERS\nTotal,2,\n",
    ).shop
    assert (len(shop.machines), [resource.group for resource in shop.resources]) == (2, ["Fitters"] * 2)
