from datetime import timedelta

import pytest

from dashboard.samples import load_sample
from dashboard.scenario.clock import overdue_now
from solver.model.shop import DAY, HOUR, Shift
from tests.shops import MONDAY, WEEKDAYS, job, shop_of


@pytest.mark.parametrize(("hours", "is_stale"), [(-50, False), (9, False), (11, True)])
def test_now_is_stale_once_hours_of_work_have_passed(hours, is_stale):
    shop = shop_of(job("A", {"saw": 1}), start=MONDAY, shifts=(Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR),))
    assert overdue_now(shop, MONDAY + timedelta(hours=hours)) == (hours * HOUR if is_stale else None)


@pytest.mark.parametrize("name", ["mould_shop", "machine_shop"])
def test_a_sample_is_never_stale(name):
    assert overdue_now(load_sample(name), MONDAY + timedelta(seconds=900 * DAY)) is None
