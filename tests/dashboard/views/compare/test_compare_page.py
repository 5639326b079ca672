import pytest

from solver.model.shop import HOUR
from solver.replanning.quick_edits import move_due_dates
from tests.dashboard.scenarios import solve_now, wait_for_search
from tests.shops import job, shop_of


def texts(app):
    return " ".join(element.value for element in app.markdown)


def on_tab(app, tab):
    app.session_state["compare_tab"] = tab
    app.run()
    assert not app.exception
    return app


@pytest.fixture
def two_scenarios(scenario):
    """In "Sooner", not yet solved again, job A is due an hour before it can be finished."""
    scenario.save_shop(shop_of(job("A", {"saw": 2}, due=2 * HOUR), job("B", {"mill": 3})), "Load")
    solve_now(scenario).duplicate("Sooner")
    scenario.save_shop(move_due_dates(scenario.shop, ["A"], -HOUR), "Sooner")
    return scenario


def test_with_one_scenario_the_page_says_how_to_get_another(open_page):
    assert "only one scenario" in open_page("compare").info[0].value


def test_a_copy_opens_against_the_scenario_that_it_was_copied_from(scenario, open_page):
    original = scenario.duplicate("This week")
    scenario.duplicate("Overtime")
    scenario.open(original)
    copy = scenario.duplicate("Rush order")
    assert open_page("compare").multiselect[0].value == [original, copy]


def test_any_other_opens_against_the_scenario_most_like_it(scenario, open_page):
    workspace, sample = scenario.services.workspace, scenario.state
    own = scenario.duplicate("This week")
    scenario.save_shop(shop_of(job("A", {"saw": 2})), "Load")
    imported = workspace.create("Imported", scenario.state)
    workspace.create("Unrelated", sample)
    scenario.open(imported)
    assert open_page("compare").multiselect[0].value == [own, imported]


def test_a_scenario_that_is_out_of_date_says_so_and_is_solved_with_one_click(two_scenarios, open_page):
    app = open_page("compare")
    assert "**Sooner** has changed since it was solved" in texts(app)
    app.button(key=f"attend_{two_scenarios.id}").click().run()
    assert not wait_for_search(two_scenarios).is_stale


def test_scenarios_show_their_differences_and_scores_on_one_scale(two_scenarios, open_page):
    solve_now(two_scenarios)
    app = open_page("compare")
    table = app.table[0].value
    assert table.loc["Total tardiness"].tolist() == ["0 h", "1 h :red-badge[+1 worse]"]
    assert table.loc["Late orders"].tolist() == ["0", "1 :red-badge[+1 worse]"]
    # The hour of lateness is five yardsticks, at a weight of 0.3872.
    assert table.loc["Score"].tolist() == ["**1.000**", "**0.341** :red-badge[-0.659 worse]"]
    assert "**Now late:**] A." in texts(app)
    assert on_tab(app, "What changed").dataframe[0].value.to_numpy().tolist() == [
        ["jobs", "A", "due", "2 h", "1 h"]
    ]


def test_a_third_scenario_with_another_time_unit_is_told_in_the_baselines(two_scenarios, open_page):
    scenario = solve_now(two_scenarios)
    scenario.duplicate("Minutes")
    scenario.save_shop(shop_of(job("A", {"mill": 4}), time_unit="min"), "Load")
    solve_now(scenario)
    app = open_page("compare")
    app.multiselect[0].set_value(sorted(entry.id for entry in scenario.scenarios())).run()
    assert app.table[0].value.loc["Makespan"].tolist() == ["3 h", "3 h", "4 h :red-badge[+1 worse]"]
    assert "**Minutes**: 1 operation moved" in texts(on_tab(app, "Schedules"))
    assert "Minutes **" in texts(on_tab(app, "All plans"))


def test_two_plans_of_one_run_keep_their_scores(solved, open_page):
    app = open_page("compare").segmented_control(key="compare_mode").set_value("Two plans of this run").run()
    app.main.selectbox[1].select("Plan 5").run()
    table = app.table[0].value
    assert table.columns.tolist() == ["Plan 1", "Plan 5"]
    assert [cell[2:7] for cell in table.loc["Score"]] == [f"{solved.scores[i]:.3f}" for i in (0, 4)]


def test_names_that_look_like_markup_stay_text(scenario, open_page):
    scenario.save_shop(shop_of(job("![a](b)", {"saw": 2}, due=2 * HOUR)), "Load")
    solve_now(scenario).duplicate("**x**")
    scenario.save_shop(move_due_dates(scenario.shop, ["![a](b)"], -HOUR), "Sooner")
    solve_now(scenario)
    app = open_page("compare")
    assert app.table[0].value.columns[1] == r"\*\*x\*\*"
    assert r"\!\[a\]\(b\)" in texts(app)
