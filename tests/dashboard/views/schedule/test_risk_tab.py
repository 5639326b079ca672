import io
import re
from dataclasses import replace

import pandas as pd
import pytest

from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_view import Marking
from dashboard.scenario.risk import risk_of
from solver import Placement, Schedule, read_shop
from solver.model.shop import HOUR
from solver.reports.workbook import results_workbook
from solver.search.carry_over import carry_over
from tests.dashboard.scenarios import after_restart, solve_now
from tests.shops import job, shop_of

SHOP = shop_of(
    job("Slack", {"Mill": 10}, due=40 * HOUR), job("<b>Tight", {"Mill": 2}, due=12 * HOUR), variation=0.2
)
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


def test_the_jobs_table_has_each_orders_chance_and_says_what_it_rests_on(open_page):
    app = open_page("schedule")
    jobs = app.dataframe[0].value
    assert jobs["status"].tolist() == ["At risk", "On time"]
    assert jobs["risk: chance"].tolist() == pytest.approx([53, 100], abs=8)
    assert jobs["risk: date"].tolist() == pytest.approx([14.7, 12.6], abs=0.6)
    assert "vary by 20%, a replan each morning and no breakdowns" in words(app)


def test_the_tab_names_the_cause_and_keeps_the_variation(open_page, scenario):
    app = on_tab(open_page("schedule"))
    assert app.dataframe[0].value[["job", "cause"]].values.tolist() == [["<b>Tight", "Mill"]]
    app.number_input(f"variation_{scenario.id}").set_value(0)
    assert "Times count as exact" in words(on_tab(app))
    assert after_restart(scenario).state.variation == 0
    scenario.undo()
    assert on_tab(app).number_input(f"variation_{scenario.id}").value == 20


def test_solving_again_finds_the_safe_order_and_says_what_that_gains(open_page, scenario):
    scenario.issue()
    scenario.set_move_weight(0)
    solve_now(scenario)
    assert not scenario.risk.at_risk
    assert re.search(r"Expected late orders :green\[go from 0.\d+ to \*\*0\*\*", words(open_page("solve")))


def test_a_change_that_makes_no_order_late_on_paper_still_names_the_risk(open_page, scenario):
    scenario.undo_adjustment()
    scenario.issue()
    scenario.adjust(carry_over(FRAGILE, scenario.shop), "Swap")
    app = open_page("schedule")
    assert ":red[go from 0 to **0." in words(app)
    assert "**Newly at risk:**] <b>Tight. On paper, no order is newly late." in words(app)
    (late,) = (metric for metric in app.metric if "late" in metric.label.lower())
    assert (late.label, float(late.value.replace("\\", ""))) == (
        "Expected late",
        pytest.approx(0.47, abs=0.08),
    )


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
    assert sheets["Job results"]["on_time_chance"].tolist() == pytest.approx([1, 0.53], abs=0.08)
    assert sheets["Summary"].set_index("measure")["result"]["variation"] == 0.2
    (tmp_path / "results.xlsx").write_bytes(data)
    assert read_shop(tmp_path / "results.xlsx").jobs == SHOP.jobs


def test_the_short_list_shows_expected_late_orders(open_page):
    assert "0 orders expected late (none on paper)" in words(open_page("explore"))


def test_a_plans_risk_is_worked_out_once(scenario):
    assert risk_of(replace(scenario.plan), 0.2) is scenario.risk is not risk_of(scenario.plan, 0.3)


def test_a_shop_with_no_due_dates_sees_none_of_it(open_page, scenario):
    scenario.save_shop(shop_of(job("A", {"Mill": 1})), "Load", fresh=True)
    solve_now(scenario)
    app = open_page("schedule")
    assert "Risk" not in [tab.label for tab in app.tabs]
    assert "risk: chance" not in app.dataframe[0].value
    assert "Expected late" not in words(open_page("explore"))
