import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

from dashboard.charts.export import gantt_html
from dashboard.charts.gantt import gantt_figure
from dashboard.charts.gantt_view import Focus, Framing, Marking
from dashboard.charts.theme import DARK, LIGHT, Heading, job_colour
from dashboard.charts.time_axis import Period, TimeAxis, plan_span
from solver.model.plans.measure import make_plan
from solver.model.shop import DAY, HOUR, Downtime, Job, Machine, Operation, Option, Progress, Shift, Shop

FRIDAY = datetime(2027, 3, 5, 8)
WEEKDAYS = (Shift((0, 1, 2, 3, 4), 8 * HOUR, 16 * HOUR),)


def two_jobs(first="A", **changes):
    """A: saw 0-2, then 007 3-6 after 1 h of setup, due at 4. B: released at 1, saw 2-3, due at 7."""
    cut = Operation("10", (Option("Saw", 2 * HOUR), Option("007", 4 * HOUR)), "Cut")
    turn = Operation("20", (Option("007", 3 * HOUR, setup=HOUR),))
    jobs = (
        Job(first, (cut, turn), due=4 * HOUR),
        Job("B", (Operation("10", (Option("Saw", HOUR),)),), release=HOUR, due=7 * HOUR),
    )
    shop = Shop(jobs, (Machine("Saw"), Machine("007"), Machine("Idle")), **changes)
    return make_plan(shop, [0, 1, 0], *np.array([[0, 2, 2], [0, 3, 2], [2, 6, 3]]) * HOUR)


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def boxes(trace):
    return list(zip(trace.y, trace.base, trace.x, strict=True))


def test_each_operation_is_a_bar_on_its_machine_in_its_jobs_colour():
    figure = gantt_figure(two_jobs())
    runs = traces(figure)["Run"]
    assert figure.layout.yaxis.ticktext == ("Saw", "007", "Idle")
    assert boxes(runs) == [(0, 0, 2), (1, 3, 3), (0, 2, 1)]
    assert list(runs.marker.color) == [job_colour(0), job_colour(0), job_colour(1)]


def test_by_job_has_a_row_for_each_job_and_labels_bars_with_the_machine():
    figure = gantt_figure(two_jobs(), Framing("job"))
    runs = traces(figure)["Run"]
    assert figure.layout.yaxis.ticktext == ("<b>A (late)</b>", "B")
    assert runs.y == (0, 0, 1)
    assert runs.meta["labels"][1] == ["20 · 007", "007", "20"]


def test_an_order_keeps_its_colour_while_others_come_and_go():
    def colours(*names):
        cut = (Operation("10", (Option("Saw", HOUR),)),)
        shop = Shop(tuple(Job(name, cut) for name in names), (Machine("Saw"),))
        start = np.arange(len(names)) * HOUR
        plan = make_plan(shop, [0] * len(names), start, start, start + HOUR)
        return dict(zip(names, traces(gantt_figure(plan))["Run"].marker.color, strict=True))

    monday, tuesday = colours("WO-101", "WO-102", "WO-103"), colours("Spare", "WO-103", "X103", "Rush 1")
    assert monday["WO-103"] == tuesday["WO-103"]
    assert (len(set(monday.values())), len(set(tuesday.values()))) == (3, 4)


def test_past_work_is_not_drawn_at_times_that_nobody_recorded():
    progress = (Progress("A", "10", "done", "Saw"), Progress("A", "20", "running", "007", quantity_done=0))
    shop = two_jobs(now=9 * HOUR, progress=progress).shop
    plan = make_plan(shop, [0, 1, 0], *np.array([[0, 8, 9], [0, 9, 9], [0, 12, 10]]) * HOUR)
    drawn = traces(gantt_figure(plan))
    assert drawn["Run"].meta["operations"] == [1, 2]
    assert not {"Setup", "Takes no time"} & set(drawn)
    assert plan_span(plan)[0] == 9 * HOUR


def test_a_hundred_jobs_have_a_hundred_colours():
    assert len({job_colour(position) for position in range(100)}) == 100


def test_a_setup_is_a_thinner_bar_before_its_run():
    drawn = traces(gantt_figure(two_jobs()))
    assert boxes(drawn["Setup"]) == [(1, 2, 1)]
    assert drawn["Setup"].width < drawn["Run"].width


def test_a_late_job_is_outlined_flagged_and_hatched_after_its_due_date():
    drawn = traces(gantt_figure(two_jobs()))
    assert boxes(drawn["Late order"]) == [(0, 0, 2), (1, 3, 3)]
    assert boxes(drawn["Past due"]) == [(1, 4, 2)]
    assert drawn["Run"].meta["labels"][1:] == [["! A · 20", "! A", "A"], ["B · 10", "B"]]
    assert "late by 2 h" in drawn["Run"].hovertext[0]
    assert "on time" in drawn["Run"].hovertext[2]


def test_only_the_due_dates_of_late_or_selected_jobs_show_unasked():
    def marks(**options):
        drawn = gantt_figure(two_jobs(), **options).data
        return {each.name: (each.x, each.visible != "legendonly") for each in drawn if each.type == "scatter"}

    assert marks() == {"Due": ((4,), True), "Other due dates": ((7,), False), "Releases": ((1,), False)}
    assert marks(focus=Focus(selected=1))["Due"] == ((7,), True)
    assert marks(framing=Framing("job"))["Due"] == ((4, 7), True)


def test_a_plain_shop_shows_nothing_about_calendars_or_progress():
    figure = gantt_figure(two_jobs())
    assert not {"Time off", "Closed, not to scale", "Down", "Set up and held", "Pinned", "Moved"} & set(
        traces(figure)
    )
    assert not figure.layout.shapes


def test_the_axis_is_in_the_shops_unit():
    plan = two_jobs(time_unit="min")
    figure = gantt_figure(plan, Framing(axis=TimeAxis(plan.shop, Period(0, 10 * HOUR))))
    assert figure.layout.xaxis.ticksuffix == " min"
    assert figure.layout.xaxis.range == pytest.approx((0, 600), abs=10)
    assert boxes(traces(figure)["Run"])[1] == (1, 180, 180)


def test_a_shop_with_a_start_is_described_in_dates():
    figure = gantt_figure(two_jobs(start=FRIDAY))
    assert figure.layout.meta["clock"]["zero"] == (FRIDAY - datetime(1970, 1, 1)).total_seconds()
    assert "2027-03-05 11:00 to 2027-03-05 14:00" in traces(figure)["Run"].hovertext[1]


def test_the_weekend_is_one_narrow_strip_down_the_chart():
    drawn = traces(gantt_figure(two_jobs(start=FRIDAY, shifts=WEEKDAYS)))
    strips = drawn["Closed, not to scale"]
    weekend = strips.hovertext.index("<b>Closed</b><br>2027-03-05 16:00 to 2027-03-08 08:00")
    assert (strips.y[weekend], strips.width[weekend], round(strips.x[weekend] * 60)) == (1, 3, 20)
    assert "Time off" not in drawn


def test_one_machines_downtime_marks_its_row_but_no_jobs_row():
    plan = two_jobs(downtime=(Downtime(3 * HOUR, 5 * HOUR, "Saw", "Blade"),))
    drawn = traces(gantt_figure(plan))
    assert boxes(drawn["Time off"]) == boxes(drawn["Down"]) == [(0, 3, 2)]
    assert "Blade" in drawn["Down"].hovertext[0]
    assert "Time off" not in traces(gantt_figure(plan, Framing("job")))


def test_a_jobs_row_is_shaded_where_its_work_pauses():
    shop = two_jobs(downtime=(Downtime(4 * HOUR, 5 * HOUR, "007"),)).shop
    plan = make_plan(shop, [0, 1, 0], *np.array([[0, 2, 2], [0, 3, 2], [2, 7, 3]]) * HOUR)
    assert boxes(traces(gantt_figure(plan, Framing("job")))["Time off"]) == [(0, 4, 1)]


def test_now_and_pins_are_marked_and_finished_work_fades():
    progress = (Progress("A", "10", "done", "Saw", 0, 2 * HOUR), Progress("B", "10", "pinned", "Saw"))
    figure = gantt_figure(two_jobs(now=2 * HOUR, progress=progress))
    assert [(shape.name, shape.x0) for shape in figure.layout.shapes] == [("Now", 2)]
    assert traces(figure)["Pinned"].x == (2,)
    assert [opacity == 1 for opacity in traces(figure)["Run"].marker.opacity] == [False, True, True]
    assert boxes(traces(figure)["Late order"]) == [(1, 3, 3)]


def test_a_pin_made_after_the_solve_is_marked_and_one_for_a_new_job_is_not():
    pins = (Progress("A", "20", "pinned", "007"), Progress("New", "10", "pinned", "Saw"))
    assert traces(gantt_figure(two_jobs(), marking=Marking(progress=pins)))["Pinned"].x == (3,)


def test_a_chain_is_outlined_and_the_rest_fades():
    drawn = traces(gantt_figure(two_jobs(), focus=Focus(chain=[1])))
    assert boxes(drawn["Chain"]) == [(1, 3, 3)]
    assert [opacity == 1 for opacity in drawn["Run"].marker.opacity] == [False, True, False]


def test_a_moved_operation_is_marked_under_its_middle():
    assert traces(gantt_figure(two_jobs(), marking=Marking(moved=np.array([1]))))["Moved"].x == (4.5,)


def test_chosen_rows_leave_out_the_other_bars():
    figure = gantt_figure(two_jobs(), framing=Framing(rows=[1]))
    assert figure.layout.yaxis.ticktext == ("007",)
    assert boxes(traces(figure)["Run"]) == [(0, 3, 3)]
    assert "Run" not in traces(gantt_figure(two_jobs(), framing=Framing(rows=[2])))


def test_a_bar_may_be_dragged_to_the_machines_that_can_do_it():
    assert traces(gantt_figure(two_jobs()))["Run"].meta["targets"] == [[0, 1], [1], [0]]


def test_a_distant_due_date_does_not_squeeze_the_work():
    def end_with(due):
        plan = two_jobs()
        jobs = (plan.shop.jobs[0], replace(plan.shop.jobs[1], due=due))
        return plan_span(replace(plan, shop=replace(plan.shop, jobs=jobs)))[1]

    assert (end_with(6 * HOUR + 600), end_with(300 * DAY)) == (6 * HOUR + 600, 6 * HOUR)


def test_an_operation_of_no_length_can_still_be_seen():
    shop = Shop((Job("A", (Operation("1", (Option("Saw", 0),)),)),), (Machine("Saw"),))
    figure = gantt_figure(make_plan(shop, [0], [0], [0], [0]))
    assert traces(figure)["Takes no time"].x == (0,)
    assert figure.layout.xaxis.range[0] < 0 < figure.layout.xaxis.range[1]


def test_markup_in_a_name_stays_text():
    figure = gantt_figure(two_jobs("<i>x</i>"), Framing("job"))
    drawn = traces(figure)
    for text in (figure.layout.yaxis.ticktext[0], drawn["Run"].hovertext[0], drawn["Due"].hovertext[0]):
        assert "&lt;i&gt;x&lt;/i&gt;" in text


def test_theme_colours_are_distinct_so_that_the_browser_can_swap_them():
    assert len({*LIGHT, *DARK}) == 2 * len(LIGHT)


def test_the_html_is_repeatable_self_contained_and_private():
    name = "</script><i>x"
    page = gantt_html(two_jobs(name), heading=Heading(name, name))
    assert page == gantt_html(two_jobs(name), heading=Heading(name, name))
    assert '"showSendToCloud": false' in page
    assert "<script src" not in page
    assert "</script><i>x" not in page


def test_exporting_does_not_load_streamlit():
    check = "import sys, dashboard.charts.export; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], cwd=Path(__file__).parents[3]).returncode == 0


def customers_plan():
    orders = [
        Job(name, (Operation("1", (Option("Saw", HOUR),)),), due=DAY, customer=who)
        for name, who in zip("ABC", ("<b>N", "S", "<b>N"), strict=True)
    ]
    starts = np.arange(3) * HOUR
    return make_plan(
        Shop(tuple(orders), (Machine("Saw"),), start=datetime(2027, 1, 4)),
        [0] * 3,
        starts,
        starts,
        starts + HOUR,
    )


def test_bars_can_be_coloured_and_found_by_an_orders_column():
    traces = {
        each.name: each
        for each in gantt_figure(
            customers_plan(), marking=Marking(colour_by="customer"), focus=Focus(found=[1])
        ).data
    }
    first, second, third = traces["Run"].marker.color
    assert first == third == traces["&lt;b&gt;N"].marker.color != second
    assert [opacity == 1 for opacity in traces["Run"].marker.opacity] == [False, True, False]


def test_hover_text_has_the_customer_and_the_due_day():
    traces = {each.name: each for each in gantt_figure(customers_plan()).data}
    assert "Customer: &lt;b&gt;N" in traces["Run"].hovertext[0]
    assert all("end of 2027-01-04" in traces[name].hovertext[0] for name in ("Run", "Due dates"))
    assert gantt_figure(customers_plan()).layout.meta["orders"]["1"]["facts"] == "due 4 Jan · S"
