"""What a Gantt chart is asked to show, and what all its layers need to know of the plan."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dashboard.charts.gantt_rows import Grouping, all_owners, job_of, lay_out
from dashboard.charts.order_labels import colour_numbers
from dashboard.charts.theme import Trace, job_colour
from dashboard.charts.time_axis import TimeAxis, time_axes
from dashboard.charts.unknown_times import unknown_times
from solver.decision.risk import Risk
from solver.model.links import links
from solver.model.plan import Plan
from solver.model.plans.measure import measure
from solver.model.shop import Progress, Shop
from solver.model.shop_arrays import job_columns
from solver.reports.order_columns import order_columns

BAR_HEIGHT = 0.76  # of a row
FULL_ROOM = 384  # pixels of rows that fit on a laptop screen under the page's heading
_NO_COLOUR = "#d0d4da"


class Framing(NamedTuple):
    """The rows and the axis. `rows` picks machines, jobs or resources by position, to share `room` pixels.

    Charts that are compared take an `axis` from `time_axes`, and open on the whole of it.
    """

    by: Grouping = "machine"
    rows: Sequence[int] | None = None
    room: int = FULL_ROOM
    axis: TimeAxis | None = None


class Focus(NamedTuple):
    """What stands out: the `selected` job with the `chain` that decides its finish, or the jobs `found`."""

    selected: int | None = None
    chain: Sequence[int] = ()
    found: Collection[int] | None = None

    def operations(self, shop: Shop) -> set[int] | None:
        """Those that stand out, or None if nothing fades. A route takes in the jobs that are linked to it."""
        job, found = job_of(shop), self.found
        if self.selected is not None:
            pairs = (job[[link.first, link.second]].tolist() for link in links(shop))
            found = {self.selected, *(each for pair in pairs if self.selected in pair for each in pair)}
        elif self.chain or found is None:
            return set(self.chain) or None
        return {*self.chain, *np.flatnonzero(np.isin(job, list(found))).tolist()}


class Marking(NamedTuple):
    """`colour_by` is one of the `order_columns`; with none, each job has a colour. `moved` holds operations.

    `progress` replaces the shop's own, so that a pin shows before the next solve.
    """

    colour_by: str | None = None
    moved: Collection[int] = ()
    risk: Risk | None = None
    progress: Sequence[Progress] | None = None


class GanttView:
    """A plan as one chart shows it. `row_of` is the row of each operation's run, or -1."""

    def __init__(self, plan: Plan, framing: Framing, focus: Focus, marking: Marking) -> None:
        self.plan, self.shop, self.by, self.focus, self.marking = plan, plan.shop, framing.by, focus, marking
        owners = all_owners(self.shop, self.by) if framing.rows is None else framing.rows
        self.rows = lay_out(plan, self.by, owners)
        self.row_of, self.job_of = self.rows.of_run, job_of(self.shop)
        self.axis = framing.axis or time_axes([plan])[0]
        self.lit = focus.operations(self.shop)
        self.measures = measure(plan)
        self.order_texts = order_columns(self.shop)

    @cached_property
    def tardiness(self) -> NDArray[np.int64]:
        """Seconds by which each job misses its due date, or 0."""
        return np.maximum(self.measures.completion - job_columns(self.shop).due, 0).astype(np.int64)

    @cached_property
    def colour_key(self) -> dict[str, str]:
        """The colour of each text in the `colour_by` column."""
        column = self.marking.colour_by
        texts = sorted(set(self.order_texts[column]) - {""}) if column else []
        return {text: job_colour(position) for position, text in enumerate(texts)}

    @cached_property
    def job_colours(self) -> list[str]:
        """One for each job. A job with nothing in the `colour_by` column is grey."""
        if self.marking.colour_by is None:
            return [job_colour(number) for number in colour_numbers(self.shop)]
        return [self.colour_key.get(text, _NO_COLOUR) for text in self.order_texts[self.marking.colour_by]]

    @cached_property
    def status(self) -> dict[int, str]:
        """The status of each operation that is done, running or pinned."""
        index, given = self.shop.operation_index, self.marking.progress
        progress = self.shop.progress if given is None else given
        return {index[key]: row.status for row in progress if (key := (row.job, row.operation)) in index}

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
