"""What a workbook's formats, formulas, merges and part names do to the meaning of its cells."""

import re

import pytest

from solver.model.shop import DAY, HOUR
from tests.tables.examples import one_file, refusal, routings, unzipped, zipped
from tests.tables.files.workbook_examples import as_xlsx

LONG = ["job", "operation", "machine", "time"]
WIDE = ["job", "operation", "Saw", "Mill"]


def book(*rows, merged=(), **options):
    return one_file("shop.xlsx", as_xlsx({"operations": rows}, merged), **options)


@pytest.mark.parametrize(
    ("value", "code", "name"),
    [
        (7, '"WO-"0000', "WO-0007"),
        (7, r"\W\O\-0", "WO-7"),
        (7, "WO-0000", "WO-0007"),
        (7, '"M"0', "M7"),
        (7, '"S"000', "S007"),
        (7, '"Order "General', "Order 7"),
        (7, '000"-A"', "007-A"),
        (7, '0"号"', "7号"),
        (7, '"2027-"000', "2027-007"),
        (7, '[Red]"A;B"0;"minus"0', "A;B7"),
        (12345, "00-000", "12-345"),
        (12345, '00"/"000', "12/345"),
        (12345, r"00\.000", "12.345"),
        (2500, '[<1000]"WO"0;"RW"0', "RW2500"),
        ("17b", '"WO-"@', "WO-17b"),
        (12345, "#,##0", "12345"),
        (12345, r"#\ ##0", "12345"),
        (7, "0.00_);(0.00)", "7"),
        (7, "@", "7"),
    ],
)
def test_a_name_is_what_its_cell_shows(value, code, name):
    assert list(routings(book(LONG, [(value, code), 1, "Saw", 1]))) == [name]


@pytest.mark.parametrize(
    ("code", "minutes"),
    [
        *(
            (code, 90)
            for code in ('General" min"', 'General"分钟"', '0.0" min"_)', '[Blue]0" min"', '0" min/pc"')
        ),
        *(
            (code, 90)
            for code in (r"0\ \m\i\n", "0 min", '#,##0" Min."', '0" (min)"', '"min "0', "0\\'", '# ?/?" min"')
        ),
        ('[$-407]0" Minuten";-0" Minuten";"-"', 90),
        ('[=1]0" minute";0" minutes"', 90),
        ('0" s"', 1.5),
        ("0.0 days", 90 * 1440),
        ('0" pcs/h"', 60 / 90),
        ('"ca. "0', 90 * 60),
        ('0" *"', 90 * 60),
        ("0.00E+00", 90 * 60),
    ],
)
def test_a_unit_in_the_format_counts_in_long_and_wide_tables(code, minutes):
    for reading in book(LONG, ["A", 1, "Saw", (90, code)]), book(WIDE, ["A", 1, (90, code)]):
        assert routings(reading)["A"][0]["Saw"] * 60 == pytest.approx(minutes)


def test_a_strange_unit_in_the_format_is_asked_about():
    rows = LONG, ["A", 1, "Saw", (90, '0" ZE"')]
    [question] = refusal(book, *rows).questions
    assert routings(book(*rows, answers={question.option: "min"})) == {"A": [{"Saw": 1.5}]}
    assert "not a known unit" in str(refusal(book, LONG, ["A", 1, "Saw", (90, '0" kg/m"')]))


@pytest.mark.parametrize(
    "code",
    ['"$"#,##0', r"_-* #,##0.00\ [$€-407]_-", '0" Ft"', '"R "0', '0" kg"', '"Prio "0', "[$CHF-807] 0.0"],
)
def test_a_label_leaves_an_amount_as_it_is_and_unrounded(code):
    header = [*LONG, "material_cost", "weight", "quantity"]
    [job] = book(header, ["A", 1, "Saw", 1, *[(1234.125, code)] * 2, (1234, code)]).shop.jobs
    assert (job.material_cost, job.weight, job.quantity) == (1234.125, 1234.125, 1234)


def test_labelled_operations_still_run_in_the_order_of_their_numbers():
    [job] = book(LONG, ["A", (100, '"Op "0'), "Saw", 1], ["A", (20, '"Op "0'), "Mill", 1]).shop.jobs
    assert [step.label for step in job.operations] == ["Op 20", "Op 100"]


def test_machines_may_be_labelled_numbers():
    reading = book(["job", "operation", (1, '"M"0'), (2, '"M"0')], ["A", 1, 3, 4])
    assert routings(reading) == {"A": [{"M1": 3, "M2": 4}]}


@pytest.mark.parametrize(
    "code", [32, 52, 53, 55, 56, "h:00", "[mm]:ss.00", 'h"时"mm"分"', "[$-F400]h:mm:ss AM/PM"]
)
def test_time_formats_of_any_country_give_times(code):
    reading = book(LONG, ["A", 1, "Saw", (0.0625, code)], ["A", 2, "Saw", (1.25, code)])
    assert routings(reading) == {"A": [{"Saw": 1.5}, {"Saw": 30}]}


@pytest.mark.parametrize("code", [31, 55, 56, 58, "yyyy-mm-dd 00:00"])
def test_the_same_built_in_formats_give_dates_in_japan(code):
    reading = book([*LONG, "due"], ["A", 1, "Saw", 1, (46392, code)], start="2027-01-04")
    assert reading.shop.jobs[0].due == 2 * DAY


@pytest.mark.parametrize(
    ("rows", "column"),
    [
        ([LONG, ["A", 1, "Saw", "=90/60"]], "time"),
        ([LONG, ["A", 1, "Saw", {"=3/2": 1.5}], ["A", 2, "Saw", ("=1/24", "h:mm")]], "time"),
        ([LONG, ['="A"&1', 1, "Saw", 1]], "job"),
        ([[*LONG, "quantity"], ["A", 1, "Saw", 1, "=2*50"]], "quantity"),
        ([["job", "operation", "Saw", "Hobber"], ["A", 1, 1, "=2*2"]], "Hobber"),
    ],
)
def test_the_zero_that_a_program_stores_for_a_formula_is_refused(rows, column):
    [problem] = refusal(book, *rows).problems
    assert (problem.rows, problem.column) == ((len(rows),), column)
    assert "never calculated" in problem.message


def test_a_header_that_was_never_calculated_names_no_machine():
    assert "never calculated" in str(refusal(book, ["job", "operation", "Saw", '="Mill"'], ["A", 1, 1, 2]))


def test_uncalculated_totals_do_no_harm():
    reading = book([*WIDE, "Total"], ["A", 1, 1, 2, "=C2+D2"], ["Total", None, "=SUM(C2)", "=SUM(D2)"])
    assert routings(reading) == {"A": [{"Saw": 1, "Mill": 2}]}


def test_a_zero_that_excel_calculated_is_a_zero():
    parts = unzipped(as_xlsx({"operations": [LONG, ["A", 1, "Saw", "=1-1"]]}))
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    assert routings(one_file("shop.xlsx", zipped(parts))) == {"A": [{"Saw": 0}]}


@pytest.mark.parametrize(
    "time", ["90 min", "1,5", "1:30", "1h 30m", "90分钟", (0.0625, "h:mm"), (90, '0" min"')]
)
def test_a_merged_time_serves_every_machine_under_it(time):
    reading = book(WIDE, ["A", 1, time], ["B", 1, 1, 2], merged=[(1, 2, 1, 3)])
    assert routings(reading)["A"] == [{"Saw": 1.5, "Mill": 1.5}]


def test_merged_headings_and_spacer_columns_stay_as_they_are():
    rows = ["8 h"], ["job", "operation", "2nd saw", None, "Mill"], ["A", 1, "90 min", None, 2]
    reading = book(*rows, merged=[(0, 0, 0, 4), (1, 2, 1, 3), (2, 2, 2, 3)])
    assert routings(reading) == {"A": [{"2nd saw": 1.5, "Mill": 2}]}


@pytest.mark.parametrize(
    "rename",
    [
        str.upper,
        str.lower,
        str.title,
        lambda name: name.replace("/", "\\"),
        lambda name: re.sub("/s", "/S", name),
    ],
)
def test_part_names_may_be_in_any_case(rename):
    parts = unzipped(as_xlsx({"operations": [LONG, ["A", 1, "Saw", (0.0625, "h:mm")]]}))
    reading = one_file("shop.xlsx", zipped({rename(name): data for name, data in parts.items()}))
    assert reading.shop.jobs[0].operations[0].options[0].time == 1.5 * HOUR
