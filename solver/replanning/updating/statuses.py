"""How far each operation has come, from what the shop recorded and what the export says."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

from solver.model.baseline import Schedule
from solver.model.shop import ROLES, Job, Operation, Progress, Shop
from solver.replanning.progress import progress_by_operation
from solver.replanning.updating.merge import UNKNOWN, Cell, Merge

Key = tuple[str, str]
_STAGES = ("open", "running", "done")


class Standing(NamedTuple):
    """What one shop says of an operation."""

    step: Operation
    row: Progress | None = None

    @property
    def status(self) -> str:
        return self.row.status if self.row and self.row.status != "pinned" else "open"

    @property
    def pieces(self) -> float:
        counted = self.row.quantity_done if self.row else None
        return self.step.quantity_done if counted is None else counted


def standings(shop: Shop) -> dict[Key, Standing]:
    rows = progress_by_operation(shop)
    return {key: Standing(shop.operations[at][1], rows.get(key)) for key, at in shop.operation_index.items()}


class Statuses:
    """The merge of progress. Where the export leaves the machine open, the `baseline`'s is the next best."""

    def __init__(self, merge: Merge, baseline: Schedule | None) -> None:
        self.merge = merge
        self.ours, self.theirs = standings(merge.shop), standings(merge.export.shop)
        self.before = standings(merge.previous) if merge.previous else {}
        self.planned = {(row.job, row.operation): row.machine for row in baseline.rows} if baseline else {}

    def of_job(self, job: Job, passed: Collection[str]) -> tuple[Job, list[Progress]]:
        """The job with its pieces done, and its rows. The `passed` operations are done."""
        found: list[Standing] = []
        is_followed = False
        for step in reversed(job.operations):
            key = job.name, step.label
            now = self._merged(key, step)
            # Work on an operation means that the lot has left those before it.
            if (step.label in passed and now.status != "done") or (is_followed and now.status == "open"):
                guess = Progress(*key, "done", step.options[0].machine)
                now = Standing(step, self._with_what_we_knew(guess, step, is_assumed=True))
            is_followed = is_followed or now.status != "open"
            found.insert(0, self._runnable(key, now))
        return replace(job, operations=tuple(one.step for one in found)), [
            one.row for one in found if one.row
        ]

    def is_assumed(self, row: Progress) -> bool:
        """Whether the export says that it runs, but not where."""
        return (row.job, row.operation) in self.merge.export.assumed

    def is_guess(self, row: Progress) -> bool:
        """Whether nothing at all tells where it runs."""
        return self.certainty(row) == 1

    def certainty(self, row: Progress) -> int:
        """How well we know that the row's machine is running it now.

        From 0 to 4: an old record; a guess; a pin or the baseline; a record borne out; the export's word.
        """
        key = row.job, row.operation
        ours, theirs = (side[key].row if key in side else None for side in (self.ours, self.theirs))
        if not (theirs and theirs.status == "running"):
            return 0
        if not self.is_assumed(row):
            return 4
        return 3 if ours and ours.status == "running" else 2 if ours or key in self.planned else 1

    def _merged(self, key: Key, step: Operation) -> Standing:
        ours, theirs, before = self.ours.get(key, Standing(step)), self.theirs.get(key), self.before.get(key)
        if theirs is None:
            return Standing(step, ours.row)
        status, pieces = ours.status, ours.pieces
        if theirs.status != "open" or ("operations", "status") in self.merge.export.columns:
            is_ahead = _STAGES.index(theirs.status) > _STAGES.index(ours.status)
            status = self._value(key, "status", ours, theirs, before, is_ahead)
        is_counted = self.merge.gives(Operation, "quantity_done") or theirs.pieces
        if is_counted and status == "done":
            pieces = theirs.pieces if theirs.status == "done" else pieces
        elif is_counted:
            pieces = self._value(key, "pieces", ours, theirs, before, theirs.pieces > pieces)
        elif status != ours.status == "done":
            pieces = 0

        row = ours.row if status == ours.status else None
        is_news = not (before and before.row == theirs.row and status == ours.status)
        if theirs.row and theirs.status == status and is_news:
            row = self._with_what_we_knew(theirs.row, step, is_assumed=key in self.merge.export.assumed)
            if status == ours.status == "running" and not is_counted and ours.row.machine == row.machine:  # type: ignore[union-attr]
                row = ours.row if theirs.row.end is None else row
        source = ours if pieces == ours.pieces else theirs
        return _with_pieces(Standing(replace(step, quantity_done=source.step.quantity_done), row), pieces)

    def _value(
        self, key: Key, name: str, ours: Standing, theirs: Standing, before: Standing | None, is_ahead: bool
    ) -> Any:
        """Work that has gone on since the planner's entry is no conflict."""
        had, given = getattr(before, name, UNKNOWN), getattr(theirs, name)
        cell = Cell("progress", "{} operation {}".format(*key), "quantity_done" if name == "pieces" else name)
        return given if is_ahead and given != had else self.merge.value(cell, getattr(ours, name), given, had)

    def _with_what_we_knew(self, row: Progress, step: Operation, *, is_assumed: bool) -> Progress:
        key = row.job, row.operation
        ours = self.ours[key].row if key in self.ours else None
        if is_assumed:
            known = (ours.machine if ours else "", self.planned.get(key, ""))
            is_over = ours is not None and row.status == "done" and ours.status != "pinned"
            fitting = (name for name in known if is_over or step.option_on(name))
            row = replace(row, machine=next(fitting, row.machine))
        if ours is None or ours.machine != row.machine or row.status == "pinned":
            return row
        kept: dict[str, Any] = {role: getattr(row, role) or getattr(ours, role) for role in ROLES}
        if (
            row.start is None
            and ours.status != "pinned"
            and (row.end is None or (ours.start or 0) <= row.end)
        ):
            kept["start"] = ours.start
        if row.end is None and row.status == ours.status == "done" and (row.start or 0) <= (ours.end or 0):
            kept["end"] = ours.end
        return replace(row, **kept)

    def _runnable(self, key: Key, now: Standing) -> Standing:
        """Work that is running keeps the time that it had on its machine, even if the routing has changed."""
        step, row = now
        if not row or row.status != "running" or step.option_on(row.machine) or key not in self.ours:
            return now
        option = self.ours[key].step.option_on(row.machine)
        return Standing(replace(step, options=(*step.options, option)), row) if option else now


def _with_pieces(now: Standing, pieces: float) -> Standing:
    """A new count also outdates the end that was expected of running work."""
    step, row = now
    if now.pieces == pieces:
        return now
    if row and (row.status == "running" or row.quantity_done is not None):
        return Standing(
            step, replace(row, quantity_done=pieces, end=None if row.status == "running" else row.end)
        )
    return Standing(replace(step, quantity_done=pieces), row)
