"""Which operations a Gantt chart shows, and on which rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboard.charts.theme import Palette, Trace, job_colour
from dashboard.charts.time_axis import TimeAxis
from solver.model.measure import Measures, job_columns, measure
from solver.model.plan import Plan
from solver.model.shop import Progress, Shop
from solver.reports.order_columns import order_columns

Grouping = Literal["machine", "job"]
BAR_HEIGHT = 0.64  # of a row
_NO_COLOUR = "#d0d4da"


@dataclass(frozen=True)
class GanttView:
    """What a Gantt chart shows.

    `rows` holds positions in the shop's machines or jobs, from the top down. Jobs take their colours from
    `colour_by`, one of the `order_columns`, or else have one each."""

    plan: Plan
    by: Grouping
    rows: Sequence[int]
    colours: Palette
    progress: Sequence[Progress]
    colour_by: str | None = None

    @property
    def shop(self) -> Shop:
        """The shop that the plan was made for."""
        return self.plan.shop

    @property
    def axis(self) -> TimeAxis:
        """The time axis."""
        return TimeAxis(self.shop)

    @cached_property
    def measures(self) -> Measures:
        """Setup, run and completion times."""
        return measure(self.plan)

    @cached_property
    def job_of(self) -> NDArray[np.int64]:
        """Each operation's job."""
        return np.repeat(np.arange(len(self.shop.jobs)), np.diff(self.shop.first_operation))

    @cached_property
    def row_of(self) -> NDArray[np.int64]:
        """Each operation's row, or -1 if that row is not shown."""
        place = np.full(len(self.shop.machines if self.by == "machine" else self.shop.jobs), -1)
        place[list(self.rows)] = np.arange(len(self.rows))
        return place[self.plan.machine if self.by == "machine" else self.job_of]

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
            return [job_colour(position) for position in range(len(self.shop.jobs))]
        return [self.colour_key.get(text, _NO_COLOUR) for text in self.order_texts[self.colour_by]]

    @cached_property
    def short_names(self) -> list[str]:
        """The jobs' first words if those tell them apart, as in "4101 Shaft"; else their whole names."""
        names = [job.name for job in self.shop.jobs]
        first_words = [name.partition(" ")[0] for name in names]
        return first_words if len(set(first_words)) == len(names) else names

    @cached_property
    def status(self) -> dict[int, str]:
        """The status of each operation that is done, running or pinned."""
        index = self.shop.operation_index
        return {index[key]: row.status for row in self.progress if (key := (row.job, row.operation)) in index}

    def shown(self, operations: ArrayLike) -> NDArray[np.int64]:
        """Those of the operations whose rows are in the chart."""
        indices = np.asarray(operations, dtype=np.int64)
        return indices[self.row_of[indices] >= 0]

    def bars(self, name: str, rows: ArrayLike, start: ArrayLike, end: ArrayLike, **style: Any) -> Trace:
        """One trace for many bars: a trace for each would be far too slow."""
        return {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": np.asarray(rows).tolist(),
            "base": self.axis.points(start),
            "x": self.axis.lengths(np.subtract(end, start)),
            "width": BAR_HEIGHT,
            "hoverinfo": "text" if "hovertext" in style else "skip",
        } | style
