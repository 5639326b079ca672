"""One search on a background thread: its live state, its checkpoints and its outcome."""

import logging
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from dashboard.workspace.checkpoints import NOTHING_SAVED, SearchRecord
from dashboard.workspace.packing import Milestone, Run
from dashboard.workspace.parts import SavedRun
from dashboard.workspace.settings import MeasureName, SolveSettings
from solver.decision.scoring import MOVE_WEIGHT
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.search.result import Result, SearchReport
from solver.search.solve import solve

CHECKPOINT_SECONDS = 5.0
CHECKPOINT_PLACEMENTS = 50_000  # plans times operations, since the search waits while they are verified
MILESTONES_KEPT = 400


@dataclass(frozen=True)
class Request:
    """A request for a search. `browser` tells who asked."""

    scenario: int
    browser: str
    shop: Shop
    settings: SolveSettings
    weights: Mapping[str, float]
    warm_start: tuple[Plan, ...] = ()
    focus: bool = False
    limits: tuple[tuple[MeasureName, float], ...] = ()
    scale: str = "shop"
    baseline: Plan | None = None
    move_weight: float = MOVE_WEIGHT


class Search:
    """A search on a background thread. `phase`, `report` and `milestones` are only ever replaced whole."""

    def __init__(self, request: Request, record: SearchRecord) -> None:
        self.request = request
        self.phase: Literal["queued", "searching", "saving"] = "queued"
        self.report: SearchReport | None = None
        self.milestones: tuple[Milestone, ...] = ()
        self.expected_late: float | None = None  # in the first plan of the last checkpoint
        self.stop = threading.Event()
        self.over = threading.Event()
        self.is_wanted = True
        self._record = record
        self._interrupted = False
        self._checkpoint: SavedRun | None = None
        self._next_checkpoint = 1.0

    def interrupt(self) -> None:
        """Stop because Shopfront is closing, not because the planner asked."""
        self._interrupted = True
        self.stop.set()

    def cancel(self) -> None:
        """Withdraw a search that never began."""
        self._record.close(None, NOTHING_SAVED if self._interrupted else "")

    def run(self, fair_threads: int) -> None:
        """Search, then store the plans or the reason why there are none."""
        run: SavedRun | None
        try:
            result = self._solve(fair_threads)
            self.phase = "saving"
            run, mishap = self._saved(result, self._interrupted), ""
        except Exception as error:  # whatever it is, the planner must hear of it and keep their work
            logging.getLogger(__name__).exception("The search failed")
            run, mishap = self._checkpoint, f"The search failed: {str(error) or type(error).__name__}"
        self._record.close(run if self.is_wanted else None, mishap)

    def _solve(self, fair_threads: int) -> Result:
        request = self.request
        return solve(
            request.shop,
            **request.settings.solve_arguments(request.shop),
            threads=request.settings.threads or fair_threads,
            weights=request.weights,
            scale=request.scale,
            focus=request.focus,
            limits={str(name): high for name, high in request.limits} or None,
            warm_start=request.warm_start,
            baseline=request.baseline,
            freeze=request.settings.freeze if request.baseline else 0.0,
            move_weight=request.move_weight,
            on_progress=self._on_progress,
            stop=self.stop,
        )

    def _on_progress(self, report: SearchReport) -> None:
        kept = self.milestones
        if len(kept) >= 2 and kept[-1].best == kept[-2].best:
            kept = kept[:-1]  # the last one only marked how far the search had come
        if len(kept) >= MILESTONES_KEPT:
            kept = kept[::2]
        self.milestones = (*kept, Milestone(report.seconds, report.generation, report.best))
        self.report = report
        if report.seconds >= self._next_checkpoint and report.fraction < 1 and not self.stop.is_set():
            self._save_checkpoint(report)

    def _save_checkpoint(self, report: SearchReport) -> None:
        began = time.monotonic()
        plans = min(100, max(7, CHECKPOINT_PLACEMENTS // max(1, len(self.request.shop.operations))))
        result = report.snapshot(plans)
        self.expected_late = next(iter(result.expected_late), None)
        self._checkpoint = self._saved(result, interrupted=True)
        if not self._record.checkpoint(self._checkpoint):
            self.stop.set()
        self._next_checkpoint = report.seconds + max(CHECKPOINT_SECONDS, 30 * (time.monotonic() - began))

    def _saved(self, result: Result, interrupted: bool) -> SavedRun:
        request = self.request
        return SavedRun.of(
            Run(
                result,
                request.settings,
                self.milestones,
                request.focus,
                request.limits,
                interrupted,
                request.baseline,
            )
        )
