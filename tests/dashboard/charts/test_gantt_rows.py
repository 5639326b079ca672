from dataclasses import replace

import numpy as np

from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_rows import all_owners, groupings
from dashboard.charts.gantt_view import Focus, Framing
from dashboard.charts.machine_order import in_order_of_flow
from solver.model.plans.measure import make_plan
from solver.model.shop import HOUR, Downtime, Job, Machine, Operation, Option, Resource, Shop
from tests.dashboard.charts.test_gantt import boxes, traces, two_jobs


def order_down_the_chart(machines, *routes, is_new=True):
    jobs = tuple(
        Job(f"J{number}", tuple(Operation(name, (Option(name, 1),)) for name in route))
        for number, route in enumerate(routes)
    )
    shop = Shop(jobs, tuple(machines))
    shop = in_order_of_flow(shop) if is_new else shop
    return [shop.machines[row].name for row in all_owners(shop, "machine")]


def test_machines_in_alphabetical_order_are_put_in_the_order_of_the_work():
    machines = [Machine(name) for name in ("Check", "Lathe 1", "Lathe 2", "Saw", "Spare")]
    routes = ("Saw", "Lathe 2", "Check"), ("Saw", "Lathe 1", "Check")
    assert order_down_the_chart(machines, *routes) == ["Saw", "Lathe 1", "Lathe 2", "Check", "Spare"]


def test_the_rows_stay_put_whatever_the_days_orders_and_a_new_machine_joins_its_like():
    machines = [Machine(name) for name in ("Lathe 1", "Mill", "Saw", "Lathe 2")]
    for route in ("Saw", "Lathe 1", "Mill"), ("Mill", "Saw"):
        assert order_down_the_chart(machines, route, is_new=False) == ["Lathe 1", "Lathe 2", "Mill", "Saw"]


def test_with_no_clear_flow_the_planners_order_stays_but_a_work_centre_stands_together():
    machines = [Machine("Okuma", group="Turning"), Machine("Drill"), Machine("Haas", group="Turning")]
    routes = ("Okuma", "Drill"), ("Drill", "Haas")
    assert order_down_the_chart(machines, *routes) == ["Okuma", "Haas", "Drill"]


def crew_plan(**changes):
    """Two setters set up Frame and Wheel at 0-1. Ann runs them 1-3 and 3-5, then sets up and runs Cart."""
    crew = {"setup": HOUR, "operator": ("Ann",)}
    frame = Option("M", 2 * HOUR, setter=("Setters",), tool=("Jig",), **crew)
    wheel = Option("N", 2 * HOUR, setter=("Setters",), **crew)
    jobs = (
        Job("Frame", (Operation("1", (frame,)),)),
        Job("Wheel", (Operation("1", (wheel,)),)),
        Job("Cart", (Operation("1", (Option("M", HOUR, **crew),)),), after=("Wheel",)),
    )
    resources = (Resource("Setters", 2), Resource("Jig"), Resource("Ann"))
    shop = Shop(jobs, (Machine("M"), Machine("N")), resources=resources, **changes)
    setup_start, setup_end, start, end = np.array([[0, 0, 5], [1, 1, 6], [1, 3, 6], [3, 5, 7]]) * HOUR
    crews = np.array([[2, 2, 2], [0, 0, -1], [1, -1, -1]])
    return make_plan(shop, [0, 1, 0], setup_start, start, end, [0, 1, 2], setup_end, *crews)


def test_only_a_shop_with_people_or_tools_can_be_shown_by_them():
    shop = crew_plan().shop
    assert groupings(two_jobs().shop) == ["machine", "job"]
    assert groupings(shop) == ["machine", "job", "person", "tool"]
    assert groupings(replace(shop, jobs=shop.jobs[1:])) == ["machine", "job", "person"]


def test_by_person_a_pool_has_a_row_for_each_setup_that_it_does_at_once():
    figure = gantt_figure(crew_plan(), Framing("person"))
    drawn = traces(figure)
    assert figure.layout.yaxis.ticktext == ("Setters (1)", "Setters (2)", "Ann")
    assert boxes(drawn["Setter's setup"]) == [(0, 0, 1), (1, 0, 1)]
    assert boxes(drawn["Setup"]) == [(2, 5, 1)]
    assert boxes(drawn["Run"]) == [(2, 1, 2), (2, 3, 2), (2, 6, 1)]
    assert drawn["Setter's setup"].meta["labels"][1][0] == "Wheel · N"


def test_by_tool_shows_the_setup_and_run_that_hold_it():
    drawn = traces(gantt_figure(crew_plan(), Framing("tool")))
    assert (boxes(drawn["Setup"]), boxes(drawn["Run"])) == ([(0, 0, 1)], [(0, 1, 2)])


def test_an_early_setup_ends_when_the_setter_leaves_and_the_machine_is_held_until_the_run():
    drawn = traces(gantt_figure(crew_plan()))
    assert boxes(drawn["Setup"])[1] == (1, 0, 1)
    assert boxes(drawn["Set up and held"]) == [(1, 1, 2)]


def test_hover_text_names_the_crew_and_the_components():
    drawn = traces(gantt_figure(crew_plan()))
    assert "Operator: Ann<br>Setter: Setters<br>Tool: Jig" in drawn["Run"].hovertext[0]
    assert "After Wheel" in drawn["Run"].hovertext[2]
    assert ["by Setters" in text for text in drawn["Setup"].hovertext] == [True, True, False]


def test_an_absence_shows_on_the_persons_row_and_pauses_the_run_on_the_machines():
    plan = crew_plan(downtime=(Downtime(6 * HOUR + 900, 6 * HOUR + 1800, "Ann", "Dentist"),))
    plan = replace(plan, end=plan.end + np.array([0, 0, 900]))
    assert boxes(traces(gantt_figure(plan, Framing("person")))["Away"]) == [(2, 6.25, 0.25)]
    assert boxes(traces(gantt_figure(plan))["Time off"]) == [(0, 6.25, 0.25)]


def test_selecting_an_assembly_lights_it_up_with_its_components():
    figure = gantt_figure(crew_plan(), focus=Focus(selected=2))
    assert [opacity == 1 for opacity in traces(figure)["Run"].marker.opacity] == [False, True, True]
    assert (figure.layout.meta["selected"], figure.layout.meta["links"]) == (2, [[1, 2]])
