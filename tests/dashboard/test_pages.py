"""Every page opens in every state, and the Solve and Scenarios pages do what their buttons say."""

from dashboard.desk import Desk
from dashboard.pages import PAGES
from dashboard.samples import load_sample
from dashboard.text import format_measure, plain
from tests.dashboard.desks import after_restart, due, set_due, solve_now, wait_for_search


def button(app, label):
    return next(each for each in app.button if each.label == label)


def open_all(open_page):
    for name, entry in PAGES.items():
        assert open_page(name).title[0].value.startswith(entry.title)


def test_every_page_opens_empty_solved_out_of_date_and_with_errors(desk, open_page):
    open_all(open_page)
    solve_now(desk)
    open_all(open_page)
    desk.duplicate("<b>Second</b>")
    set_due(desk, 61)
    open_all(open_page)
    tables = desk.tables
    tables["jobs"].loc[0, "due"] = "soon"
    desk.save_tables(tables, "Edit jobs")
    open_all(open_page)


def test_every_page_opens_on_a_shop_with_dates_and_shifts(desk, open_page):
    desk.save_shop(load_sample("machine_shop"), "Load the sample")
    solve_now(desk)
    open_all(open_page)


def test_advanced_settings_are_saved_and_used(desk, open_page):
    app = open_page("solve")
    app.selectbox("solve_algorithm").select("nsga2").run()
    app.toggle("solve_by_generations").set_value(True).run()
    for name, value in (("generations", 3), ("population", 12), ("max_plans", 4), ("seed", 7)):
        app.number_input(f"solve_{name}").set_value(value).run()
    app.button("start_solve").click().run()

    result = wait_for_search(desk).result
    assert (result.generations, len(result.plans)) == (3, 4)
    settings = after_restart(desk).run.settings
    assert (settings.algorithm, settings.seed, settings.nsga2.population) == ("nsga2", 7, 12)


def test_one_click_solves_again_and_shows_before_and_after(solved_desk, open_page):
    desk, before = solved_desk, solved_desk.plan.objectives
    set_due(desk, 20)
    app = open_page("schedule")
    assert any("out of date" in text.value for text in app.markdown)
    button(app, "Solve again").click().run()

    after = wait_for_search(desk).plan.objectives
    app = open_page("solve")
    change = plain(format_measure("total_tardiness", after[2] - before[2], desk.shop))
    assert (desk.is_stale, len(app.metric), app.metric[2].delta) == (False, 7, f"+{change}")
    assert f"Before: {plain(format_measure('cost', before.cost, desk.shop))}" in [
        c.value for c in app.caption
    ]


def test_the_first_launch_says_that_the_solver_is_being_prepared(desk, open_page, monkeypatch):
    monkeypatch.setattr(type(desk.office.runner), "is_compiling", True)
    assert any("Preparing the solver" in caption.value for caption in open_page("solve").sidebar.caption)


def test_the_sidebar_undoes_and_switches(desk, open_page):
    first = desk.scenario_id
    set_due(desk, 61)
    desk.duplicate("Second")
    set_due(desk, 62)
    app = open_page("solve")
    app.button("sidebar_undo").click().run()
    assert due(desk) == 61
    app.sidebar.selectbox[0].select(first).run()
    assert (desk.scenario_name, Desk(desk.office).scenario_id) == ("Base plan", first)


def test_a_tab_is_told_of_another_tabs_edit(desk, open_page):
    app = open_page("solve")
    set_due(Desk(desk.office), 61)
    assert "changed in another tab" in app.run().warning[0].value
    button(app, "Show the latest").click().run()
    assert (due(desk), len(app.warning)) == (61, 0)
