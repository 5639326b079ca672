"""The chart of a shop with dates: its opening view, folds, routes and explanations."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

from dashboard.samples import load_sample
from solver.model.shop import DAY, HOUR, Job, Machine, Operation, Option, Shift, Shop
from solver.replanning.replan import replan_from
from tests.browser.chart_steps import GANTT, bars, chart, drag
from tests.dashboard.scenarios import solve_now

pytestmark = pytest.mark.browser


def days_named(page):
    return chart(page, GANTT).locator('.time-labels text[font-weight="bold"]')


def test_a_replanned_shop_opens_on_now_with_most_bars_named_and_steps_by_working_days(shopfront):
    scenario = solve_now(shopfront.load(load_sample("machine_shop")).stored())
    scenario.save_shop(replan_from(scenario.plan, 2 * DAY + 5 * HOUR), "Wednesday")
    solve_now(scenario)
    page = shopfront.open("schedule").page
    left, right = chart(page, GANTT).evaluate("plot => plot.layout.xaxis.range")
    in_view = sum(bar["start"] < right and bar["end"] > left for bar in bars(page).values())
    expect(days_named(page).first).to_have_text("Wed 28 Apr")
    assert page.locator(".bar-labels text").count() > 0.75 * in_view > 40

    page.get_by_role("button", name="Day", exact=True).click()
    for day in ("Thu 29 Apr", "Fri 30 Apr", "Tue 4 May"):  # Monday is a holiday
        page.get_by_role("button", name="Later").click()
        expect(days_named(page).first).to_have_text(day)
    page.get_by_role("button", name="All", exact=True).click()
    expect(days_named(page).first).to_contain_text("26")


def test_a_bar_dragged_across_the_weekend_lands_on_the_clock_time_under_it(shopfront, new_page):
    def order(name, machine, release):
        return Job(name, (Operation("1", (Option(machine, 2 * HOUR),)),), release=release)

    monday_at_ten = 3 * DAY + 2 * HOUR
    shop = Shop(
        (order("Friday's", "Saw", 0), order("Monday's", "Mill", monday_at_ten)),
        (Machine("Saw"), Machine("Mill")),
        start=datetime(2099, 1, 2, 8),
        shifts=(Shift((0, 1, 2, 3, 4), 8 * HOUR, 16 * HOUR),),
    )
    solve_now(shopfront.load(shop).stored())
    shopfront.page = new_page(timezone_id="Pacific/Auckland")
    page = shopfront.open("schedule").page
    friday, monday = bars(page).values()
    assert monday["start"] - friday["start"] == pytest.approx(10 + 1 / 3, abs=0.001)
    expect(days_named(page)).to_have_text(["Fri 2 Jan", "Mon 5 Jan"])

    drag(page, (friday["x"], friday["y"]), (monday["x"], friday["y"]))
    expect(shopfront.button("Undo move")).to_be_visible()
    assert shopfront.idle().stored().plan.start[0] == monday_at_ten


def test_an_assembly_shows_its_links_and_its_explanation_opens_in_view(shopfront):
    shop = solve_now(shopfront.load(load_sample("pump_shop")).stored()).plan.shop
    page = shopfront.open("schedule").page
    page.get_by_role("button", name="All", exact=True).click()
    links = page.locator('.routes path[stroke-dasharray="5 3"][d*="C"]')
    assembly = bars(page)[shop.first_operation[shop.job_index["WO-704"] + 1] - 1]
    page.mouse.move(assembly["x"], assembly["y"])
    expect(links).to_have_count(3)
    page.mouse.move(5, 5, steps=3)
    expect(links).to_have_count(0)

    table = page.locator(".st-key-jobs_table canvas").first
    table.scroll_into_view_if_needed()
    shopfront.idle()
    box = table.bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 50, steps=5)
    page.mouse.click(box["x"] + 20, box["y"] + 50, delay=100)
    expect(page.get_by_text("in the shop:")).to_be_in_viewport()
    expect(page.locator(".routes path").first).to_be_attached()

    page.get_by_text("By person").click()
    expect(page.locator(".ytick", has_text="Setters (1)")).to_be_visible()
