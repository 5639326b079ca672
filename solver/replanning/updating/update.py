"""The update: yesterday's shop and today's export make today's shop, and an account of what changed."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain
from typing import Any

from solver.model.baseline import Schedule
from solver.model.plan import Plan
from solver.model.problems import Problem, ShopError, listing
from solver.model.shop import Progress, Shop
from solver.replanning.updating.alignment import aligned, on_clock_of
from solver.replanning.updating.doubts import taken_back, work_doubts
from solver.replanning.updating.merge import Cell, Edit, Merge
from solver.replanning.updating.new_machines import NewMachine
from solver.replanning.updating.new_shop import Merged, merged
from solver.replanning.updating.older_export import APPLY, OLDER, setback
from solver.replanning.updating.same_orders import (
    SAME,
    renumbered,
    same_order_questions,
    same_orders,
    with_own_weights,
)
from solver.replanning.updating.statuses import standings
from solver.reports.input_changes import InputChange, input_changes
from solver.tables.files.sources import Source
from solver.tables.questions import Question
from solver.tables.updates import Export, read_export, read_moment


@dataclass(frozen=True)
class Update:
    """The updated shop, and how it differs from the one before.

    `new`, `finished` and `missing` name jobs: those added, those removed as done or cancelled, and the open
    ones that the export lacks. `cancelled` names those among the finished. `progress` has the rows that are
    newly done or running, and `released` the pins that can no longer hold. `changes` has every other
    difference, as table, item, what, before, after. `renamed` pairs the old and new names of orders that are
    the same, and `questions` are those still unanswered.
    """

    shop: Shop
    new: tuple[str, ...] = ()
    finished: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    progress: tuple[Progress, ...] = ()
    released: tuple[Progress, ...] = ()
    changes: tuple[InputChange, ...] = ()
    warnings: tuple[Problem, ...] = ()
    cancelled: tuple[str, ...] = ()
    renamed: tuple[tuple[str, str], ...] = ()
    new_machines: tuple[NewMachine, ...] = ()
    questions: tuple[Question, ...] = ()

    @property
    def completed(self) -> tuple[str, ...]:
        """The `finished` jobs that were not cancelled."""
        return tuple(name for name in self.finished if name not in self.cancelled)


def update(
    shop: Shop,
    export: Shop | Source,
    *,
    now: int | datetime | str | None = None,
    keep_missing: bool = False,
    baseline: Plan | Schedule | None = None,
    **reading: Any,
) -> Update:
    """Bring an export into the shop. `reading` holds options of `read`, for an export that is a file.

    Its `answers` also reply to the update's own `questions`. A `Shop` as the export lacks the columns in
    which it has only defaults. Where the export does not say on which machine work is done, the `baseline`
    does. Raises `ShopError` for an export that cannot be used.
    """
    given = Export.of(export) if isinstance(export, Shop) else read_export(export, shop, **reading)
    if now is not None and not isinstance(now, int):
        now = read_moment(str(now), shop, given, reading.get("date_order"))
    updater = Updater(shop, given, baseline=baseline)
    done = updater.run_unasked(now, keep_missing, reading.get("answers") or {}, "keep_missing")
    return replace(done, warnings=(*given.reading.warnings, *done.warnings))


class Updater:
    """An export, ready to be brought into a shop. With the `previous` one, the planner's edits stay.

    `closed` names the orders that earlier updates removed."""

    def __init__(
        self,
        shop: Shop,
        export: Export,
        previous: Shop | None = None,
        baseline: Plan | Schedule | None = None,
        closed: Collection[str] = (),
    ) -> None:
        self.shop, self.previous = shop, previous and on_clock_of(previous, shop)
        self.export = aligned(export, shop, self.previous)
        self.baseline = Schedule.of(baseline) if baseline else None
        names = zip(export.shop.job_index, self.export.shop.job_index, strict=True)
        self._respelt = [f'"{theirs}" as "{ours}"' for theirs, ours in names if theirs != ours]
        self.setback = setback(shop, self.export, self.previous, set(closed))
        self.same_order_questions = list(same_order_questions(shop, self.export, self.previous))

    @property
    def usual_now(self) -> int:
        """The export's own, if that is later than the shop's."""
        return max(self.shop.now, self.export.shop.now) if self.export.shop.now else self.shop.now

    def run(
        self,
        now: int | None = None,
        keep_missing: bool = False,
        keep: Mapping[Cell, bool] | None = None,
        answers: Mapping[str, str] | None = None,
    ) -> tuple[Update, list[Edit]]:
        """The update, and the planner's edits that the export differs from. `keep` decides on those."""
        answers = answers or {}
        if answers.get(OLDER, APPLY) != APPLY:
            raise ShopError(
                [Problem("This is not a choice.", f"Use {APPLY}.", text=answers[OLDER], source=OLDER)]
            )
        names = same_orders(self.shop, self.export, answers)
        shop = renumbered(self.shop, self.export, names) if names else self.shop
        merge = Merge(shop, self.export, self.previous, keep or {}, answers)
        result = merged(merge, self.usual_now if now is None else now, keep_missing, self.baseline)
        result = result._replace(shop=with_own_weights(result.shop, shop, names.values()))
        done = _account(shop, result, self.export.cancelled)
        doubts = chain(self._doubts(done, is_now_given=now is not None), work_doubts(shop, done.shop))
        warnings = (Problem(message, fix, severity="warning") for message, fix in doubts)
        questions = [*([self.setback.question] if self.setback else []), *self.same_order_questions]
        return replace(
            done,
            warnings=(*warnings, *result.warnings),
            renamed=tuple(names.items()),
            questions=tuple(question for question in questions if not answers.get(question.option)),
        ), merge.edits

    def run_unasked(
        self, now: int | None, keep_missing: bool, answers: Mapping[str, str], option: str
    ) -> Update:
        """For where nobody can be asked, so that each doubt is a warning. `option` keeps missing orders."""
        done, edits = self.run(now, keep_missing, answers=answers)
        doubts = []
        if not keep_missing and removes_most(self.shop, done):
            lacked = f"{len(done.missing):,} of the {open_orders(self.shop):,} open orders"
            fix = f"If it is only a part of the order book, update again with {option}."
            doubts.append((f"The export lacks {lacked}, which are removed.", fix))
        if hidden := [edit.cell.item for edit in edits if edit.hides_work and edit.is_kept]:
            message = f"The export still lists work that the shop has as done: {listing(hidden, 6)}."
            doubts.append((message, "It is not planned. If it is open, remove its row of progress."))
        if not self.setback and (undone := taken_back(self.shop, done.shop, "typed")):
            message = f"The export takes back progress that the shop had: {listing(undone, 6)}."
            doubts.append((message, "That work is planned again. Check that the export is the latest one."))
        for question in (one for one in done.questions if one.option != OLDER):
            ours, theirs = question.option.removeprefix(SAME), question.choices[0]
            fate = "Both are planned" if ours in done.shop.job_index else f"{ours} is removed with its pins"
            doubts.append((f"{theirs} may be the same order as {ours}.", f"{fate}, unless that is answered."))
        warnings = [self.setback.warning] if self.setback and OLDER not in answers else []
        warnings += [new.warning for new in done.new_machines]
        own = (Problem(message, fix, severity="warning") for message, fix in doubts)
        return replace(done, warnings=(*done.warnings, *own, *warnings))

    def to_remember(self, done: Update, keep_missing: bool) -> Shop:
        """The next update's previous export: this one, with the earlier ones' values for what it lacks."""
        try:
            shop = self.previous or self.shop
            names = {old: new for old, new in done.renamed if old in shop.job_index}
            merge = Merge(renumbered(shop, self.export, names), self.export)
            return merged(merge, done.shop.now, keep_missing, self.baseline).shop
        except ShopError:
            return self.export.shop

    def _doubts(self, done: Update, *, is_now_given: bool) -> Iterator[tuple[str, str]]:
        shop, now = self.shop, done.shop.now
        if now < shop.now:
            yield f"Now goes back from {shop.describe_time(shop.now)}.", "Check the date."
        elif now == shop.now and not is_now_given and has_advanced(done):
            message = f"Work has gone on, but now is still {shop.describe_time(now)}, and plans start there."
            yield message, "Give the time of the export as now."
        if self._respelt:
            yield f"Jobs were matched despite their spelling: {listing(self._respelt, 5)}.", ""


def has_advanced(done: Update) -> bool:
    """Whether the export tells of work that the shop did not know."""
    gone = set(done.missing) - done.shop.job_index.keys()
    return bool(done.progress or done.finished or gone)


def open_orders(shop: Shop) -> int:
    """One that is only assumed to be done counts too."""
    rows = (row for row in shop.progress if row.status == "done" and row.origin.status != "assumed")
    done = {(row.job, row.operation) for row in rows}
    return sum((job.name, job.operations[-1].label) not in done for job in shop.jobs)


def removes_most(shop: Shop, done: Update) -> bool:
    """Whether the export lacks so many open orders that it may be the wrong file, or a filtered one."""
    return 2 * len(done.missing) > open_orders(shop)


def _account(before: Shop, result: Merged, cancelled: Collection[str]) -> Update:
    shop, old = result.shop, standings(before)
    progress, reopened = [], []
    for key, now in standings(shop).items():
        was = old.get(key)
        if now.row and now.status != "open":
            is_same = was and was.status == now.status and (now.status == "done" or was.pieces == now.pieces)
            progress += [] if is_same else [replace(now.row, quantity_done=now.pieces or None)]
        elif was and was.status != "open":
            reopened.append(
                InputChange("progress", "{} operation {}".format(*key), "status", was.status, "open")
            )
    told = {(row.job, row.operation) for row in (*progress, *result.released)}
    told |= {key for key, was in old.items() if key not in shop.operation_index}
    told_items = {"{} operation {}".format(*key) for key in told} | {change.item for change in reopened}
    both = before.job_index.keys() & shop.job_index.keys()
    changes = [
        change
        for change in input_changes(_only(before, both), _only(shop, both))
        if not (change.item in told_items and (change.table == "progress" or change.what == "quantity done"))
        and (change.table, change.what)
        not in (("settings", "now"), ("jobs", "operations"), ("progress", "origin"))
    ]
    gone = [name for name in before.job_index if name not in both and name not in result.missing]
    return Update(
        shop,
        new=tuple(name for name in shop.job_index if name not in both),
        finished=tuple(gone),
        cancelled=tuple(name for name in gone if name in cancelled),
        new_machines=tuple(result.machines),
        missing=result.missing,
        progress=tuple(progress),
        released=result.released,
        changes=(*changes, *reopened),
    )


def _only(shop: Shop, names: set[str]) -> Shop:
    jobs = tuple(job for job in shop.jobs if job.name in names)
    return replace(shop, jobs=jobs, progress=tuple(row for row in shop.progress if row.job in names))
