import pytest
from playwright.sync_api import expect

from solver.model.baseline import moved_operations
from tests.browser.chart_steps import chart

pytestmark = pytest.mark.browser


def test_a_what_if_is_compared_with_the_base_plan(shopfront):
    page = shopfront.open().solve().go("What if").page
    page.get_by_label("Later by").fill("-40")
    page.get_by_label("Later by").press("Enter")
    expect(page.get_by_text("Now late:")).to_be_visible()
    page.get_by_text("Into a new scenario").click()
    shopfront.idle().button("Apply").click()
    expect(page.get_by_text("You are now in a new scenario")).to_be_visible()
    shopfront.solve().go("Compare")

    scenario = shopfront.stored()
    base = scenario.view_of(shopfront.scenario)
    worse = scenario.plan.objectives.total_tardiness - base.plan.objectives.total_tardiness
    expect(page.get_by_role("row").filter(has_text="Total tardiness")).to_contain_text(f"+{worse:g} worse")
    expect(page.get_by_text("Now late:")).to_be_visible()

    page.get_by_role("tab", name="All plans").click()
    clouds = chart(page, "compare_fronts").evaluate("plot => plot.data.map(trace => trace.x.length)")
    assert clouds == [len(base.values), len(scenario.values), 1, 1]

    page.get_by_role("tab", name="Schedules").click()
    ranges = [
        chart(page, f"compare_gantt_{side}").evaluate("plot => plot.layout.xaxis.range") for side in (0, 1)
    ]
    assert ranges[0] == ranges[1]
    moved = len(moved_operations(scenario.plan, base.plan))
    marks = chart(page, "compare_gantt_1").evaluate(
        "plot => plot.data.find(t => /^Moved/.test(t.name)).x.length"
    )
    assert marks == moved > 0

    page.get_by_role("tab", name="What changed").click()
    with_due_dates = sum(job.due is not None for job in scenario.shop.jobs)
    expect(page.get_by_text(f"{with_due_dates} differences.")).to_be_visible()
