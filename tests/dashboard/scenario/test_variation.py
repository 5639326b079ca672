"""The scenario's one variation: where it comes from, what it drives, and what a change of it leaves alone."""

from dataclasses import replace

import pytest

from dashboard.samples import load_sample
from dashboard.views.schedule.edits import toggle_pin
from dashboard.views.shop.importing import Import
from dashboard.workspace.exchange import export_scenario, import_scenario
from solver.tables.files.sources import Upload
from tests.dashboard.scenarios import after_restart, solve_now

ORDERS = "job,operation,machine,time,due\nA,10,Saw,2,{}\n"


@pytest.fixture
def varied(scenario):
    scenario.set_variation(0.5)
    return solve_now(scenario)


def words(app):
    return " ".join(text.value for text in [*app.markdown, *app.caption, *app.info]).replace("\\", "")


@pytest.mark.parametrize(
    ("due", "settings", "variation"),
    [
        ("2027-01-08", "start,2027-01-04", 0.2),
        ("2027-01-08", "start,2027-01-04\nvariation,0", 0),
        ("2027-01-08", "start,2027-01-04\nvariation,35%", 0.35),
        ("", "start,2027-01-04", 0),
        ("40", "time_unit,h", 0),
    ],
)
def test_a_new_dated_shop_begins_at_a_fifth_unless_its_file_says_otherwise(
    scenario, due, settings, variation
):
    files = {"operations.csv": ORDERS.format(due), "settings.csv": f"key,value\n{settings}\n"}
    upload = Import("key", [Upload(name, text.encode()) for name, text in files.items()])
    upload.attempt()
    scenario.set_variation(0.9)
    scenario.save_shop(upload.reading.shop, "Load", fresh=True)
    assert scenario.state.variation == scenario.shop.variation == variation


def test_it_is_kept_in_one_place_through_edits(scenario):
    assert scenario.shop.variation == 0
    scenario.save_shop(load_sample("pump_shop"), "Load", fresh=True)
    scenario.save_shop(replace(scenario.shop, currency="GBP"), "Edit")
    scenario.save_tables(scenario.tables, "Edit")
    assert after_restart(scenario).shop.variation == 0.2
    assert "variation" not in set(scenario.tables["settings"]["key"])


def test_a_run_keeps_its_figures_and_they_are_those_of_the_pages(varied):
    result = import_scenario(export_scenario("A", after_restart(varied).state))[1].run.run.result
    assert result.variation == 0.5
    assert len(result.expected_tardiness) == len(result.plans)
    assert 0 < result.expected_late[varied.shown] == pytest.approx(varied.risk.expected_late)
    assert varied.scores.tolist() == pytest.approx(result.scores)


def test_another_variation_leaves_the_issued_plan_and_its_pins_standing(varied, open_page):
    toggle_pin(varied, varied.plan, int(varied.plan.sequence[0]))
    varied.issue()
    before = varied.risk.expected_late
    varied.set_variation(1.0)
    assert (varied.is_stale, varied.is_issued, varied.has_other_variation) == (False, True, True)
    assert len(varied.shop.progress) == 1
    assert varied.risk.expected_late > before
    for page in ("solve", "explore", "priorities"):
        assert "These plans were made for times that vary by 50%" in words(open_page(page))
    varied.undo()
    assert (varied.is_issued, varied.has_other_variation) == (True, False)


def test_expected_lateness_can_be_limited_until_times_are_exact_again(varied, open_page):
    most = min(varied.result.expected_late)
    varied.set_limits({"expected_late": (0, most)})
    assert varied.result.expected_late[varied.recommended] == most
    assert "expected late orders up to" in words(open_page("explore"))
    assert solve_now(varied, focus=True).limits == {"expected_late": (0, most)}
    varied.set_variation(0)
    assert solve_now(varied, focus=True).limits == {}


def test_compare_shows_what_each_side_expects_and_scores_unlike_sides_on_paper(varied, open_page):
    varied.duplicate("Exact")
    varied.set_variation(0)
    solve_now(varied)
    app = open_page("compare")
    assert app.table[0].value.loc["Expected late orders", "Exact"].startswith(str(varied.plan.late_jobs))
    assert "They count lateness on paper" in words(app)
