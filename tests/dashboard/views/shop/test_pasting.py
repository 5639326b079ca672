import pandas as pd
import pytest

from dashboard.views.shop.grid import spread_pastes

BEFORE = [["A", "old\tnote"], ["B", ""]]


@pytest.mark.parametrize(
    ("typed", "spread", "left_over"),
    [
        ([*BEFORE, ["C\t1\nD\t2\n", ""]], [*BEFORE, ["C", "1"], ["D", "2"]], 0),
        ([*BEFORE, ["C\nD", ""]], [*BEFORE, ["C", ""], ["D", ""]], 0),
        ([*BEFORE, ["C\n", ""]], [*BEFORE, ["C", ""]], 0),
        ([*BEFORE, ["", "1\t2\t\n"]], [*BEFORE, ["", "1"]], 1),
        ([*BEFORE, ['C\t"two\nlines"\n', ""]], [*BEFORE, ["C", "two\nlines"]], 0),
        ([*BEFORE, ['"C" 2\t2" pipe\n', ""]], [*BEFORE, ['"C" 2', '2" pipe']], 0),
        ([["A", "1\n2\n"], ["B", ""]], [["A", "1"], ["B", "2"]], 0),
        ([["A", "two\nlines"], ["B", ""]], [["A", "two\nlines"], ["B", ""]], 0),
    ],
)
def test_cells_pasted_into_one_cell_are_spread_out(typed, spread, left_over):
    table, count = spread_pastes(
        *(pd.DataFrame(rows, columns=["job", "note"], dtype=str) for rows in (typed, BEFORE))
    )
    assert (table.to_numpy().tolist(), count) == (spread, left_over)
