import pytest

from solver.tables.files.sources import Upload
from solver.tables.reading import read
from tests.tables.examples import LONG, START, csv_files, one_file, workbook, zipped


def with_column(header, *cells):
    return csv_files(f"job,operation,machine,time,{header}\nA,1,M1,2,{cells[0]}\nB,1,M1,3,{cells[-1]}\n")


@pytest.mark.parametrize(
    ("header", "cell", "effect"),
    [
        ("On hold?", "yes", "cancelled and held work"),
        ("Remaining", "14", "already made"),
        ("Successor", "B", "does not wait"),
        ("Depends on", "drawing approval", "does not wait"),
        ("Crew size", "2", "one person"),
        ("Operator", "yes", "one person"),
        ("Operator (min)", "12", "one person"),
        ("Setter needed", "Bo", "one setter"),
        ("Tool list", "F7", "one tool"),
        ("Overlap %", "5", "moves on only"),
        ("Material ready", "12", "before that time"),
        ("Priority", "High", "urgent jobs"),
        ("Scrap %", "3", "extra pieces"),
        ("Input Quantity", "30", "one that matters"),
        ("Customer ship date", "2027-01-09", "one that matters"),
    ],
)
def test_a_column_that_would_change_the_plan_gets_a_warning(header, cell, effect):
    [warning] = with_column(header, cell, "").warnings
    assert warning.column == header
    assert effect in warning.message


@pytest.mark.parametrize(
    "column",
    [
        ("Customer", "Acme"),
        ("Status", "Open", "Released"),
        ("Qty done", "0"),
        ("# operator", "Ann"),
        ("Tool", "-"),
    ],
)
def test_a_column_that_would_not_gets_none(column):
    assert with_column(*column).warnings == ()


def test_a_status_in_machines_is_quoted():
    [warning] = csv_files(machines="machine,status\nM1,Up\nM2,DOWN\n").warnings
    assert warning.message.endswith("It holds DOWN.")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Precedence", "before,then\nA,B\n"),
        ("Operators", "name,shift\nAnn,early\n"),
        ("Breaks", "days,start,end\nMon-Fri,12:00,12:30\n"),
        ("Sheet3", "job,depends on\nB,A\n"),
        ("Blocked", "machine,from,who\nM1,x,Bo\n"),
        ("Parts", "code,sequence,where\nP,1,M1\n"),
    ],
)
def test_a_sheet_that_would_change_the_plan_gets_a_warning(name, text):
    rows = [line.split(",") for line in text.splitlines()]
    reading = one_file("shop.xlsx", workbook(operations=LONG, **{name: rows}), start="2027-01-04")
    assert [warning.source for warning in reading.warnings] == [f"shop.xlsx, sheet {name}"]
    assert reading.shop == csv_files(settings=START).shop


def test_an_unrelated_sheet_gets_none():
    assert one_file("shop.xlsx", workbook(operations=LONG, Phones="who,number\nAnn,12\n")).warnings == ()


@pytest.mark.parametrize(
    "file",
    [
        Upload("phones.csv", b"who,number\nAnn,12\n"),
        Upload("stock.xlsx", workbook(Bars="size,left\n20,3\n", Sheets="size,left\n2,8\n")),
        Upload("plan.pdf", b"%PDF-1.7"),
    ],
    ids=lambda file: file.name,
)
def test_a_file_that_is_not_used_at_all_gets_one_warning(file):
    assert [warning.source for warning in read([Upload("operations.csv", LONG.encode()), file]).warnings] == [
        file.name
    ]


def test_so_does_one_in_a_zip_unless_it_is_a_readme():
    data = zipped({"operations.csv": LONG, "stops.json": "{}", "README.md": "Hello"})
    [warning] = one_file("shop.zip", data).warnings
    assert warning.message.endswith(": stops.json.")
