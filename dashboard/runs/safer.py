"""The search for a safer plan, on a background thread."""

import logging
import threading
from typing import Literal

from dashboard.runs.search import Request
from solver.model.plan import Plan
from solver.risk.safer.make_safer import SaferPlan, make_safer


class SaferSearch:
    """A search that ends in an `outcome` or a `mishap`. Its plan is stored only if the planner takes it."""

    def __init__(self, request: Request, plan: Plan, variation: float, extra_cost: float) -> None:
        self.request, self.plan, self.variation, self.extra_cost = request, plan, variation, extra_cost
        self.phase: Literal["queued", "searching"] = "queued"
        self.fraction = 0.0
        self.outcome: SaferPlan | None = None
        self.mishap = ""
        self.stop = threading.Event()
        self.over = threading.Event()
        self.is_wanted = True

    def interrupt(self) -> None:
        """Stop because Shopfront is closing."""
        self.stop.set()

    def cancel(self) -> None:
        """Withdraw a search that never began."""
        self.is_wanted = False

    def run(self, fair_threads: int) -> None:
        """It needs only one of the threads."""
        request, settings = self.request, self.request.settings
        try:
            self.outcome = make_safer(
                self.plan,
                variation=self.variation,
                extra_cost=self.extra_cost,
                time_limit=None if settings.generations else settings.time_limit,
                generations=settings.generations,
                seed=settings.seed,
                weights=request.weights,
                limits={str(name): high for name, high in request.limits},
                baseline=request.baseline,
                freeze=settings.freeze if request.baseline else 0.0,
                move_weight=request.move_weight,
                on_progress=self._on_progress,
                stop=self.stop,
            )
        except Exception as error:  # whatever it is, the planner must hear of it
            logging.getLogger(__name__).exception("The search for a safer plan failed")
            self.mishap = f"The search failed: {str(error) or type(error).__name__}"

    def _on_progress(self, fraction: float) -> None:
        self.fraction = fraction
