import pytest

from solver.decision.ahp import PRESETS, consistency_ratio, with_comparison
from tests.dashboard.scenarios import solve_now, wait_for_search


def texts(app):
    return " ".join(element.value for element in app.markdown)


def test_the_sliders_start_at_the_papers_matrix_and_work_before_any_solve(open_page):
    app = open_page("priorities")
    assert len(app.select_slider) == 15
    slider = app.select_slider(key="pair_makespan_cost")
    assert (slider.value, slider.options[0], slider.options[-1]) == (3, "Makespan 9×", "Cost 9×")
    assert "0.047" in app.success[0].value
    assert "No plans yet" in texts(app)


def test_a_slider_is_saved_and_undo_moves_it_back(scenario, open_page):
    app = open_page("priorities")
    app.select_slider(key="pair_makespan_cost").set_value(1 / 2).run()
    assert (scenario.comparisons[0, 5], scenario.comparisons[5, 0]) == (0.5, 2)
    app.button(key="sidebar_undo").click().run()
    assert app.select_slider(key="pair_makespan_cost").value == 3


def test_a_preset_changes_the_recommendation_with_no_new_solve(solved, open_page):
    scenario, app = solved, open_page("priorities")
    run, recommended = scenario.run_id, {}
    for preset in ("cheapest", "fastest"):
        app.segmented_control(key="preset").set_value(preset).run()
        assert scenario.comparisons.tolist() == PRESETS[preset].tolist()
        assert f"Recommended: plan {scenario.recommended + 1}**" in texts(app)
        recommended[preset] = scenario.plan.objectives
    assert recommended["cheapest"].cost < recommended["fastest"].cost
    assert scenario.run_id == run


def test_the_eigenvector_method_gives_its_own_weights(scenario, open_page):
    open_page("priorities").radio(key="method").set_value("eigenvector").run()
    assert scenario.weights["makespan"] == pytest.approx(0.2947, abs=5e-5)


def test_a_contradiction_is_named_and_one_click_mends_it(scenario, open_page):
    scenario.set_priorities(with_comparison(scenario.comparisons, 1, 2, 9), scenario.method)
    app = open_page("priorities")
    assert "**Flow time or Tardiness**, now at Flow time 9×" in app.warning[0].value
    app.button(key="mend").click().run()
    assert consistency_ratio(scenario.comparisons) <= 0.1
    assert not app.warning


def test_why_this_plan_shares_out_all_the_score_lost(solved, open_page):
    table = open_page("priorities").table[0].value
    assert sum(int(share.rstrip("%")) for share in table["Share of score lost"]) == pytest.approx(100, abs=3)
    assert table["Best found"][0] == f"{solved.values[:, 0].min():g} h"


def test_a_chosen_plan_can_give_way_to_the_recommendation(solved, open_page):
    solved.choose(3)
    app = open_page("priorities")
    assert "Plan 4" in app.radio(key="explain").set_value(3).run().table[0].value.columns
    app.button(key="follow").click().run()
    assert solved.chosen is None


def test_searching_more_keeps_to_the_brushed_limits(solved, open_page):
    scenario, limit = solved, solved.plan.objectives.cost
    scenario.set_limits({"cost": (0, limit)})
    open_page("priorities").button(key="search_more").click().run()
    assert dict(wait_for_search(scenario).run.limits) == {"cost": limit}
    assert scenario.plan.objectives.cost <= limit


def test_the_papers_scale_can_be_chosen_and_a_new_run_keeps_it(solved, open_page):
    app = open_page("priorities")
    assert any("You would pay about" in text.value for text in app.markdown)
    app.radio(key="scale").set_value("range").run()
    assert solved.ranking.scale.best.tolist() == solved.values.min(axis=0).tolist()
    assert solve_now(solved).result.scale == "range"
