from datetime import time

import pytest

from solver.tables.headers.mapping import ColumnMapping
from solver.tables.reading import read_tables
from solver.tables.writing.shop_tables import shop_to_tables
from tests.tables.examples import csv_files, one_file, refusal, run_minutes, workbook


@pytest.mark.parametrize(
    "header",
    [
        *[
            "Run (pcs/hr)",
            "Time (pcs/h)",
            "Pieces per hour",
            "Parts/Hr",
            "pcs_per_hour",
            "PartsPerHour",
            "UPH",
        ],
        *["Run rate (units/h)", "Rate [pcs / hour]", "Output per hour", "Hourly output", "Qty/hr", "pcs hr"],
        *[
            "Std pcs/hr",
            "Stk/h",
            "Stück pro Stunde",
            "Leistung (Stk./Std.)",
            "Pièces par heure",
            "Piezas/hora",
        ],
        *[
            "Peças por hora",
            "Pezzi all'ora",
            "Adet/saat",
            "产能（件/小时）",
            "每小时产量",
            "Run rate/hr",
            "Zeit (Stück/Stunde)",
            "Run (pcs hourly)",
        ],
    ],
)
def test_a_rate_in_any_spelling_gives_the_time(header):
    reading = csv_files(f"job,operation,machine,{header},qty\nA,1,M1,40,80\n")
    assert (run_minutes(reading), reading.warnings) == ([120], ())


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        ("Speed (pcs/min)", "4", 50),
        ("Run (h/100)", "1.5", 180),
        ("Time (min per 100 pcs)", "30", 60),
        ("Run (hrs/1,000)", "5", 60),
        ("Run (sec/part)", "30", 100),
        ("Time/min", "2", 400),
        ("Time (min/m)", "2", 400),
        ("Time per piece/min", "2", 400),
        ("Run (pcs/h)", "2 min", 400),
        ("time", "50 pcs/h", 240),
        ("time", "50/hr", 240),
        ("time", "1 h/100", 120),
    ],
)
def test_a_time_for_several_pieces_or_a_rate_in_the_cell(header, cell, minutes):
    assert run_minutes(csv_files(f'job,operation,machine,"{header}",qty\nA,1,M1,{cell},200\n')) == [minutes]


@pytest.mark.parametrize(
    "header",
    [
        "job,operation,qty,M1 (pcs/h),M2 (pcs/h)",
        "job,operation,qty,Lathe pcs/h,Mill pcs/h",
        "job,operation,qty,M1,M2\n,,,pcs/h,pcs/h",
        "job,operation,qty,Output (pcs/h),\n,,,M1,M2",
    ],
)
def test_a_wide_table_may_hold_rates(header):
    assert run_minutes(csv_files(f"{header}\nA,1,80,40,\nA,2,,,20\n")) == [120, 240]


@pytest.mark.parametrize(
    ("header", "methods"),
    [
        ("Run_Method", ["Parts/Hr", "Min/Part", "FixedHrs"]),
        ("UOM", ["pcs/h", "min/pc", "h/lot"]),
        ("StdFormat", ["PH", "MP", "HR"]),
        ("Vorgabe", ["Stk/Std", "min je Stück", "Std/Los"]),
    ],
)
@pytest.mark.parametrize("is_mapped", [False, True])
def test_a_method_column_says_what_each_run_time_means(header, methods, is_mapped):
    rows = [
        f"A,{at},M1,{run},{method},40,0.5" for at, run, method in zip("123", (20, 3, 1), methods, strict=True)
    ]
    columns = {"job": "job", "machine": "machine", "time": "run", "quantity": "qty", "setup": "setup"}
    text = "\n".join([f"job,operation,machine,run,{header},qty,setup", *rows, ""])
    reading = csv_files(text, mapping=ColumnMapping(columns) if is_mapped else None)
    assert run_minutes(reading) == [120, 120, 60]
    assert {step.options[0].setup for _, step in reading.shop.operations} == {1800}


def test_a_basis_column_tells_lot_times_from_piece_times():
    text = "job,operation,machine,time (min),basis,qty\nA,1,M1,2,per piece,10\nA,2,M2,45,lot,\n"
    assert run_minutes(csv_files(text)) == [20, 45]


def test_a_method_that_is_not_known_is_refused():
    text = "job,operation,machine,run,method\nA,1,M1,2,Min/Part\nA,2,M1,2,Ft/Min\n"
    [problem] = refusal(csv_files, text).problems
    assert (problem.rows, problem.column) == ((3,), "method")


def test_a_method_does_not_apply_to_a_column_of_total_hours():
    text = "job,operation,machine,Run hours,Run_Method\nA,1,M1,2,Parts/Hr\n"
    assert run_minutes(csv_files(text)) == [120]


@pytest.mark.parametrize(("row", "cause"), [("0,", "rate of 0"), ("5,40 pcs/h", "Only a run time")])
def test_an_impossible_rate_is_refused(row, cause):
    assert cause in str(refusal(csv_files, f"job,operation,machine,pcs/h,setup\nA,1,M1,{row}\n"))


def test_a_rate_without_a_quantity_gets_a_warning():
    assert "none is given" in str(csv_files("job,operation,machine,pcs/h\nA,1,M1,40\n").warnings[0])


def test_a_shop_read_from_rates_is_written_back_the_same():
    shop = csv_files("job,operation,machine,pcs/h,qty\nA,1,M1,7,70\n").shop
    assert read_tables(shop_to_tables(shop)).shop == shop


@pytest.mark.parametrize(
    ("columns", "cells", "minutes"),
    [
        ("Cycle time (min)", "1:30", 60),
        ("time_sec", "01:30", 60),
        ("Minutes", "0:45", 30),
        ("time,unit", "1:30,min", 60),
        ("Time (h)", "1:30", 3600),
        ("Time (h:mm)", "1:30", 3600),
        ("Time (min)", "0:01:30", 60),
    ],
)
def test_a_short_clock_follows_the_unit_of_its_column(columns, cells, minutes):
    assert run_minutes(csv_files(f"job,operation,machine,qty,{columns}\nA,1,M1,40,{cells}\n")) == [minutes]


def test_a_clock_that_excel_may_have_stretched_gets_a_warning():
    data = workbook(operations=[["job", "operation", "machine", "time (min)"], ["A", 1, "M1", time(1, 30)]])
    assert "Excel turns" in str(one_file("shop.xlsx", data).warnings[0])


def test_a_unit_column_may_mix_rates_and_times():
    text = "job,operation,machine,run,UOM,qty\nA,1,M1,40,PCS/HR,80\nA,2,M1,3,MIN,80\n"
    assert run_minutes(csv_files(text)) == [120, 240]


@pytest.mark.parametrize(("columns", "cells"), [("Note", "1 h/2"), ("Speed,Speed unit", "40,pcs/h")])
def test_another_columns_unit_is_not_the_run_times(columns, cells):
    assert run_minutes(csv_files(f"job,operation,machine,time,{columns}\nA,1,M1,2,{cells}\n")) == [120]


@pytest.mark.parametrize(
    ("text", "mapping"),
    [
        (
            "job,machine,Run rate\nA,M1,40\n",
            ColumnMapping({"job": "job", "machine": "machine", "time": "Run rate"}),
        ),
        ("Output in pieces per hour\njob,operation,Lathe,Mill\nA,1,40,20\n", None),
        ("job,operation,Press (shots/hr)\nA,1,40\n", None),
    ],
)
def test_what_may_be_a_rate_gets_a_warning(text, mapping):
    assert "rate" in csv_files(text, mapping=mapping).warnings[0].message


@pytest.mark.parametrize("number", ["4.0E+01", "+40", "４０.０"])
@pytest.mark.parametrize("row", ["pcs/h,qty\nA,1,M1,{},80", "run,method,qty\nA,1,M1,{},Parts/Hr,80"])
def test_a_rate_is_one_however_its_number_is_typed(number, row):
    assert run_minutes(csv_files(f"job,operation,machine,{row.format(number)}\n")) == [120]
