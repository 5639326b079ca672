"""A planner's week with an ERP's five exports. Each day's lists must hold that day's open work, once."""

from dataclasses import replace
from datetime import datetime

import pandas as pd
import pytest

from dashboard.views.shop.updating import preview
from solver import read_shop
from solver.model.shop import DAY, HOUR, Shift
from solver.reports.frames import dispatch_frame
from tests.dashboard.commands.test_update_command import WEEK
from tests.dashboard.scenarios import after_restart, solve_now, wait_for_search
from tests.dashboard.ui.replanning.test_dialogs import confirm, open_form
from tests.dashboard.views.shop.test_shop_page import labelled, press, text_of
from tests.dashboard.views.shop.test_update_preview import button, update_from
from tests.dashboard.views.what_if.test_what_if_page import on_rush_tab
from tests.shops import WEEKDAYS

DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday")


def open_work(day):
    """The pieces left of each operation, straight from the file."""
    rows = pd.read_excel(WEEK / f"{day}.xlsx", dtype={"Op No": str}, engine="openpyxl").to_dict("records")
    return {
        (row["Order No"], row["Op No"]): row["Qty"] - row.get("Qty Done", 0)
        for row in rows
        if row.get("Status", "Open") in ("Open", "In progress")
    }


def listed_work(plan):
    """The same from the dispatch lists, on which nothing may be over already."""
    lists = dispatch_frame(plan)
    assert lists["end"].min() > datetime.fromisoformat(plan.shop.describe_time(plan.shop.now))
    assert (lists.groupby(["job", "operation"])["machine"].nunique() == 1).all()
    rows = reversed(lists.to_dict("records"))
    return {(row["job"], row["operation"]): row.get("remaining", row["quantity"]) for row in rows}


class Planner:
    def __init__(self, scenario, open_page, monkeypatch):
        self.scenario, self.open_page, self.monkeypatch = scenario, open_page, monkeypatch

    def pick(self, day, on=None):
        morning = datetime(2026, 12, 21 + DAYS.index(on or day), 6)
        self.monkeypatch.setattr(preview, "wall_time", lambda: morning)
        app = self.open_page("shop")
        update_from(app, (WEEK / f"{day}.xlsx").read_bytes(), f"{day}.xlsx")
        return app

    def apply_and_issue(self, app, day):
        press(app, "Apply and replan")
        wait_for_search(self.scenario).issue()
        assert self.scenario.shop.now == DAYS.index(day) * DAY
        assert listed_work(after_restart(self.scenario).floor_plan) == open_work(day)

    def quote(self):
        app = on_rush_tab(self.open_page("what_if"))
        labelled(app.main.selectbox, "Part").select("FL-3300")
        labelled(on_rush_tab(app).number_input, "Quantity").set_value(30)
        labelled(app.text_input, "Customer").set_value("Customer Z")
        on_rush_tab(app).button(key="accept_untouched").click()
        on_rush_tab(app)
        shop = self.scenario.shop
        self.scenario.save_shop(
            replace(shop, jobs=(*shop.jobs[:-1], replace(shop.jobs[-1], weight=7))), "Edit"
        )
        solve_now(self.scenario).issue()

    def take_the_mill_down(self):
        app = open_form(self.scenario, "machine_down_form", 2 * 24 + 9)
        confirm(app.selectbox("down_machine").select("VMC-1").run(), self.scenario)
        self.scenario.issue()


@pytest.fixture
def planner(scenario, open_page, monkeypatch):
    monkeypatch.setattr("dashboard.scenario.clock.wall_time", lambda: datetime(2026, 12, 21, 6))
    monkeypatch.setattr("dashboard.scenario.open_scenario.wall_time", lambda: datetime(2026, 12, 21, 6))
    shop = read_shop(WEEK / "monday.xlsx", start="2026-12-21 06:00")
    scenario.save_shop(shop, "Load", fresh=True)
    machines = tuple(replace(machine, rate=50) for machine in shop.machines)
    scenario.save_shop(
        replace(shop, machines=machines, shifts=(Shift(WEEKDAYS, 6 * HOUR, 22 * HOUR),)), "Set up"
    )
    solve_now(scenario).issue()
    return Planner(scenario, open_page, monkeypatch)


def test_every_days_lists_hold_the_open_work_of_that_days_export(planner, scenario):
    assert listed_work(scenario.floor_plan) == open_work("monday")

    planner.apply_and_issue(planner.pick("tuesday"), "tuesday")
    planner.quote()
    quoted = {("Rush 1", label): 30 for label in ("10", "20", "30", "40")}
    assert listed_work(scenario.floor_plan) == open_work("tuesday") | quoted

    app = planner.pick("wednesday")
    assert button(app, "Apply and replan").disabled
    labelled(app.radio, "under another number").set_value("WO-24160").run()
    assert "1 order cancelled, 1 order renamed" in app.success[0].value
    assert "WO-24107 has gone up from 100 to 140 pieces, but operation 10 is complete" in text_of(app)
    planner.apply_and_issue(app, "wednesday")
    assert scenario.shop.jobs[scenario.shop.job_index["WO-24160"]].weight == 7

    planner.take_the_mill_down()
    assert open_work("thursday").keys() - listed_work(scenario.floor_plan).keys() > {("WO-24140", "30")}

    app = planner.pick("thursday")
    assert "VMC-3 is a new machine" in text_of(app)
    assert "was filled in from the plan" in text_of(app)
    planner.apply_and_issue(app, "thursday")
    assert (scenario.shop.machines[-1].name, scenario.shop.machines[-1].rate) == ("VMC-3", 50)
    assert {row.origin.status for row in scenario.shop.progress} == {"exported"}

    planner.apply_and_issue(planner.pick("friday"), "friday")
    friday = scenario.state
    for day in DAYS[:-1]:
        app = planner.pick(day, on="friday")
        assert "This may be an older export" in text_of(app)
        assert "brings back orders that were finished or cancelled" in text_of(app)
        assert (len(app.success), button(app, "Apply only").disabled) == (0, True)
        press(app, "Cancel")
    assert scenario.state == friday


def test_orders_that_were_cleared_away_on_an_assumption_are_asked_about(planner, scenario):
    planner.apply_and_issue(planner.pick("wednesday"), "wednesday")
    planner.take_the_mill_down()
    confirm(open_form(scenario, "replan_form", 3 * 24).checkbox("replan_clear").check().run(), scenario)
    app = planner.pick("thursday")
    assert button(app, "Apply and replan").disabled
    labelled(app.radio, "still has work open").set_value("export").run()
    planner.apply_and_issue(app, "thursday")
