import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.chart_steps import PARALLEL, SCATTER, brush, chart, drag
from tests.dashboard.scenarios import solve_now

pytestmark = pytest.mark.browser

COST = 5
NO_WEBGL = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.includes("webgl") ? null : getContext.call(this, kind, ...rest);
};
"""


def show_all_plans(tab):
    tab.open("explore").page.get_by_text("Show all plans").click()
    count = len(tab.idle().stored().values)
    tab.page.wait_for_function(
        "count => document.querySelector('.js-plotly-plot')?.layout.meta.lines.length === count", arg=count
    )
    return tab.page


def expect_filtered(tab):
    """The page's count, table and recommendation all follow the stored limits."""
    expect(tab.page.get_by_text(re.compile(r"^\d+ of \d+ plans"))).to_be_visible()
    scenario = tab.idle().stored()
    low, high = scenario.limits["cost"]
    inside = np.flatnonzero((low <= scenario.values[:, COST]) & (scenario.values[:, COST] <= high))
    assert 0 < len(inside) < len(scenario.values)
    expect(tab.page.get_by_text(f"{len(inside)} of {len(scenario.values)} plans")).to_be_visible()
    expect(tab.page.locator("table[role=grid]").first).to_have_attribute(
        "aria-rowcount", str(len(inside) + 1)
    )
    best = inside[scenario.scores[inside].argmax()]
    expect(tab.page.get_by_text(f"plan {best + 1}, score {scenario.scores[best]:.3f}")).to_be_visible()
    return scenario


def test_a_brush_filters_the_plans_and_survives_a_page_switch(shopfront):
    scores = solve_now(shopfront.stored()).scores
    page = show_all_plans(shopfront)
    brush(page, COST, 0.5, 1)
    scenario = expect_filtered(shopfront)
    assert scenario.scores.tolist() == scores.tolist()
    costs = scenario.values[:, COST]
    assert (scenario.limits["cost"][0] - costs.min()) / np.ptp(costs) == pytest.approx(0.5, abs=0.03)

    shopfront.go("Schedule")
    expect(page.get_by_text(f"Plan {scenario.recommended + 1} of")).to_be_visible()
    shopfront.go("Explore")
    drawn = chart(page, PARALLEL).evaluate(f"plot => plot.data[0].dimensions[{COST}].constraintrange")
    assert drawn[0] == scenario.limits["cost"][0]

    bands = chart(page, PARALLEL).locator(".highlight")
    unbrushed = bands.first.get_attribute("stroke-dasharray")
    expect(bands.nth(COST)).not_to_have_attribute("stroke-dasharray", unbrushed)
    shopfront.button("Clear limits").click()
    expect(page.get_by_text(f"{len(scores)} plans", exact=True)).to_be_visible()
    expect(bands.nth(COST)).to_have_attribute("stroke-dasharray", unbrushed)


def test_without_webgl_a_box_over_an_axis_filters_the_plans(shopfront):
    solve_now(shopfront.stored())
    shopfront.page.add_init_script(NO_WEBGL)
    page = show_all_plans(shopfront)
    area = chart(page, PARALLEL).locator(".nsewdrag").bounding_box()
    right, top = area["x"] + area["width"], area["y"]
    drag(page, (right - 220, top + 2), (right - 170, top + area["height"] / 2))
    expect_filtered(shopfront)


def test_a_click_on_a_point_or_a_row_chooses_that_plan(shopfront):
    scenario = solve_now(shopfront.stored())
    page = show_all_plans(shopfront)
    chart(page, PARALLEL)
    expect(page.locator("table[role=grid] td").first).to_be_attached()
    for _ in range(5):  # on a busy computer, the grid misses a click that comes just after it is drawn
        if shopfront.idle().stored().chosen is None:
            page.get_by_test_id("stDataFrame").first.click(position={"x": 300, "y": 85}, delay=100)
            page.wait_for_timeout(500)
    second = np.argsort(-scenario.scores, kind="stable")[1]
    expect(page.get_by_text(f"You chose plan {second + 1},")).to_be_visible()

    shopfront.idle()
    cheapest = int(scenario.values[:, COST].argmin())
    place = chart(page, SCATTER).evaluate(
        """(plot, [x, y]) => {
            const {xaxis, yaxis} = plot._fullLayout;
            return {x: xaxis._offset + xaxis.l2p(x), y: yaxis._offset + yaxis.l2p(y)};
        }""",
        scenario.values[cheapest, [0, COST]].tolist(),
    )
    chart(page, SCATTER).click(position=place, delay=100)
    expect(page.get_by_text(f"You chose plan {cheapest + 1},")).to_be_visible()
