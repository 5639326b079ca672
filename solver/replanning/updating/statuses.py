"""How far each operation has come, from what the shop recorded and what the export says."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from solver.model.baseline import Schedule
from solver.model.shop import ROLES, Job, Operation, Origins, Progress, Shop
from solver.model.tasks.translation import fixed_operations
from solver.replanning.progress import is_counted, progress_by_operation
from solver.replanning.updating.merge import STAGES, UNKNOWN, Cell, Merge

Key = tuple[str, str]


class Standing(NamedTuple):
    """What one shop says of an operation."""

    step: Operation
    row: Progress | None = None

    @property
    def status(self) -> str:
        return self.row.status if self.row and self.row.status != "pinned" else "open"

    @property
    def stage(self) -> int:
        return STAGES.index(self.status)

    @property
    def origin(self) -> Origins:
        return self.row.origin if self.row and self.stage else Origins()

    @property
    def pieces(self) -> float:
        counted = self.row.quantity_done if self.row else None
        return self.step.quantity_done if counted is None else counted


def standings(shop: Shop) -> dict[Key, Standing]:
    rows = progress_by_operation(shop)
    return {key: Standing(shop.operations[at][1], rows.get(key)) for key, at in shop.operation_index.items()}


def as_exported(row: Progress) -> Progress:
    """A row that was read from an export. What it calls assumed stays so."""
    origin = Origins._make("exported" if each == "typed" else each for each in row.origin)
    return row if row.status == "pinned" else replace(row, origin=origin)


class Statuses:
    """The merge of progress. Where the export leaves the machine open, the `baseline`'s is the next best.

    What was only assumed gives way to the export. What was typed is an edit like any other.
    """

    def __init__(self, merge: Merge, baseline: Schedule | None, now: int) -> None:
        self.merge, self.now = merge, now
        self.ours, self.theirs = standings(merge.shop), standings(merge.export.shop)
        earlier = standings(merge.previous) if merge.previous else {}
        self.before = {key: one for key, one in earlier.items() if key in self.ours}  # else nothing was typed
        self.planned = {(row.job, row.operation): row.machine for row in baseline.rows} if baseline else {}
        firsts = ((job.name, job.operations[0].label) for job in merge.shop.jobs)
        routed = merge.export.shop.job_index.keys() - merge.export.unrouted
        self._drops_done_work = any(key[0] in routed and key not in self.theirs for key in firsts)

    def of_job(self, job: Job, passed: Collection[str]) -> tuple[Job, list[Progress]]:
        """The job with its pieces done, and its rows. The `passed` operations are done."""
        found: list[Standing] = []
        follower: Standing | None = None
        for now in reversed(list(self._in_turn(job))):
            key = job.name, now.step.label
            is_passed = key[1] in passed and (now.status != "done" or now.origin.status == "assumed")
            # Work on an operation means that the lot has left those before it.
            if is_passed or (follower and now.status == "open"):
                origin = follower.origin.status if follower and not is_passed else "exported"
                step = job.operations[-1 - len(found)]
                guess = Progress(*key, "done", step.options[0].machine, origin=Origins(*[origin] * 5))
                now = Standing(step, self._with_what_we_knew(guess, step, is_assumed=True))
            follower = now if now.stage else follower
            found.insert(0, self._runnable(key, now))
        return replace(job, operations=tuple(one.step for one in found)), [
            one.row for one in found if one.row
        ]

    def _in_turn(self, job: Job) -> Iterator[Standing]:
        """Work that was assumed cannot have begun if what it follows has gone back."""
        is_held_up = False
        for step in job.operations:
            key = job.name, step.label
            now = self._merged(key, step, is_last=step is job.operations[-1])
            yield Standing(step) if is_held_up and now.origin.status == "assumed" else now
            is_held_up = is_held_up or (key in self.ours and now.stage < self.ours[key].stage)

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
        is_recorded = ours and ours.status == "running" and ours.origin.status != "assumed"
        return 3 if is_recorded else 2 if ours or key in self.planned else 1

    def _merged(self, key: Key, step: Operation, *, is_last: bool) -> Standing:
        ours, theirs = self.ours.get(key, Standing(step)), self.theirs.get(key)
        if theirs is None:
            return Standing(step, ours.row)
        status, pieces = self._status(key, ours, theirs, is_last=is_last), ours.pieces
        has_count = self.merge.gives(Operation, "quantity_done") or theirs.pieces > 0
        if has_count and status == "done":
            pieces = theirs.pieces if theirs.status == "done" else pieces
        elif has_count:
            pieces = self._value(key, "pieces", ours, theirs, theirs.pieces > pieces)
        elif status != ours.status == "done" or (
            status != ours.status and ours.origin.quantity_done == "assumed"
        ):
            pieces = 0

        row = ours.row if status == ours.status else None
        if theirs.row and theirs.status == status:
            row = self._confirmed(row, theirs.row, step, has_count=has_count)
        source = ours if pieces == ours.pieces else theirs
        now = _with_pieces(Standing(replace(step, quantity_done=source.step.quantity_done), row), pieces)
        if now.row and now.stage:
            origin = ours.origin.quantity_done if pieces else now.origin.status
            origin = "exported" if has_count and pieces == theirs.pieces else origin
            now = now._replace(row=replace(now.row, origin=now.origin._replace(quantity_done=origin)))
        return now

    def _confirmed(
        self, ours: Progress | None, theirs: Progress, step: Operation, *, has_count: bool
    ) -> Progress:
        """The export's row or, if that tells nothing new, ours of the same status."""
        key = theirs.job, theirs.operation
        told = self._with_what_we_knew(as_exported(theirs), step, is_assumed=self.is_assumed(theirs))
        if ours is None or (
            ours.status == "running" and theirs.end is None and self._is_outdated(ours, has_count)
        ):
            return told
        is_repeated = (
            key in self.before and self.before[key].row == theirs and ours.origin.status != "assumed"
        )
        only_runs = ours.status == "running" and not has_count and told.end is None
        if is_repeated or (only_runs and ours.machine == told.machine):
            return replace(ours, origin=ours.origin._replace(status=told.origin.status))
        return told

    def _status(self, key: Key, ours: Standing, theirs: Standing, *, is_last: bool) -> str:
        export = self.merge.export
        if theirs.stage or ("operations", "status") in export.columns:
            return str(self._value(key, "status", ours, theirs, theirs.stage > ours.stage))
        # With no statuses, an export still says that the order is open, and may say which of its work is.
        is_routed = key[0] not in export.unrouted
        is_open = is_last or (is_routed and (export.has_progress or self._drops_done_work))
        if ours.status != "done" or not is_open:
            return ours.status
        if ours.origin.status == "assumed":
            return "open"
        return str(self.merge.value(_cell(key, "status"), "done", "open", "open"))

    def _is_outdated(self, running: Progress, has_count: bool) -> bool:
        """Whether it would be over by now, or has an assumed end that the export's count improves on."""
        shop = self.merge.shop
        if is_counted(shop, running):
            return False
        is_over = fixed_operations(shop)[shop.operation_index[running.job, running.operation]].end <= self.now
        return is_over or (has_count and running.end is not None and running.origin.end == "assumed")

    def _value(self, key: Key, name: str, ours: Standing, theirs: Standing, is_ahead: bool) -> Any:
        """Work that has gone on since the planner's entry is no conflict."""
        had, given = getattr(self.before.get(key), name, UNKNOWN), getattr(theirs, name)
        fact = "quantity_done" if name == "pieces" else name
        if (is_ahead and given != had) or getattr(ours.origin, fact) == "assumed":
            return given
        return self.merge.value(_cell(key, fact), getattr(ours, name), given, had)

    def _with_what_we_knew(self, row: Progress, step: Operation, *, is_assumed: bool) -> Progress:
        key = row.job, row.operation
        ours = self.ours[key].row if key in self.ours else None
        if is_assumed:
            known = (ours.machine if ours else "", self.planned.get(key, ""))
            is_over = ours is not None and row.status == "done" and ours.status != "pinned"
            fitting = (name for name in known if is_over or step.option_on(name))
            row = replace(row, machine=next(fitting, row.machine))
            if ours and ours.status != "pinned" and ours.machine == row.machine:
                row = replace(row, origin=row.origin._replace(machine=ours.origin.machine))
            elif len({way.machine for way in step.options}) > 1:
                row = replace(row, origin=row.origin._replace(machine="assumed"))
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
        times = {fact: getattr(ours.origin, fact) for fact in ("start", "end") if kept.get(fact) is not None}
        return replace(row, **kept, origin=row.origin._replace(**times))

    def _runnable(self, key: Key, now: Standing) -> Standing:
        """Work that is running keeps the time that it had on its machine, even if the routing has changed."""
        step, row = now
        if not row or row.status != "running" or step.option_on(row.machine) or key not in self.ours:
            return now
        option = self.ours[key].step.option_on(row.machine)
        return Standing(replace(step, options=(*step.options, option)), row) if option else now


def _cell(key: Key, column: str) -> Cell:
    return Cell("progress", "{} operation {}".format(*key), column)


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
