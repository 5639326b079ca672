import re

import pytest
from playwright.sync_api import expect

from solver import Placement, Schedule
from solver.model.shop import HOUR
from solver.search.carry_over import carry_over
from tests.shops import job, shop_of

pytestmark = pytest.mark.browser


def test_a_fragile_plan_is_solved_safe_and_a_quote_promises_its_safe_date(shopfront):
    shop = shop_of(
        job("Slack", {"mill": 10}, due=40 * HOUR), job("Tight", {"mill": 2}, due=12 * HOUR), variation=0.2
    )
    scenario = shopfront.load(shop).open().solve().stored()
    fragile = Schedule(tuple(Placement(made.name, "1", "mill", 0, 0, 0) for made in shop.jobs))
    scenario.adjust(carry_over(fragile, scenario.shop), "Swap")
    page = shopfront.open("schedule").page
    page.get_by_role("tab", name="Risk").click()
    expect(page.get_by_text("1 order at risk")).to_be_visible()

    shopfront.solve().go("Schedule")
    page.get_by_role("tab", name="Risk").click()
    expect(page.get_by_text("Every order is on time at least nine times in ten")).to_be_visible()

    shopfront.go("What if")
    page.get_by_role("tab", name="Rush order").click()
    page.get_by_role("combobox", name="Same routing as").click()
    page.get_by_role("option", name="Tight").click()
    untouched = page.locator(".st-key-offer_untouched")
    expect(untouched.get_by_test_id("stMetricValue")).to_have_text("14 h")
    expect(untouched).to_contain_text(re.compile(r"Nine times in ten by 1[67]"))
    page.get_by_text("Promise the nine-in-ten date").click()
    shopfront.idle()
    untouched.get_by_role("button", name="Accept").click()
    expect(page.get_by_text("Accept Rush 1")).to_be_visible()
    assert 16 * HOUR < shopfront.stored().shop.jobs[-1].due < 18 * HOUR
