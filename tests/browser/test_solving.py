"""A search, seen from real browsers."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Tab

pytestmark = pytest.mark.browser


def test_a_search_survives_a_page_switch_a_reload_and_another_browser(shopfront, new_page):
    tab = shopfront.open("solve")
    tab.start_solve(seconds=600)
    tab.watch_generations()
    tab.go("Scenarios")
    tab.page.reload()
    tab.ready().go("Solve")

    other = Tab(new_page(), tab.server).open("solve")
    expect(other.page.get_by_text("Another browser started this search")).to_be_visible()
    other.button("Solve in my own copy").click()
    expect(other.button("Stop")).to_be_visible()
    other.watch_generations()
    other.button("Stop").click()
    other.wait_for_plans()
    assert other.stored().name == "Base plan (my copy)"

    tab.watch_generations()
    assert tab.stored().result is None
    tab.button("Stop").click()
    tab.wait_for_plans()
    plans = len(tab.stored().result.plans)
    expect(tab.page.locator(".st-key-run_summary")).to_contain_text(
        f"{plans} plans to choose from. Stopped after"
    )
