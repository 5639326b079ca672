"""Which operations a Gantt chart shows, and on which rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboard.charts.colour_numbers import colour_numbers
from dashboard.charts.gantt_rows import Grouping, Rows, job_of
from dashboard.charts.theme import Palette, Trace, job_colour
from dashboard.charts.time_axis import TimeAxis
from dashboard.charts.unknown_times import unknown_times
from solver.model.measure import Measures, job_columns, measure
from solver.model.plan import Plan
from solver.model.shop import Progress, Shop
from solver.reports.order_columns import order_columns

BAR_HEIGHT = 0.76  # of a row
_NO_COLOUR = "#d0d4da"


@dataclass(frozen=True)
class GanttView:
    """What a Gantt chart shows.

    Jobs take their colours from `colour_by`, one of the `order_columns`, or else have one each."""

    plan: Plan
    by: Grouping
    rows: Rows
    axis: TimeAxis
    colours: Palette
    progress: Sequence[Progress]
    colour_by: str | None = None

    @property
    def shop(self) -> Shop:
        """The shop that the plan was made for."""
        return self.plan.shop

    @cached_property
    def measures(self) -> Measures:
        """Setup, run and completion times."""
        return measure(self.plan)

    @cached_property
    def job_of(self) -> NDArray[np.int64]:
        """Each operation's job."""
        return job_of(self.shop)

    @property
    def row_of(self) -> NDArray[np.int64]:
        """The row of each operation's run, or -1 if it is not shown."""
        return self.rows.of_run

    @cached_property
    def tardiness(self) -> NDArray[np.int64]:
        """Seconds by which each job misses its due date, or 0."""
        return np.maximum(self.measures.completion - job_columns(self.shop).due, 0).astype(np.int64)

    @cached_property
    def order_texts(self) -> dict[str, list[str]]:
        """Each job's part, customer and other columns."""
        return order_columns(self.shop)

    @cached_property
    def colour_key(self) -> dict[str, str]:
        """The colour of each text in the `colour_by` column."""
        texts = sorted(set(self.order_texts[self.colour_by]) - {""}) if self.colour_by else []
        return {text: job_colour(position) for position, text in enumerate(texts)}

    @cached_property
    def job_colours(self) -> list[str]:
        """One for each job. A job with nothing in the `colour_by` column is grey."""
        if self.colour_by is None:
            return [job_colour(number) for number in colour_numbers(self.shop)]
        return [self.colour_key.get(text, _NO_COLOUR) for text in self.order_texts[self.colour_by]]

    @cached_property
    def status(self) -> dict[int, str]:
        """The status of each operation that is done, running or pinned."""
        index = self.shop.operation_index
        return {index[key]: row.status for row in self.progress if (key := (row.job, row.operation)) in index}

    @cached_property
    def is_done(self) -> NDArray[np.bool_]:
        """For each operation."""
        done = [index for index, status in self.status.items() if status == "done"]
        return np.isin(np.arange(len(self.plan.start)), done)

    def shown(self, operations: ArrayLike) -> NDArray[np.int64]:
        """Those of the operations whose rows are in the chart, and whose times are known."""
        indices = np.asarray(operations, dtype=np.int64)
        return indices[(self.row_of[indices] >= 0) & ~unknown_times(self.shop).run[indices]]

    def bars(self, name: str, rows: ArrayLike, start: ArrayLike, end: ArrayLike, **style: Any) -> Trace:
        """One trace for many bars: a trace for each would be far too slow."""
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": np.asarray(rows).tolist(),
            "base": self.axis.points(start),
            "x": self.axis.lengths(start, end),
            "width": BAR_HEIGHT,
            "hoverinfo": "text" if "hovertext" in style else "skip",
        } | style
