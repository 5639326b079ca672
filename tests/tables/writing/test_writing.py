import csv
import io
from dataclasses import replace
from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.model.shop import Job, Machine, Operation, Option, Shop
from solver.tables.reading import read, read_shop, read_tables
from solver.tables.sheet import clean
from solver.tables.values.names import loose
from solver.tables.writing.safe_output import csv_bytes, workbook_bytes
from solver.tables.writing.shop_files import shop_workbook, template_workbook, write_shop
from solver.tables.writing.shop_tables import shop_to_tables
from tests.shops import mould_shop, random_shop
from tests.tables.examples import csv_files, one_file, routings

AWKWARD = [
    "=1+1", "'=1+1", "+A", "-5", "@x", "<b>x</b>", "![a](b)", "<r>x</r>", "_x0041_", '="007"', "007",
    "1E5", "NA", "#N/A", "车床1", "a,b", "a; b", 'say "hi"', "two\nlines", "M1/M2", "time", "job",
    "Total", "rate", "all", "Notes", "M1 (min)", "# 1", "2027-01-04",
]  # fmt: skip
names = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=6).map(clean).filter(
    lambda text: any(map(str.isalnum, text))
)
seconds = st.integers(0, 10**6)


@st.composite
def shops(draw):
    machines = draw(st.lists(names, min_size=1, max_size=3, unique_by=loose))
    piece_times = st.floats(0, 10**5).map(lambda time: float(f"{time:.12g}"))
    amounts = st.floats(0, 1e9) | st.integers(0, 9999).map(lambda number: number / 1000)
    jobs = []
    for name in draw(st.lists(names, min_size=1, max_size=3, unique_by=loose)):
        steps = []
        for label in ["0010", "0020"][: draw(st.integers(1, 2))]:
            extras = draw(st.just((0, 0)) | st.tuples(seconds, seconds))
            able = draw(st.lists(st.sampled_from(machines), min_size=1, unique=True))
            steps.append(
                Operation(label, tuple(Option(m, draw(piece_times), *extras) for m in able), draw(names))
            )
        release, due = draw(st.integers(-(10**9), 10**9)), draw(st.none() | st.integers(0, 10**9))
        jobs.append(
            Job(
                name,
                tuple(steps),
                release,
                due,
                draw(amounts),
                draw(st.integers(1, 999)),
                draw(amounts),
                name,
            )
        )
    start = draw(st.sampled_from([None, datetime(2027, 1, 4), datetime(2027, 1, 4, 6, 0, 30)]))
    unit = draw(st.sampled_from(["h", "min", "s"]))
    return Shop(tuple(jobs), tuple(Machine(name, draw(amounts)) for name in machines), unit, start)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(shops())
def test_any_names_and_numbers_read_back_the_same(shop):
    tables = shop_to_tables(shop)
    assert read_tables(tables).shop == shop
    assert (
        csv_files(**{kind: csv_bytes(frame, for_excel=True) for kind, frame in tables.items()}).shop == shop
    )
    assert one_file("shop.xlsx", shop_workbook(shop)).shop == shop


@pytest.mark.parametrize("seed", range(24))
def test_a_shop_with_every_feature_reads_back_the_same(tmp_path, seed):
    shop = replace(random_shop(seed), time_unit=("h", "min")[seed % 2], currency="€")
    path = tmp_path / ("shop", "shop.xlsx", "shop.zip")[seed % 3]
    write_shop(shop, path)
    assert read_shop(path) == read_tables(shop_to_tables(shop, "long")).shop == shop


def test_writing_over_a_folder_leaves_nothing_of_the_earlier_shop(tmp_path):
    write_shop(random_shop(1), tmp_path)
    write_shop(mould_shop(), tmp_path)
    assert read(tmp_path).shop == mould_shop()


def test_the_wide_layout_gives_way_where_it_would_lose_a_setup():
    shop = csv_files("job,operation,machine,time,setup\nA,1,M1,20 min,1\nA,1,M2,1,\n").shop
    assert shop_to_tables(shop, "wide")["operations"][["time", "setup"]].to_numpy().tolist() == [
        ["20 min", "1"],
        ["1", "0"],
    ]


def test_the_template_is_a_shop_with_no_warnings():
    reading = one_file("template.xlsx", template_workbook())
    assert (routings(reading)["Order 2"], reading.warnings) == ([{"Saw": 0.5}, {"Mill": 2}], ())


def test_csv_escapes_formulas_and_nothing_else():
    frame = pd.DataFrame(
        {"=name": ["=1+1", "@x", "-A", "-2.5", "007", "车床"], "start": [-1.5, 0, 1, 2, 3, 4]}
    )
    rows = list(csv.reader(csv_bytes(frame, for_excel=False).decode().splitlines()))
    assert [row[0] for row in rows] == ["'=name", "'=1+1", "'@x", "'-A", "-2.5", "007", "车床"]
    assert rows[1][1] == "-1.5"
    assert csv_bytes(frame, for_excel=True).startswith(b"\xef\xbb\xbf")


def test_a_workbook_stores_names_as_text_and_mends_sheet_names():
    frame = pd.DataFrame({"name": ["=1+1", "http://a.example", "007"], "hours": [1.5, None, 2]})
    made = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"a/b": frame, "A:B": frame})))
    assert made.sheetnames == ["a_b", "A_B (2)"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in made["a_b"]["A"][1:]] == [
        (name, "s", None) for name in frame["name"]
    ]
    assert [cell.value for cell in made["a_b"]["B"][1:]] == [1.5, None, 2]


def test_a_shop_that_would_read_back_in_another_order_is_not_written():
    shop = csv_files().shop
    backwards = replace(shop.jobs[0], operations=shop.jobs[0].operations[::-1])
    with pytest.raises(ValueError, match="out of order"):
        shop_to_tables(replace(shop, jobs=(backwards,)))
