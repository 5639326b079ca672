"""Every page opens in every state, and the Solve and Scenarios pages do what their buttons say."""

from dashboard.samples import load_sample
from dashboard.scenario.open_scenario import OpenScenario
from dashboard.ui.pages import PAGES
from dashboard.wording.text import format_measure, plain
from dashboard.workspace.exchange import import_scenario
from tests.dashboard.scenarios import after_restart, due, set_due, solve_now, wait_for_search
from tests.dashboard.stored_formats import STORED


def button(app, label):
    return next(each for each in app.button if each.label == label)


def open_all(open_page):
    for name, entry in PAGES.items():
        assert open_page(name).title[0].value.startswith(entry.title)


def test_every_page_opens_empty_solved_out_of_date_and_with_errors(scenario, open_page):
    open_all(open_page)
    solve_now(scenario)
    open_all(open_page)
    scenario.duplicate("<b>Second</b>")
    set_due(scenario, 61)
    open_all(open_page)
    tables = scenario.tables
    tables["jobs"].loc[0, "due"] = "soon"
    scenario.save_tables(tables, "Edit jobs")
    open_all(open_page)


def test_every_page_opens_on_a_shop_with_dates_and_shifts(scenario, open_page):
    scenario.save_shop(load_sample("machine_shop"), "Load the sample")
    solve_now(scenario)
    open_all(open_page)


def test_a_stored_plan_that_ends_running_work_too_soon_opens_as_out_of_date(scenario, open_page):
    stored = (STORED / "format_2" / "running_overlap.shopfront").read_bytes()
    scenario.open(scenario.services.workspace.create(*import_scenario(stored)))
    assert (scenario.plan.end.tolist(), scenario.is_stale) == ([7200, 2400], True)
    open_all(open_page)
    assert (solve_now(scenario).plan.end.tolist(), scenario.is_stale) == ([7200, 7500], False)


def test_advanced_settings_are_saved_and_used(scenario, open_page):
    app = open_page("solve")
    app.selectbox("solve_algorithm").select("nsga2").run()
    app.toggle("solve_by_generations").set_value(True).run()
    for name, value in (("generations", 3), ("population", 12), ("max_plans", 4), ("seed", 7)):
        app.number_input(f"solve_{name}").set_value(value).run()
    app.button("start_solve").click().run()

    result = wait_for_search(scenario).result
    assert (result.generations, len(result.plans)) == (3, 4)
    settings = after_restart(scenario).run.settings
    assert (settings.algorithm, settings.seed, settings.nsga2.population) == ("nsga2", 7, 12)


def test_one_click_solves_again_and_shows_before_and_after(solved, open_page):
    scenario, before = solved, solved.plan.objectives
    set_due(scenario, 20)
    app = open_page("schedule")
    assert any("out of date" in text.value for text in app.markdown)
    button(app, "Solve again").click().run()

    after = wait_for_search(scenario).plan.objectives
    app = open_page("solve")
    change = plain(format_measure("total_tardiness", after[2] - before[2], scenario.shop))
    assert (scenario.is_stale, len(app.metric), app.metric[2].delta) == (False, 7, f"+{change}")
    assert f"Before: {plain(format_measure('cost', before.cost, scenario.shop))}" in [
        c.value for c in app.caption
    ]


def test_the_first_launch_says_that_the_solver_is_being_prepared(scenario, open_page, monkeypatch):
    monkeypatch.setattr(type(scenario.services.runner), "is_compiling", True)
    assert any("Preparing the solver" in bar.proto.text for bar in open_page("solve").sidebar.get("progress"))


def test_the_sidebar_undoes_and_switches(scenario, open_page):
    first = scenario.id
    set_due(scenario, 61)
    scenario.duplicate("Second")
    set_due(scenario, 62)
    app = open_page("solve")
    app.button("sidebar_undo").click().run()
    assert due(scenario) == 61
    app.sidebar.selectbox[0].select(first).run()
    assert (scenario.name, OpenScenario(scenario.services).id) == ("Base plan", first)


def test_a_tab_is_told_of_another_tabs_edit(scenario, open_page):
    app = open_page("solve")
    set_due(OpenScenario(scenario.services), 61)
    assert "changed in another tab" in app.run().warning[0].value
    button(app, "Show the latest").click().run()
    assert (due(scenario), len(app.warning)) == (61, 0)
