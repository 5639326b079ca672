"""What Excel cannot hold is never lost in silence, and never costs the other files."""

from pathlib import Path

import openpyxl
import pytest

from solver import read_shop, write_shop
from solver.tables.writing import safe_output

SOLVE = ("solve", "shop", "--out", "plans", "--algorithm", "nsga2", "--generations", 1, "--workbook")


def write_operations(*rows):
    Path("shop").mkdir()
    Path("shop/operations.csv").write_text("\n".join(["job,operation,machine,time,name", *rows]), "utf-8")


def test_rows_past_the_limit_go_on_in_further_sheets(shopfront, monkeypatch):
    monkeypatch.setattr(safe_output, "EXCEL_ROWS", 10)
    write_operations(*(f"J{at},1,M,1," for at in range(12)))
    outcome = shopfront(*SOLVE)
    assert outcome.status == 0 and "Too large for Excel" in outcome.err
    assert len(Path("plans/schedule.csv").read_text().splitlines()) == 13
    book = openpyxl.load_workbook("plans/results.xlsx")
    assert "Schedule: its 12 rows do not fit" in book.worksheets[0]["A2"].value
    jobs = [row[0].value for name in ("operations", "operations (2)") for row in list(book[name])[1:]]
    assert jobs == [f"J{at}" for at in range(12)]
    with pytest.raises(ValueError, match=r"\.zip or a folder.*12 rows"):
        write_shop(read_shop("shop"), "shop.xlsx")


@pytest.mark.parametrize(
    ("letter", "count", "is_cut"), [("x", 32_767, False), ("x", 32_768, True), ("\U00020bb7", 20_000, True)]
)
def test_text_that_is_cut_says_so(shopfront, letter, count, is_cut):
    write_operations(f"A,1,M,1,{letter * count}")
    assert ("Too large for Excel" in shopfront(*SOLVE).err) == is_cut
    book = openpyxl.load_workbook("plans/results.xlsx")
    cell = max((str(cell.value) for cell in book["operations"][2]), key=len)
    assert len(cell.encode("utf-16-le")) <= 2 * 32_767
    assert cell.endswith("too long for Excel]") if is_cut else cell == letter * count
    assert any("row 2, column name" in str(cell.value) for cell in book.worksheets[0]["A"]) == is_cut
