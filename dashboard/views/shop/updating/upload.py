"""An export on its way into the shop. Nothing here changes the scenario until `apply`."""

import uuid
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from dashboard.scenario.clock import seconds_at
from dashboard.scenario.shop_edits import draft_of
from dashboard.ui.session import OpenScenario
from dashboard.views.shop.importing import Import, parse_mappings
from dashboard.views.shop.updating.answers import answers_in, with_answers
from solver.model.plan import Plan
from solver.model.shop import DAY, Shop
from solver.model.timing.working_hours import machine_calendars
from solver.replanning.updating.merge import Cell, Edit
from solver.replanning.updating.update import Update, Updater, has_advanced
from solver.tables.files.sources import Upload
from solver.tables.reading import Reading
from solver.tables.updates import read_export
from solver.tables.writing.shop_tables import shop_to_tables

_OVERRULED = "overruled:"


@dataclass(kw_only=True)
class ExportUpload(Import):
    """An upload that is read as an export of `shop`, whose tables have the key `tables_key`.

    `overruled` has the open work that the planner chose, at the last update, to leave out of the plan."""

    shop: Shop
    tables_key: str
    previous: Shop | None
    baseline: Plan | None
    closed: Sequence[str]
    overruled: Collection[str] = ()
    updater: Updater | None = None
    _runs: dict[object, tuple[Update, list[Edit]]] = field(default_factory=dict)

    @staticmethod
    def begin(
        scenario: OpenScenario, shop: Shop, files: Sequence[Upload], answers: Mapping[str, str]
    ) -> "ExportUpload":
        """Reads with the last export's answers or, if the file does not bear them out, without."""
        last = scenario.state.last_export
        upload = ExportUpload(
            f"update_{uuid.uuid4().hex}",
            files,
            parse_mappings(list(scenario.mappings().values())),
            shop=shop,
            tables_key=scenario.tables_key,
            previous=last.reading[0] if last else None,
            baseline=scenario.floor_plan or scenario.plan,
            closed=scenario.state.closed_orders,
        )
        remembered = answers_in(last.tables) if last else {}
        upload.overruled = {key.removeprefix(_OVERRULED) for key in remembered if key.startswith(_OVERRULED)}
        remembered = {key: answer for key, answer in remembered.items() if not key.startswith(_OVERRULED)}
        if not upload.needs_code_page:
            remembered.pop("encoding", None)
        for known in (remembered, {}) if remembered else ({},):
            upload.answers, upload.questions = {**known, **answers}, {}
            upload.attempt()
            if not upload.problems:
                break
        return upload

    def _read(self) -> Reading:
        self.updater, self._runs = None, {}
        export = read_export(
            self.files,
            self.shop,
            mapping=self.mapping,
            saved_mappings=self.saved_mappings,
            answers=self.answers,
        )
        self.updater = Updater(self.shop, export, self.previous, self.baseline, self.closed)
        self.run()  # so that an export which cannot be merged is refused like any other
        return export.reading

    def run(
        self,
        now: int | None = None,
        keep_missing: bool = False,
        keep: Mapping[Cell, bool] | None = None,
        replies: Mapping[str, str] | None = None,
    ) -> tuple[Update, list[Edit]]:
        assert self.updater
        key = now, keep_missing, tuple((keep or {}).items()), tuple((replies or {}).items())
        if key not in self._runs:
            self._runs[key] = self.updater.run(now, keep_missing, keep, replies)
        return self._runs[key]

    def suggested_now(self, clock: datetime) -> int:
        """The export's own time, else the clock's, else the next working morning if work has gone on."""
        (done, _), shop = self.run(), self.shop
        if done.shop.now != shop.now or done.shop == shop:
            return done.shop.now
        if shop.start is None:
            return max([shop.now, *self._planned_times(done)])
        if (by_clock := seconds_at(clock, shop) or 0) >= shop.now:
            return by_clock
        if not has_advanced(done):
            return shop.now
        today = shop.start + timedelta(seconds=shop.now)
        midnight = round((datetime.combine(today, datetime.min.time()) - shop.start).total_seconds()) + DAY
        mornings = [
            hours.next_working(midnight) for hours in machine_calendars(shop) if hours.works_after(midnight)
        ]
        return min(mornings) if shop.shifts and mornings else shop.now + DAY

    def _planned_times(self, done: Update) -> list[int]:
        """When the plan had the work done that has been done since."""
        if (plan := self.baseline) is None:
            return []
        keys = [(row.job, row.operation) for row in done.progress if row.status == "done"]
        return [
            int(plan.end[plan.shop.operation_index[key]]) for key in keys if key in plan.shop.operation_index
        ]

    def apply(self, scenario: OpenScenario, done: Update, edits: list[Edit], keep_missing: bool) -> None:
        """One step, which one Undo takes back."""
        assert self.updater
        tables = draft_of(done.shop, scenario.state.draft).tables
        if mapping := self.mapping_to_save():
            scenario.save_mapping(mapping.name, mapping.to_json())
        export = shop_to_tables(self.updater.to_remember(done, keep_missing), "long")
        kept = {_OVERRULED + edit.cell.item: "yes" for edit in edits if edit.hides_work and edit.is_kept}
        gone = (*done.finished, *done.missing)
        closed = [name for name in gone if name not in done.shop.job_index]
        variation = None if done.shop.variation == self.shop.variation else done.shop.variation
        scenario.apply_update(
            tables, with_answers(export, self.answers | kept), f"Update from {self.name}", closed, variation
        )
