import io
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from solver.model.shop import DAY, HOUR, Shift
from tests.tables.examples import LONG, ROUTINGS, WIDE, one_file, refusal, routings, rows_of, said, workbook

HEADER = ["job", "operation", "machine", "time"]


def book(edit=None, answers=None, **sheets):
    return one_file("shop.xlsx", workbook(edit, **sheets), answers=answers)


def test_sheets_come_in_any_order_among_unrelated_ones():
    reading = book(
        Notes=[["Call the customer"]],
        Machines="machine,rate\nM1,5\nM2,6",
        Orders="Order no,Qty\nS-1,40",
        Maintenance="machine,date,description\nM1,May,Oil",
        Routing=LONG,
        Empty=[],
    )
    assert routings(reading) == ROUTINGS
    assert [machine.rate for machine in reading.shop.machines] == [5, 6]
    assert "Not used: shop.xlsx, sheet Notes" in said(reading)


def test_sheets_without_telling_names_are_known_by_their_headers():
    reading = book(Sheet1="job,due\nA,9", Sheet2=WIDE)
    assert (routings(reading), reading.shop.jobs[0].due) == (ROUTINGS, 9 * HOUR)


def test_two_sheets_that_could_be_the_operations_raise_a_question():
    sheets = {"May": LONG.replace("B", "C"), "June": LONG}
    [question] = refusal(book, **sheets).questions
    assert routings(book(answers={question.option: question.choices[1]}, **sheets)) == ROUTINGS


def test_a_hidden_sheet_does_not_compete():
    assert (
        routings(book(lambda b: setattr(b["Old"], "sheet_state", "hidden"), New=LONG, Old=WIDE + "C,1,1,1"))
        == ROUTINGS
    )


def test_merged_cells_repeat_their_value():
    def merge(made):
        for span in ("A1:D1", "A2:A3", "B2:B3", "C2:D2", "A4:A5", "C6:D6"):
            made["Plan"].merge_cells(span)

    rows = [
        ["Week 3"],
        ["Job", "Operation", "Machines"],
        [None, None, "M1", "M2"],
        ["A", 1, 1.5, 2],
        [None, 2, None, 3],
        ["B", 1, 4],
    ]
    assert routings(book(merge, Plan=rows)) == {**ROUTINGS, "B": [{"M1": 4, "M2": 4}]}


def test_time_cells_are_durations():
    rows = [HEADER, ["A", 1, "M1", time(1, 30)], ["A", 2, "M1", timedelta(hours=30, seconds=36)]]
    assert routings(book(operations=rows, settings="time_unit,min")) == {"A": [{"M1": 1.5}, {"M1": 30.01}]}


@pytest.mark.parametrize("edit", [None, lambda made: setattr(made, "epoch", CALENDAR_MAC_1904)])
def test_date_cells(edit):
    shop = book(
        edit,
        operations=LONG,
        settings=[["start", date(2027, 1, 4)]],
        jobs=[["job", "due"], ["A", date(2027, 1, 5)], ["B", datetime(2027, 1, 5, 8, 20)]],
        shifts=[["days", "start", "end"], ["Mon", time(8), time(0)]],
    ).shop
    assert [job.due for job in shop.jobs] == [2 * DAY, DAY + 8 * HOUR + 1200]
    assert shop.shifts == (Shift((0,), 8 * HOUR, 0),)


def test_a_number_is_read_as_its_format_shows_it():
    def formats(made):
        for cell, code in {"A2": "000", "B2": "0000", "D2": '0 "min"', "D3": "#,##0.0"}.items():
            made["operations"][cell].number_format = code

    reading = book(formats, operations=[HEADER, [7, 10, 101, 90], ["B", 1, 101, 1.125], ["B", 2, 101, "2,5"]])
    assert routings(reading) == {"007": [{"101": 1.5}], "B": [{"101": 1.125}, {"101": 2.5}]}
    assert reading.shop.jobs[0].operations[0].label == "0010"


def test_formulas_give_their_stored_values():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as made:
        sheet = made.add_worksheet()
        for number, row in enumerate(rows_of(WIDE)):
            sheet.write_row(number, 0, row)
        sheet.write_formula("C2", "=3/2", None, 1.5)
        sheet.write_formula("A3", "=A2", None, "A")
    assert routings(one_file("shop.xlsx", buffer.getvalue())) == ROUTINGS


@pytest.mark.parametrize(
    ("value", "cause"),
    [("=3/2", "never calculated"), ("#N/A", "spreadsheet error"), (date(2027, 5, 1), "not a length of time")],
)
def test_a_broken_cell_is_not_taken_for_a_blank(value, cause):
    [problem] = refusal(book, lambda made: made["Times"].cell(2, 3, value), Times=WIDE).problems
    assert (problem.source, problem.rows, problem.column) == ("shop.xlsx, sheet Times", (2,), "M1")
    assert cause in problem.message


def test_a_stray_cell_in_the_far_corner_does_no_harm():
    reading = book(lambda made: made["operations"].cell(1_048_576, 16_384, "x"), operations=LONG)
    assert (routings(reading), reading.warnings[0].rows) == (ROUTINGS, (1_048_576,))


@pytest.mark.parametrize(("other", "due"), [(datetime(2027, 1, 9), 2 * DAY), (datetime(2027, 1, 9, 12), DAY)])
def test_due_dates_that_are_all_at_midnight_are_bare_dates(other, due):
    jobs = [["job", "due"], ["A", datetime(2027, 1, 5)], ["B", other]]
    assert book(operations=LONG, settings=[["start", date(2027, 1, 4)]], jobs=jobs).shop.jobs[0].due == due
