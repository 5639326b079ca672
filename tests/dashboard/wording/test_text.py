from dataclasses import replace
from datetime import datetime

import pytest

from dashboard.wording.text import (
    chart_text,
    format_duration,
    format_headline,
    format_number,
    format_wait,
    plain,
    safe_file_name,
)
from solver.model.shop import HOUR
from tests.shops import job, shop_of


@pytest.mark.parametrize(
    ("value", "shown"),
    [(0, "0"), (-1e-12, "0"), (100, "100"), (6280.5, "6,280.5"), (56.404, "56.4"), (1 / 3600, "0.00028")],
)
def test_numbers_are_short_but_never_a_false_zero(value, shown):
    assert format_number(value) == shown


def test_long_times_in_a_shop_of_minutes_are_told_in_hours_or_days():
    in_hours = shop_of(job("A", {"Saw": 1}))
    shop = replace(in_hours, time_unit="min")
    lengths = (90 * 60, 3 * HOUR, 10_485 * 60)
    assert [format_duration(each, shop) for each in lengths] == ["90 min", "3 h", "174 h 45 min"]
    assert format_duration(10_485 * 60, in_hours) == "174.75 h"
    assert format_wait(10_485 * 60, replace(shop, start=datetime(2027, 3, 1))) == "7 days 7 h"
    assert [format_headline("makespan", each, shop) for each in (90, 10_485)] == ["90 min", "174.75 h"]
    assert format_headline("cost", 10_485.4, shop) == "10,485"


def test_markup_is_escaped():
    assert plain("![a](b) *c*\n# d") == r"\!\[a\]\(b\) \*c\* \# d"
    assert chart_text("<b>&%{x}") == "&lt;b&gt;&amp;&#37;{x}"


@pytest.mark.parametrize(
    ("name", "file"),
    [("../Week 12: rush", "Week-12-rush"), ("车间", "车间"), ("//", "shopfront"), ("NUL", "_NUL")],
)
def test_file_names_are_safe_everywhere(name, file):
    assert safe_file_name(name) == file
