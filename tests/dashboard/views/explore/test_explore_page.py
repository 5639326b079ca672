import numpy as np

from tests.dashboard.scenarios import wait_for_search


def button(app, label):
    return next(button for button in app.button if button.label == label)


def field(app, label):
    return next(field for field in app.number_input if field.label.replace("\\", "") == label)


def test_with_no_plans_the_page_offers_to_solve(open_page):
    app = open_page("explore")
    assert button(app, "Solve now")
    assert not app.dataframe


def test_a_typed_limit_filters_the_table_and_keeps_the_scores(solved, open_page):
    scores, costs = solved.scores, solved.values[:, 5]
    app = open_page("explore")
    field(app, "Cost up to").set_value(float(np.median(costs)))
    table = button(app, "Apply").click().run().dataframe[0].value
    assert sorted(table["plan"] - 1) == np.flatnonzero(costs <= np.median(costs)).tolist()
    assert np.allclose(table["score"], scores[table["plan"] - 1])
    assert table["score"].is_monotonic_decreasing
    assert table["mark"].iloc[0] == "Recommended"


def test_a_lower_limit_alone_leaves_the_top_open(solved, open_page):
    costs = solved.values[:, 5]
    app = open_page("explore")
    field(app, "Cost from").set_value(float(costs.max()))
    button(app, "Apply").click().run()
    assert solved.visible.tolist() == (costs == costs.max()).tolist()
    assert field(app, "Cost up to").value is None


def test_limits_that_no_plan_meets_say_so(solved, open_page):
    solved.set_limits({"makespan": (0, 1)})
    assert open_page("explore").info[0].value.startswith("No plan is within these limits")


def test_a_gain_is_shown_only_beside_a_close_lower_bound(solved, open_page):
    table = open_page("explore").dataframe[-1].value.set_index("Objective")
    best, bound = solved.values[:, 5].min(), solved.result.bounds.cost
    assert table.loc["Cost"].tolist() == [f"{best:,g}", f"{bound:,g}", f"{1 - bound / best:.1%}"]
    assert table["Gain at most"][["Mean flow time", "Total tardiness"]].tolist() == ["not known", "none"]


def test_searching_more_takes_the_brushed_limits(solved, open_page):
    solved.set_limits({"cost": (6100, 6400)})
    button(open_page("explore"), "Search more around my priorities").click().run()
    assert dict(wait_for_search(solved).run.limits) == {"cost": 6400}


def test_late_orders_can_be_limited(solved, open_page):
    app = open_page("explore")
    field(app, "Late orders up to").set_value(0.0)
    table = button(app, "Apply").click().run().dataframe[0].value
    on_time = [number for number, plan in enumerate(solved.result.plans, 1) if not plan.late_jobs]
    assert 0 < len(on_time) < len(solved.values)
    assert sorted(table["plan"]) == on_time


def test_a_plan_is_chosen_from_the_short_list(solved, open_page):
    cards = [card for card in open_page("explore").button if str(card.key).startswith("short_list_")]
    assert 3 <= len(cards) <= 5
    assert (cards[0].key, cards[0].label) == (f"short_list_{solved.recommended}", "Selected")
    cards[1].click().run()
    assert cards[1].key == f"short_list_{solved.chosen}"
