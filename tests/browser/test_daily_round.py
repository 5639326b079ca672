"""A planner's Monday and Tuesday, from the ERP's exports to printed lists."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

from dashboard.workspace.settings import SolveSettings
from solver.model.shop import HOUR, Machine, Shift
from solver.reports.frames import dispatch_frame
from tests.shops import WEEKDAYS

pytestmark = pytest.mark.browser

WEEK = Path(__file__).parents[1] / "data" / "erp_week"
COUNT_CLICKS = "window.clicks = 0; addEventListener('click', event => { clicks += event.isTrusted }, true)"
CLICKS_IN_THE_FILE_DIALOG = 2


def plan_monday(tab):
    page = tab.open("shop").page
    page.locator("input[type=file]").set_input_files(WEEK / "monday.xlsx")
    start = page.get_by_role("combobox", name="When does the plan begin")
    expect(start).to_be_visible()
    tab.idle()
    start.click()
    start.fill("2026-12-21 06:00")
    page.get_by_role("option", name="2026-12-21 06:00").click()
    page.get_by_text("Yes: High = 3").click()
    tab.idle().button("Use this shop").click()
    scenario = tab.idle().stored()
    machines = (*(replace(machine, rate=50) for machine in scenario.shop.machines), Machine("Idle", 9))
    shifts = (Shift(WEEKDAYS, 6 * HOUR, 22 * HOUR),)
    scenario.save_shop(replace(scenario.shop, machines=machines, shifts=shifts), "Set the shop up")
    scenario.set_settings(SolveSettings(time_limit=2))
    tab.open("shop").solve(seconds=2).go("Schedule")
    tab.button("Issue to the floor").click()
    return tab.idle().stored()


def test_from_tuesdays_export_to_printed_lists_in_eight_clicks(shopfront):
    tab, page = shopfront, shopfront.page
    monday = plan_monday(tab)

    tab.open("shop")
    page.evaluate(COUNT_CLICKS)
    tab.button("Update from an export").click()
    with page.expect_file_chooser() as chooser:
        page.get_by_test_id("stPopoverBody").get_by_test_id("stFileUploaderDropzone").click()
    chooser.value.set_files(WEEK / "tuesday.xlsx")
    expect(page.get_by_text("3 new orders, 3 missing orders removed, 12 operations done")).to_be_visible()
    assert tab.idle().stored().shop == monday.shop
    tab.button("Apply and replan").click()
    expect(page.locator(".st-key-what_changed")).to_contain_text("Against issue 1")
    tab.idle().button("Issue to the floor").click()
    lists = tab.download(tab.idle().button("Print the lists")).decode()
    assert page.evaluate("clicks") + CLICKS_IN_THE_FILE_DIALOG <= 8

    tuesday = tab.stored()
    assert (tuesday.shop.machines, tuesday.shop.shifts) == (monday.shop.machines, monday.shop.shifts)
    assert tuesday.shop.describe_time(tuesday.shop.now) > "2026-12-21 06:00"
    assert {job.weight for job in tuesday.shop.jobs} == {1, 3}
    assert "Issue 2 of the plan" in lists
    assert "30 left of 60" in lists
    assert ("WO-24126" in lists, "WO-24106" in lists) == (True, False)

    export = pd.read_excel(WEEK / "tuesday.xlsx", dtype=str, engine="openpyxl")
    still_open = export.loc[export["Status"] != "Complete", ["Order No", "Op No"]]
    to_do = dispatch_frame(tuesday.plan)[["job", "operation"]]
    assert set(to_do.itertuples(index=False)) == set(still_open.itertuples(index=False))
