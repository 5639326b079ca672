import io
from dataclasses import replace

import pandas as pd
import pytest

from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_view import Marking
from dashboard.scenario.risk import risk_of
from dashboard.workspace.settings import SolveSettings
from solver import Placement, Schedule, read_shop
from solver.model.shop import HOUR
from solver.reports.workbook import results_workbook
from solver.search.carry_over import carry_over
from tests.dashboard.scenarios import after_restart, set_due, solve_now
from tests.shops import job, shop_of

SHOP = shop_of(job("Slack", {"Mill": 10}, due=40 * HOUR), job("<b>Tight", {"Mill": 2}, due=12 * HOUR))
FRAGILE = Schedule(tuple(Placement(made.name, "1", "Mill", 0, 0, 0) for made in SHOP.jobs))


@pytest.fixture
def scenario(scenario):
    """The tight order stands behind the other, and is just on time."""
    scenario.save_shop(SHOP, "Load", fresh=True)
    solve_now(scenario)
    scenario.adjust(carry_over(FRAGILE, scenario.shop), "Swap")
    return scenario


def on_tab(app):
    app.session_state["schedule_tab"] = "Risk"
    assert not app.run().exception
    return app


def words(app):
    return " ".join(text.value for text in [*app.markdown, *app.caption]).replace("\\", "")


def make_safer(scenario):
    scenario.start_safer(0.01)
    assert scenario.safer_search.over.wait(300)
    return scenario.safer_search


def test_the_jobs_table_has_each_orders_chance_and_says_what_it_rests_on(open_page):
    app = open_page("schedule")
    jobs = app.dataframe[0].value
    assert jobs["status"].tolist() == ["At risk", "On time"]
    assert jobs["risk: chance"].tolist() == pytest.approx([53, 100], abs=5)
    assert jobs["risk: date"].tolist() == pytest.approx([14.7, 12.6], abs=0.3)
    assert "vary by 20%, and leave breakdowns out" in words(app)


def test_the_tab_names_the_cause_and_keeps_the_variation(open_page, scenario):
    app = on_tab(open_page("schedule"))
    assert app.dataframe[0].value[["job", "cause"]].values.tolist() == [["<b>Tight", "Mill"]]
    app.number_input(f"variation_{scenario.id}").set_value(0)
    assert "Every order is on time" in words(on_tab(app))
    assert after_restart(scenario).state.variation == 0
    scenario.undo()
    assert on_tab(app).number_input(f"variation_{scenario.id}").value == 20


def test_a_safer_plan_is_offered_with_its_price_and_stored_only_when_taken(open_page, scenario):
    make_safer(scenario)
    app = on_tab(open_page("schedule"))
    assert "orders at risk from 1 to 0" in words(app)
    assert "It costs the same" in words(app)
    assert after_restart(scenario).risk.at_risk
    app.button("use_safer").click()
    assert "Made safer" in words(on_tab(app))
    assert not after_restart(scenario).risk.at_risk
    assert "use_safer" not in [button.key for button in app.button]


def test_an_offer_lapses_when_the_shop_changes(open_page, scenario):
    make_safer(scenario)
    set_due(scenario, 30)
    app = on_tab(open_page("schedule"))
    assert "use_safer" not in [button.key for button in app.button]
    assert app.button("make_safer").disabled


def test_an_offer_lapses_when_a_plan_is_issued(open_page, scenario):
    make_safer(scenario)
    scenario.issue()
    assert "use_safer" not in [button.key for button in on_tab(open_page("schedule")).button]


def test_the_search_keeps_the_floors_frozen_work(scenario):
    scenario.issue()
    scenario.set_settings(SolveSettings(freeze=1.0))
    assert not make_safer(scenario).outcome.is_safer


def test_a_solve_withdraws_the_offer(scenario):
    make_safer(scenario)
    assert solve_now(scenario).safer_search is None


def test_the_chart_marks_only_the_order_at_risk_and_keeps_its_name_as_text(scenario):
    traces = {
        trace.name: trace for trace in gantt_figure(scenario.plan, marking=Marking(risk=scenario.risk)).data
    }
    (hover,) = traces["At risk"].hovertext
    assert "&lt;b&gt;Tight" in hover
    assert "Put at risk by Mill" in hover
    assert all("Chance on time" in text for text in traces["Run"].hovertext)


def test_the_workbook_has_the_chances_and_still_reads_back(scenario, tmp_path):
    data = results_workbook(scenario.plan, scenario.result.plans, scenario.ranking, risk=scenario.risk)
    sheets = pd.read_excel(io.BytesIO(data), None, engine="openpyxl")
    assert sheets["Job results"]["on_time_chance"].tolist() == pytest.approx([1, 0.53], abs=0.05)
    assert sheets["Summary"].set_index("measure")["result"]["variation"] == 0.2
    (tmp_path / "results.xlsx").write_bytes(data)
    assert read_shop(tmp_path / "results.xlsx").jobs == SHOP.jobs


def test_the_short_list_shows_expected_late_orders(open_page):
    assert "Expected late orders: **0**" in words(open_page("explore"))


def test_a_plans_risk_is_worked_out_once(scenario):
    assert risk_of(replace(scenario.plan), 0.2) is scenario.risk is not risk_of(scenario.plan, 0.3)


def test_a_shop_with_no_due_dates_sees_none_of_it(open_page, scenario):
    scenario.save_shop(shop_of(job("A", {"Mill": 1})), "Load", fresh=True)
    solve_now(scenario)
    app = open_page("schedule")
    assert "Risk" not in [tab.label for tab in app.tabs]
    assert "risk: chance" not in app.dataframe[0].value
    assert "Expected late" not in words(open_page("explore"))
