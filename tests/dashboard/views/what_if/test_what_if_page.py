from dataclasses import replace
from datetime import date

import pytest

from dashboard.wording.text import format_number
from solver.model.plans.measure import measure
from solver.model.shop import DAY, HOUR, Routing, Shift
from tests.dashboard.scenarios import solve_now
from tests.shops import MONDAY, WEEKDAYS, job, shop_of


def metric(app, label):
    return next(each for each in app.metric if each.label == label)


def texts(app):
    return " ".join(element.value for element in app.markdown)


def form(app, kind):
    return app.segmented_control(key="edit_kind").set_value(kind).run()


def on_rush_tab(app):
    # AppTest does not send back which tab is open, so every run must say it again.
    app.session_state["what_if_tab"] = "Rush order"
    return app.run()


@pytest.fixture
def day_shop(scenario):
    """One 12-hour job on a machine that works 8 hours a day: done on Tuesday at 12:00, just in time."""
    shifts = (Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR),)
    scenario.save_shop(shop_of(job("A", {"saw": 12}, due=36 * HOUR), start=MONDAY, shifts=shifts), "Load")
    return solve_now(scenario)


def test_a_cost_change_shows_its_effect_before_and_after_it_is_saved(solved, open_page):
    scenario, app = solved, form(open_page("what_if"), "Material costs")
    materials, run = sum(order.material_cost for order in scenario.shop.jobs), scenario.run_id
    app.number_input[0].set_value(100).run()
    assert metric(app, "Cost").delta.replace("\\", "") == f"+{format_number(materials)}"
    assert not scenario.is_stale

    app.button(key="apply_edit").click().run()
    assert sum(order.material_cost for order in scenario.shop.jobs) == 2 * materials
    assert metric(app, "Cost").delta.replace("\\", "") == f"+{format_number(materials)}"
    assert (scenario.is_stale, scenario.run_id) == (True, run)
    assert app.button(key="apply_edit").disabled


def test_an_edit_into_a_new_scenario_leaves_the_old_one_alone(solved, open_page):
    scenario, app = solved, form(open_page("what_if"), "Machine rates")
    original, shop = scenario.id, scenario.shop
    app.multiselect[0].select("M1")
    app.number_input[0].set_value(50)
    app.checkbox(key="edit_as_new").check().run()
    app.button(key="apply_edit").click().run()
    assert scenario.name == "Rate +50% for M1"
    assert scenario.shop.machines == (
        replace(shop.machines[0], rate=shop.machines[0].rate * 1.5),
        *shop.machines[1:],
    )
    assert scenario.view_of(original).shop == shop


def test_an_earlier_due_date_names_the_job_that_becomes_late(day_shop, open_page):
    app = open_page("what_if")
    app.number_input[0].set_value(-1).run()
    assert metric(app, "Total tardiness").value == "24 h"
    assert "**Now late:**] A." in texts(app)


def test_a_due_day_with_no_time_means_the_end_of_that_day(day_shop, open_page):
    app = form(open_page("what_if"), "Set a due date")
    app.date_input[0].set_value(date(2027, 1, 8)).run()
    app.button(key="apply_edit").click().run()
    assert day_shop.shop.jobs[0].due == 5 * DAY
    assert day_shop.undo_label == "Due end of 2027-01-08 for all orders"


def test_an_added_shift_brings_the_finish_forward(day_shop, open_page):
    app = form(open_page("what_if"), "Add a shift")
    app.pills[0].set_value([0]).run()
    assert metric(app, "Makespan").value == "34 h"


def test_an_edit_that_can_change_nothing_says_so(day_shop, open_page):
    app = form(open_page("what_if"), "Machine rates")
    app.number_input[0].set_value(10).run()
    assert "has a rate" in app.warning[0].value
    assert app.button(key="apply_edit").disabled


def test_a_rush_order_is_quoted_both_ways_and_accepted(day_shop, open_page):
    scenario, app = day_shop, on_rush_tab(open_page("what_if"))
    app.main.selectbox[0].select("A")
    on_rush_tab(app).number_input[0].set_value(0.5)
    assert [each.value for each in on_rush_tab(app).metric] == ["2027-01-06 10:00", "2027-01-04 14:00"]
    assert "**Now late:**] A." in texts(app)

    app.button(key="accept_rearranged").click()
    on_rush_tab(app)
    order = scenario.shop.jobs[-1]
    assert (order.name, order.quantity, order.due) == ("Rush 1", 0.5, 14 * HOUR)
    assert scenario.plan.shop == scenario.shop
    assert measure(solve_now(scenario).plan).completion[-1] == 14 * HOUR


def test_an_order_cannot_take_the_name_of_a_job(day_shop, open_page):
    app = on_rush_tab(open_page("what_if"))
    app.main.selectbox[0].select("A")
    app.text_input[0].set_value("a")
    assert "already has a job named" in on_rush_tab(app).warning[0].value


def accept_an_order(open_page):
    app = on_rush_tab(open_page("what_if"))
    app.main.selectbox[0].select_index(0)
    on_rush_tab(app).button(key="accept_untouched").click()
    on_rush_tab(app)


@pytest.mark.parametrize("take_back", ["undo", "undo_adjustment"])
def test_an_accepted_order_is_up_to_date_and_leaves_shop_and_plan_together(day_shop, open_page, take_back):
    before = day_shop.shop
    accept_an_order(open_page)
    assert (day_shop.accepted_order, day_shop.is_stale) == ("Rush 1", False)
    assert "lack the order" in texts(open_page("explore"))
    getattr(day_shop, take_back)()
    assert day_shop.shop == day_shop.plan.shop == before


def test_a_quote_starts_from_a_part(day_shop, open_page):
    routing = Routing("Pin", job("Pin", {"saw": 2}).operations)
    day_shop.save_shop(replace(day_shop.shop, routings=(routing,)), "Add a routing")
    accept_an_order(open_page)
    assert (day_shop.shop.jobs[-1].part, day_shop.shop.jobs[-1].due) == ("Pin", 38 * HOUR)


def test_overtime_shows_its_gain_and_its_cost(day_shop, open_page):
    app = form(open_page("what_if"), "Overtime")
    app.date_input[0].set_value(MONDAY.date())
    app.number_input[0].set_value(150).run()
    assert (metric(app, "Makespan").value, metric(app, "Cost").value) == ("34 h", "150")
    app.button(key="apply_edit").click().run()
    assert solve_now(day_shop).plan.objectives.cost == 150
