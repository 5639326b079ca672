import pytest
from playwright.sync_api import expect

from solver.model.shop import HOUR
from tests.browser.chart_steps import bars
from tests.shops import job, shop_of

pytestmark = pytest.mark.browser


def test_a_rush_order_is_quoted_accepted_and_found_on_the_schedule(shopfront):
    shopfront.load(shop_of(job("Gear", {"lathe": 4}, {"mill": 2}, due=6 * HOUR)))
    page = shopfront.open().solve().go("What if").page
    page.get_by_role("tab", name="Rush order").click()
    page.get_by_role("combobox", name="Same routing as").click()
    page.get_by_role("option", name="Gear").click()
    shopfront.idle()
    page.get_by_label("Quantity", exact=True).fill("2")
    page.get_by_label("Quantity", exact=True).press("Enter")

    untouched, rearranged = page.locator(".st-key-offer_untouched"), page.locator(".st-key-offer_rearranged")
    expect(untouched.get_by_test_id("stMetricValue")).to_have_text("16 h")
    expect(untouched).to_contain_text("No order becomes late")
    expect(rearranged.get_by_test_id("stMetricValue")).to_have_text("12 h")
    expect(rearranged).to_contain_text("Now late: Gear")

    rearranged.get_by_role("button", name="Accept").click()
    expect(page.get_by_text("Accept Rush 1 (quantity 2), due 12 h")).to_be_visible()
    assert shopfront.stored().shop.jobs[-1].due == 12 * HOUR
    shopfront.go("Schedule")
    places = {index: (bar["row"], bar["start"], bar["end"]) for index, bar in bars(page).items()}
    assert places == {0: ("lathe", 8, 12), 1: ("mill", 12, 14), 2: ("lathe", 0, 8), 3: ("mill", 8, 12)}
