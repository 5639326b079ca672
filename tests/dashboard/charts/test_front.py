from dataclasses import replace

import numpy as np
import pytest

from dashboard.charts.front import Front, parallel_figure, parallel_lines_figure, scatter_figure
from solver.decision.ranking import Ranking
from solver.decision.scoring import Scale, as_rows, weight_vector
from solver.model.objectives import OBJECTIVES
from solver.model.shop import Shop

VALUES = np.array([[10, 5, 0, 30, 9, 200], [20, 4, 0, 28, 8, 100], [15, 6, 0, 29, 7, 150]], dtype=float)
WHOLE = Front(
    Shop((), (), time_unit="min"),
    VALUES,
    np.array([0.9, 0.2, 0.5]),
    np.ones(3, bool),
    {},
    0,
    OBJECTIVES,
    np.arange(3),
)
BRUSHED = replace(WHOLE, visible=np.array([False, True, True]), limits={"cost": (90, 160)}, chosen=2)


def test_six_axes_carry_every_plan_with_the_best_drawn_last():
    lines = parallel_figure(WHOLE).data[0]
    assert tuple(axis.name for axis in lines.dimensions) == OBJECTIVES
    assert lines.dimensions[0].values == (20, 15, 10)
    assert lines.dimensions[0].label.endswith("(min)")
    assert lines.line.color == (0.2, 0.5, 0.9)


def test_an_axis_on_which_all_plans_agree_shows_only_that_value():
    ticks = [axis.tickvals for axis in parallel_figure(WHOLE).data[0].dimensions]
    assert ticks == [None, None, (0,), None, None, None]


def test_a_brush_is_drawn_again_and_changes_no_colour_or_axis():
    whole, brushed = parallel_figure(WHOLE).data[0], parallel_figure(BRUSHED).data[0]
    assert [axis.constraintrange for axis in brushed.dimensions] == [None] * 5 + [
        (96, 160)
    ]  # 96 is the axis's foot
    assert brushed.line == whole.line
    assert [axis.range for axis in brushed.dimensions] == [axis.range for axis in whole.dimensions]


def test_the_chosen_line_crosses_each_axis_at_that_plans_value():
    figure = parallel_figure(BRUSHED)
    corners = [map(float, corner.split(",")) for corner in figure.layout.shapes[-1].path[1:].split("L")]
    for column, (x, y) in enumerate(corners):
        bottom, top = figure.data[0].dimensions[column].range
        assert (x, bottom + y * (top - bottom)) == pytest.approx((column / 5, VALUES[2, column]), abs=1e-3)


def test_a_single_plan_lies_in_the_middle_of_every_axis():
    single = replace(WHOLE, values=VALUES[:1], scores=np.ones(1), visible=np.ones(1, bool))
    assert single.heights.tolist() == [[0.5] * 6]
    assert [len(trace.y) for trace in parallel_lines_figure(single).data if trace.mode == "lines"][-1] == 7


def test_the_fallback_needs_no_webgl_and_greys_the_plans_outside_the_limits():
    figure = parallel_lines_figure(BRUSHED)
    outside, *inside = (trace.y.count(None) for trace in figure.data)
    assert {trace.type for trace in figure.data} == {"scatter"}
    assert (outside, sum(inside)) == (1, 2)
    assert figure.layout.meta["limits"] == [["cost", 90, 160]]


def test_each_point_of_the_scatter_names_its_plan():
    outside, inside, chosen = scatter_figure(BRUSHED, "makespan", "cost").data
    assert (outside.customdata, inside.customdata, chosen.customdata) == ((0,), (1, 2), (2,))
    assert (inside.x, inside.y) == ((20, 15), (100, 150))
    assert chosen.hovertext[0].startswith("<b>Plan 3</b>, score 0.500")


def test_the_axes_close_in_on_the_plans_drawn_which_keep_their_numbers():
    ranking = Ranking(as_rows(VALUES), Scale.over(VALUES), weight_vector({"cost": 1}))
    front = Front.of(WHOLE.shop, ranking, ["cost", "late_jobs"], {}, 2, np.array([False, True, False]))
    assert front.ranges[0].tolist() == [98, 152]
    assert [line[0] for line in parallel_figure(front).layout.meta["lines"]] == [1, 2]
    assert scatter_figure(front, "cost", "late_jobs").data[-1].customdata == (2,)
