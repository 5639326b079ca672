"""The update: yesterday's shop and today's export make today's shop, and an account of what changed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from solver.model.baseline import Schedule
from solver.model.plan import Plan
from solver.model.problems import Problem, ShopError
from solver.model.shop import Progress, Shop
from solver.replanning.updating.alignment import aligned, on_clock_of
from solver.replanning.updating.merge import Cell, Edit, Merge
from solver.replanning.updating.merging import Merged, merged
from solver.replanning.updating.statuses import standings
from solver.reports.input_changes import InputChange, input_changes
from solver.tables.files.sources import Source
from solver.tables.report import listing
from solver.tables.updates import Export, read_export, read_moment


@dataclass(frozen=True)
class Update:
    """The updated shop, and how it differs from the one before.

    `new`, `finished` and `missing` name jobs: those added, those removed as done or cancelled, and the open
    ones that the export lacks. `progress` has the rows that are newly done or running, and `released` the
    pins that can no longer hold. `changes` has every other difference, as table, item, what, before, after.
    """

    shop: Shop
    new: tuple[str, ...] = ()
    finished: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    progress: tuple[Progress, ...] = ()
    released: tuple[Progress, ...] = ()
    changes: tuple[InputChange, ...] = ()
    warnings: tuple[Problem, ...] = ()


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

    A `Shop` as the export lacks the columns in which it has only defaults. Where the export does not say on
    which machine work is done, the `baseline` does. Raises `ShopError` for an export that cannot be used.
    """
    given = Export.of(export) if isinstance(export, Shop) else read_export(export, shop, **reading)
    if now is not None and not isinstance(now, int):
        now = read_moment(str(now), shop, given, reading.get("date_order"))
    done, _ = Updater(shop, given, baseline=baseline).run(now, keep_missing)
    loss = [] if keep_missing else loss_warnings(shop, done, "keep_missing")
    return replace(done, warnings=(*given.reading.warnings, *done.warnings, *loss))


class Updater:
    """An export, ready to be brought into a shop. With the `previous` one, the planner's edits stay."""

    def __init__(
        self,
        shop: Shop,
        export: Export,
        previous: Shop | None = None,
        baseline: Plan | Schedule | None = None,
    ) -> None:
        self.shop, self.previous = shop, previous and on_clock_of(previous, shop)
        self.export, self.baseline = (
            aligned(export, shop, self.previous),
            Schedule.of(baseline) if baseline else None,
        )
        names = zip(export.shop.job_index, self.export.shop.job_index, strict=True)
        self._respelt = [f'"{theirs}" as "{ours}"' for theirs, ours in names if theirs != ours]

    @property
    def usual_now(self) -> int:
        """The export's own, if that is later than the shop's."""
        return max(self.shop.now, self.export.shop.now) if self.export.shop.now else self.shop.now

    def run(
        self, now: int | None = None, keep_missing: bool = False, keep: Mapping[Cell, bool] | None = None
    ) -> tuple[Update, list[Edit]]:
        """The update, and the planner's edits that the export differs from. `keep` decides on those."""
        merge = Merge(self.shop, self.export, self.previous, keep or {})
        result = merged(merge, self.usual_now if now is None else now, keep_missing, self.baseline)
        done = _account(self.shop, result)
        doubts = self._doubts(done, is_now_given=now is not None)
        warnings = (Problem(message, fix, severity="warning") for message, fix in doubts)
        return replace(done, warnings=(*warnings, *result.warnings)), merge.edits

    def to_remember(self, done: Update, keep_missing: bool) -> Shop:
        """The next update's previous export: this one, with the earlier ones' values for what it lacks."""
        try:
            merge = Merge(self.previous or self.shop, self.export)
            return merged(merge, done.shop.now, keep_missing, self.baseline).shop
        except ShopError:
            return self.export.shop

    def _doubts(self, done: Update, *, is_now_given: bool) -> Iterator[tuple[str, str]]:
        shop, theirs, now = self.shop, self.export.shop.now, done.shop.now
        if theirs and theirs < shop.now:
            message = f"The export is of {shop.describe_time(theirs)}, before the shop's now."
            yield message, "Check that it is the latest one."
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
    done = {(row.job, row.operation) for row in shop.progress if row.status == "done"}
    return sum((job.name, job.operations[-1].label) not in done for job in shop.jobs)


def removes_most(shop: Shop, done: Update) -> bool:
    """Whether the export lacks so many open orders that it may be the wrong file, or a filtered one."""
    return 2 * len(done.missing) > open_orders(shop)


def loss_warnings(shop: Shop, done: Update, option: str) -> list[Problem]:
    """For where nobody can be asked before most orders are removed."""
    lacked = f"{len(done.missing):,} of the {open_orders(shop):,} open orders"
    message = f"The export lacks {lacked}, which are removed as finished."
    fix = f"If it is only a part of the order book, update again with {option}."
    return [Problem(message, fix, severity="warning")] if removes_most(shop, done) else []


def _account(before: Shop, result: Merged) -> Update:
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
        and (change.table, change.what) not in (("settings", "now"), ("jobs", "operations"))
    ]
    return Update(
        shop,
        new=tuple(name for name in shop.job_index if name not in both),
        finished=tuple(name for name in before.job_index if name not in both and name not in result.missing),
        missing=result.missing,
        progress=tuple(progress),
        released=result.released,
        changes=(*changes, *reopened),
    )


def _only(shop: Shop, names: set[str]) -> Shop:
    jobs = tuple(job for job in shop.jobs if job.name in names)
    return replace(shop, jobs=jobs, progress=tuple(row for row in shop.progress if row.job in names))
