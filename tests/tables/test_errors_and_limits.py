import pandas as pd
import pytest

from solver.tables import limits
from solver.tables.reading import read, read_tables
from tests.tables.examples import (
    LONG,
    ROUTINGS,
    START,
    WIDE,
    csv_files,
    one_file,
    refusal,
    routings,
    workbook,
    zipped,
)

PROGRESS = "job,operation,status,machine,start\n"


def test_all_problems_come_at_once_each_with_its_cell_and_a_fix():
    error = refusal(
        csv_files,
        "Routings\n\njob,operation,machine,Run "
        "time\nA,1,M1,two\nA,2,M1,-3\nA,3,M9,inf\nA,4,,1\nB,1,M1,1\nB,1,M1,2\n",
        jobs="job,due\nA,soon\nC,5\n",
        machines="machine,rate\nM1,free\n",
    )
    assert {(p.source, p.rows, p.column, p.text) for p in error.problems} == {
        ("operations.csv", (4,), "Run time", "two"),
        ("operations.csv", (5,), "Run time", "-3"),
        ("operations.csv", (6,), "machine", "M9"),
        ("operations.csv", (6,), "Run time", "inf"),
        ("operations.csv", (7,), "machine", ""),
        ("operations.csv", (8, 9), "Run time", "2"),
        ("jobs.csv", (2,), "due", "soon"),
        ("jobs.csv", (3,), "job", "C"),
        ("machines.csv", (2,), "rate", "free"),
    }
    assert all(problem.fix for problem in error.problems)


@pytest.mark.parametrize(
    ("files", "rows", "cause"),
    [
        ({"operations": WIDE + "B,2,-,\n"}, (5,), "has no machine"),
        ({"operations": WIDE + "B,1,,4\n"}, (4, 5), "disagree"),
        ({"operations": WIDE + "C,,,\n"}, (5,), "Job C has no operations"),
        ({"operations": WIDE + "B,,1,\n"}, (5,), "no operation"),
        ({"operations": WIDE.replace("M2", "M1")}, (1,), "two columns"),
        ({"operations": WIDE.replace("M2", "")}, (1,), "no header"),
        ({"operations": WIDE, "machines": "machine\nM1\n"}, (1,), 'no machine "M2"'),
        ({"operations": LONG + "B,2,M1,\n"}, (6,), "time is missing"),
        ({"operations": LONG + "B,2,M1,1e9\n"}, (6,), "100 years"),
        ({"operations": LONG + "B,2,M1,1,5\n"}, (6,), "5 cells"),
        ({"operations": WIDE + "B,2,1"}, (5,), "truncated"),
        ({"operations": LONG.replace("A,2", '"A,2')}, (4,), "never closes"),
        ({"operations": LONG.replace("A,2", '"A,2').replace("B", '"B')}, (4,), "never closes"),
        ({"operations": "job,operation,M1,due\nA,1,1,5\nA,2,1,6\n"}, (2, 3), "already has the due"),
        (
            {"operations": "job,operation,M1,due\nA,1,1,5\n", "jobs": "job,due\nA,6\n"},
            (2,),
            "row 2 of jobs.csv",
        ),
        ({"operations": "job,operation,machine,time\n"}, (1,), "no rows"),
        ({"jobs": "job,quantity\nA,1e11\n"}, (2,), "100 years"),
        ({"jobs": "due\n5\n"}, (1,), "no job column"),
        ({"machines": "machine,rate\nM1,1\nM2,1\nM1,2\n"}, (2, 4), "different rates"),
        ({"shifts": "days,start,end\nMon,8,17\n"}, (2,), "no start"),
        ({"shifts": "days,start,end\nMon-Fry,8,17\n", "settings": START}, (2,), "not days"),
        ({"downtime": "machine,start,end\nM7,1,2\n"}, (2,), 'no machine "M7"'),
        ({"downtime": "start,end\n3,2\n"}, (2,), "ends before"),
        ({"changeovers": "from,to,time\nx,y,1\nx,y,2\n"}, (2, 3), "listed twice"),
        ({"progress": PROGRESS + "Z,1,pinned,M1,0\n"}, (2,), 'no job "Z"'),
        ({"progress": PROGRESS + "A,7,pinned,M1,0\n"}, (2,), 'no operation "7"'),
        ({"progress": PROGRESS + "A,1,maybe,M1,0\n"}, (2,), "not a status"),
        ({"progress": PROGRESS + "A,1,pinned,,0\n"}, (2,), "which machine"),
        ({"progress": "Pins\n" + PROGRESS + "A,1,pinned,M1,0\n\nB,1,pinned,M1,1\n"}, (3, 5), "M1"),
    ],
)
def test_a_fault_names_its_rows_and_cause(files, rows, cause):
    problem = refusal(csv_files, **files).problems[0]
    assert problem.rows == rows
    assert cause in str(problem)


def test_a_due_date_before_the_release_is_a_warning_at_its_cell():
    [warning] = csv_files(jobs="job,release,due\nB,5,3\nA,,\n").warnings
    assert (warning.source, warning.rows, warning.column, warning.text) == ("jobs.csv", (2,), "due", "3")


def test_a_duplicate_that_agrees_counts_once_with_a_warning():
    reading = csv_files(LONG + "B,1,M1,4\n")
    assert (routings(reading), reading.warnings[0].rows) == (ROUTINGS, (5, 6))


def test_the_grids_count_rows_from_one_and_keep_their_empty_rows():
    grid = pd.DataFrame(
        [["A", "1", "1.250"], ["", "", None], ["A", "2", "1,250"]], columns=["job", "operation", "M1"]
    )
    [problem] = refusal(read_tables, {"operations": grid}).problems
    assert (problem.table, problem.rows, problem.column) == ("operations", (3,), "M1")
    assert routings(read_tables({"operations": grid[:2]})) == {"A": [{"M1": 1.25}]}


def encrypted_zip():
    data = bytearray(zipped({"operations.csv": LONG}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("shop.csv", b"", "empty"),
        ("shop.xlsx", b"", "empty"),
        ("shop.fjs", b"\n", "empty"),
        ("shop.csv", b",,\n,,\n", "empty"),
        ("shop.xlsx", workbook(Sheet=[]), "empty"),
        ("shop.xlsx", workbook(operations=LONG)[:2000], "truncated"),
        ("shop.zip", zipped({"operations.csv": LONG})[:60], "truncated"),
        ("shop.xlsx", OLE + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("shop.zip", encrypted_zip(), "password"),
        ("shop.xls", OLE, ".xls"),
        ("shop.ods", zipped({"mimetype": "x"}), "not a workbook"),
        ("shop.xlsx", zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "not a workbook"),
        ("shop.csv", b"%PDF-1.7", "PDF"),
        ("shop.xls", b"<html><table>", "web page"),
        ("shop.csv", bytes(range(256)), "not a text file"),
        ("shop.zip", zipped({"photo.png": "x"}), "no table"),
        ("jobs.csv", b"job,release,due\nA,1,2\n", "No operations table"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_says_why(name, data, cause):
    [problem] = refusal(one_file, name, data).problems
    assert name in problem.source
    assert cause in str(problem)


def test_a_missing_path_is_our_error(tmp_path):
    assert "no such file" in str(refusal(read, tmp_path / "absent"))


def test_contents_decide_a_files_type():
    assert (
        routings(one_file("shop.csv", workbook(operations=LONG)))
        == routings(one_file("shop.xlsx", LONG))
        == ROUTINGS
    )


def test_a_zip_may_hold_a_folder_and_clutter():
    files = {
        "My shop/Operations.CSV": LONG,
        "__MACOSX/My shop/._Operations.CSV": "x",
        "My shop/read me.txt": b"\xfe\x81",
    }
    assert routings(one_file("shop.zip", zipped(files))) == ROUTINGS


def test_results_written_into_the_shops_folder_are_not_read_as_input(tmp_path):
    (tmp_path / "operations.csv").write_text(LONG)
    (tmp_path / "schedule.csv").write_text("job,operation,machine,setup_start,start,end\nA,1,M1,0,0,1.5\n")
    (tmp_path / "pareto.csv").write_text("plan,makespan,cost,score\n1,7,0,1\n")
    (tmp_path / "results.xlsx").write_bytes(workbook(operations=WIDE, jobs="job,due\nA,5"))
    assert read(tmp_path).shop == csv_files().shop


@pytest.mark.parametrize(
    ("limit", "value", "name", "data", "what"),
    [
        ("MAX_FILE_BYTES", 20, "shop.csv", LONG, "a file"),
        ("MAX_FILE_BYTES", 999, "shop.zip", zipped({"operations.csv": LONG + "\n" * 1000}), "unpacked"),
        ("MAX_UNPACKED_BYTES", 9000, "shop.xlsx", workbook(operations=LONG), "unpacked"),
        ("MAX_ROWS", 4, "shop.csv", LONG, "rows"),
        ("MAX_ROWS", 4, "shop.xlsx", workbook(operations=LONG), "rows"),
        ("MAX_CELLS", 10, "shop.csv", LONG, "cells"),
        ("MAX_OPERATIONS", 2, "shop.csv", LONG, "operations"),
        ("MAX_OPERATIONS", 1, "shop.fjs", "1 1\n2 1 1 1 1 1 1\n", "operations"),
        ("MAX_MACHINES", 1, "shop.csv", LONG, "machines"),
        ("MAX_MACHINES", 1, "shop.csv", WIDE, "machines"),
        ("MAX_OPTIONS", 3, "shop.csv", WIDE, "machine times"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_past_a_limit_the_message_names_it(monkeypatch, limit, value, name, data, what):
    monkeypatch.setattr(limits, limit, value)
    assert f"the limit is {value:,} {what}" in str(refusal(one_file, name, data))


def test_a_huge_file_is_refused_without_being_read(tmp_path):
    with (tmp_path / "shop.csv").open("wb") as file:
        file.truncate(50 * limits.MAX_FILE_BYTES)
    assert "100 MB" in str(refusal(read, tmp_path / "shop.csv"))


def test_the_list_of_problems_is_cut_short_and_says_so():
    error = refusal(csv_files, "job,operation,machine,time\n" + "".join(f"A,{n},M1,x\n" for n in range(1500)))
    assert len(error.problems) == limits.MAX_PROBLEMS + 1
    assert "stopped after" in error.problems[-1].message


@pytest.mark.parametrize("limit", ["MAX_FILES", "MAX_FILE_BYTES"])
def test_a_folder_past_a_limit_gets_that_message_alone(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    for name in "ab":
        (tmp_path / f"{name}.csv").write_text("a,b")
    (problem,) = refusal(read, tmp_path).problems
    assert problem.message.startswith("This is too large") and "permissions" not in problem.fix
