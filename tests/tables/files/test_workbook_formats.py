""".xlsx, .xlsb, .xls and .ods give the same shop, and none takes a broken cell for a blank."""

import io
import random
import struct

import pytest
import xlwt

from solver.model.problems import ShopError
from solver.model.shop import DAY, HOUR
from solver.tables.files.sources import Upload, uses_code_page
from tests.tables.examples import one_file, refusal, routings, run_minutes, said, unzipped, zipped
from tests.tables.files.workbook_examples import SAVED, example

SUFFIXES = ["xlsx", "xlsb", "xls", "ods"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_gives_the_same_shop(suffix):
    reading = one_file(f"shop.{suffix}", example("shop", suffix))
    assert routings(reading) == {
        "WO-0001": [{"Fräse": 1.5, "车床": 1.5}, {"Fräse": 0.75, "车床": 0.75}],
        "RW-0001": [{"Fräse": 1.25}],
        "12-345": [{"Fräse": 30, "车床": 2}],
    }
    first, second, _ = reading.shop.jobs
    assert (first.due, second.due) == (2 * DAY, DAY + 12 * HOUR)
    assert (first.material_cost, first.quantity, first.operations[0].label) == (1234.5, 2, "0010")
    assert reading.shop.start.isoformat() == "2027-01-04T00:00:00"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_contents_tell_the_format_also_inside_a_zip(suffix):
    data = example("shop", suffix)
    shops = [one_file("export.xls", data), one_file("all.zip", zipped({f"shop.{suffix}": data}))]
    assert [len(each.shop.jobs) for each in shops] == [3, 3]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_error_is_never_a_blank(suffix):
    problems = refusal(one_file, f"broken.{suffix}", example("broken", suffix)).problems
    assert [(each.rows, each.column, each.text) for each in problems] == [
        ((2,), "Mill", "#N/A"),
        ((3,), "Saw", "#DIV/0!"),
    ]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_damaged_workbook_gives_a_shop_or_our_own_error(suffix):
    rng, data = random.Random(0), example("shop", suffix)

    def spoilt(data):
        at = rng.randrange(len(data) + 1)
        return data[:at] + (rng.randbytes(2) + data[at + 2 :] if rng.random() < 0.8 else b"")

    refused = 0
    for _ in range(60):
        if suffix == "xls":
            damaged = spoilt(data)
        else:
            parts = unzipped(data)
            damaged = zipped(parts | {(name := rng.choice(list(parts))): spoilt(parts[name])})
        try:
            assert one_file(f"shop.{suffix}", damaged).shop.jobs
        except ShopError:
            refused += 1
    assert refused


def xls(time, *, is_1904=False, code="General"):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = is_1904
    sheet = book.add_sheet("operations")
    for column, (header, value) in enumerate({"job": "A", "operation": 1, "Saw": 2}.items()):
        sheet.write(0, column, header)
        sheet.write(1, column, value)
    sheet.write(0, 3, "due" if is_1904 else "Mill")
    sheet.write(1, 3, time, xlwt.easyxf(num_format_str=code))
    book.save(buffer)
    return buffer.getvalue()


def test_an_xls_formula_that_was_never_calculated_is_refused():
    assert "never calculated" in str(refusal(one_file, "shop.xls", xls(xlwt.Formula("3/2"))))


def test_an_xls_from_a_mac_counts_days_from_1904():
    reading = one_file("shop.xls", xls(46392 - 1462, is_1904=True, code="d/m/yy"), start="2027-01-04")
    assert reading.shop.jobs[0].due == 2 * DAY


@pytest.mark.parametrize("encoding", [None, "cp1251"])
def test_an_xls_with_no_code_page_is_read_as_a_text_file_would_be(encoding):
    data = (SAVED / "no_code_page.xls").read_bytes()
    reading = one_file("shop.xls", data, encoding=encoding)
    assert list(routings(reading)) == ["Вал", "Ось"] and "Windows-1251" in said(reading)
    assert uses_code_page([Upload("shop.xls", data)]) and not uses_code_page([Upload("a.xls", xls(1))])
    assert "Âàë" in routings(one_file("shop.xls", data, encoding="cp1252"))
    assert "is not ascii" in str(refusal(one_file, "shop.xls", data, encoding="ascii"))


def test_an_xls_that_lists_a_sector_twice_is_read_but_not_one_that_was_cut():
    data = bytearray(xls(3))
    (directory,) = struct.unpack_from("<i", data, 48)
    struct.pack_into("<ii", data, 512 * (directory + 1) + 116, 0, 4096)  # the root claims the book's sectors
    reading = one_file("shop.xls", bytes(data))
    assert routings(reading) == {"A": [{"Saw": 2, "Mill": 3}]} and "overlooked" in said(reading)
    assert "truncated" in str(refusal(one_file, "shop.xls", bytes(data[:3000])))


def test_an_ods_format_with_a_condition_keeps_its_unit():
    assert run_minutes(one_file("shop.ods", (SAVED / "conditional_format.ods").read_bytes())) == [90, 30]


def test_a_date_past_9999_in_an_unused_sheet_does_no_harm():
    assert len(one_file("shop.ods", (SAVED / "far_date.ods").read_bytes(), start="2027-01-04").shop.jobs) == 2


def ods(*rows):
    names = "".join(
        f' xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    header = "".join(map(text_cell, ("job", "operation", "Saw", "Mill")))
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in (header, *rows))
    body += '<table:table-row table:number-rows-repeated="1048000">'
    body += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    table = f'<table:table table:name="a">{body}</table:table>'
    content = f"<office:document-content{names}>{table}</office:document-content>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def text_cell(text):
    return f"<table:table-cell><text:p>{text}</text:p></table:table-cell>"


def number_cell(more="", value=2):
    return f'<table:table-cell office:value-type="float" office:value="{value}" {more}/>'


def test_an_ods_spells_out_repeats_and_spaces_but_not_comments():
    job = "<table:table-cell><office:annotation><text:p>rush</text:p></office:annotation>"
    job += "<text:p>A<text:s/><text:span>1</text:span></text:p></table:table-cell>"
    reading = one_file("a.ods", ods(job + number_cell('table:number-columns-repeated="3"')))
    assert routings(reading) == {"A 1": [{"Saw": 2, "Mill": 2}]}


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ('<table:table-cell table:formula="of:=3/2"/>', "never calculated"),
        (number_cell('table:formula="of:=3/2"', 0), "never calculated"),
        ('<table:table-cell table:formula="of:=A"><text:p>Err:502</text:p></table:table-cell>', "error"),
        (number_cell('table:number-columns-repeated="999999999"'), "too large"),
        *(
            (f'<table:table-cell office:value-type="date" office:date-value="{day}"/>', "row 2, column Mill")
            for day in ("14798-08-12", "-0044-03-15", "0000-01-01")
        ),
    ],
)
def test_a_bad_ods_cell_is_refused(cell, cause):
    assert cause in str(refusal(one_file, "a.ods", ods(text_cell("A") + number_cell() * 2 + cell)))
