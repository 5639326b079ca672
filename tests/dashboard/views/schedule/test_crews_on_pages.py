from dashboard.views.schedule.edits import dropped_start, move_operation, toggle_pin
from solver.model.shop import HOUR
from tests.dashboard.scenarios import solve_now
from tests.replanning.plans import bicycle


def test_a_dropped_assembly_snaps_to_its_last_component():
    assert dropped_start(bicycle(), 2, 0, 100, 60) == 5 * HOUR


def test_a_move_to_the_same_place_is_no_edit_and_a_pin_counts_the_components(scenario):
    scenario.save_shop(bicycle().shop, "Load")
    plan = solve_now(scenario).plan
    move_operation(scenario, plan, 2, "bench", int(plan.start[2]))
    assert not scenario.is_adjusted
    assert toggle_pin(scenario, plan, 2) == "Pinned Bike operation 1 and 2 earlier operations."
    assert not scenario.is_stale


def test_a_shop_with_no_resources_is_shown_nothing_about_them(solved, open_page):
    schedule = open_page("schedule")
    assert "People and tools" not in [tab.label for tab in schedule.tabs]
    assert "Machine down" in [button.label for button in schedule.button]
    assert "One more person or tool" not in open_page("what_if").segmented_control(key="edit_kind").options
