"""A scenario as the pages read it: its shop, priorities, plans and the plan on show."""

import numpy as np
from numpy.typing import NDArray

from dashboard.scenario.risk import has_chances, risk_of, variations
from dashboard.wording.text import shown_measures
from dashboard.workspace.packing import Run, Tables
from dashboard.workspace.settings import SolveSettings
from dashboard.workspace.state import State
from solver.decision.ahp import ahp_weights
from solver.decision.ranking import Ranking, limit_vector
from solver.decision.risk import Risk
from solver.decision.scoring import Scale, ScaleName, weight_vector
from solver.model.objectives import MEASURES, OBJECTIVES
from solver.model.plan import Plan
from solver.model.problems import Problem
from solver.model.shop import Shop
from solver.replanning.validity import is_outdated, is_same_schedule, still_standing
from solver.reports.dispatch import DRAFT, issue_label
from solver.search.result import Result, scale_of

ACCEPTED = "Accept "  # how the description of an accepted quote begins


class ScenarioView:
    """A read-only scenario.

    Arrays and positions follow `result.plans`; a plan's number is its position plus one."""

    _ranked: tuple[State | None, Ranking] = (None, Ranking(np.empty(0), Scale.over([]), np.empty(0)))
    _on_show: tuple[State | None, Plan | None] = (None, None)

    def __init__(self, scenario_id: int, name: str, state: State) -> None:
        self.id = scenario_id
        self.name = name
        self.state = state

    @property
    def tables(self) -> Tables:
        """A copy of the draft, which may have errors."""
        return {name: frame.copy() for name, frame in self.state.draft.tables.items()}

    @property
    def last_export(self) -> Tables | None:
        """A copy of the tables of the file that was loaded, or updated from, last."""
        export = self.state.last_export
        return {name: frame.copy() for name, frame in export.tables.items()} if export else None

    @property
    def tables_key(self) -> str:
        """Changes when, and only when, the tables do."""
        return self.state.draft.digest

    @property
    def shop(self) -> Shop | None:
        """None while the draft has errors."""
        return self.state.draft.shop_with(self.state.variation)

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.state.draft.reading[1]

    @property
    def comparisons(self) -> NDArray[np.float64]:
        return np.array(self.state.priorities.comparisons)

    @property
    def method(self) -> str:
        return self.state.priorities.method

    @property
    def weights(self) -> dict[str, float]:
        return ahp_weights(self.comparisons, self.state.priorities.method)

    @property
    def settings(self) -> SolveSettings:
        return self.state.settings

    @property
    def run(self) -> Run | None:
        return self.state.run.run if self.state.run else None

    @property
    def run_id(self) -> str:
        """Differs between any two runs, and is empty before the first."""
        return self.state.run.digest if self.state.run else ""

    @property
    def result(self) -> Result | None:
        return self.run.result if self.run else None

    @property
    def previous_plan(self) -> Plan | None:
        """The plan that was on show when the latest run began."""
        return self.state.previous.plan if self.state.previous else None

    @property
    def is_stale(self) -> bool:
        """Whether the shop has changed so that the plan on show no longer stands."""
        return self.plan is not None and (self.shop != self.plan.shop or is_outdated(self.plan))

    @property
    def has_expected(self) -> bool:
        """Whether the plans were ranked on the lateness to be expected."""
        return bool(self.result and self.result.expected_late)

    @property
    def has_other_variation(self) -> bool:
        """Whether the plans, which still stand, were found and ranked for times that vary more or less."""
        if not (self.result and self.shop and (self.has_expected or has_chances(self.shop))):
            return False
        return not self.has_expected or variations(self.result.shop) != variations(self.shop)

    @property
    def floor_plan(self) -> Plan | None:
        """The plan that was issued last."""
        return self.state.issued.plan.plan if self.state.issued else None

    @property
    def is_issued(self) -> bool:
        """Whether the plan on show is the one that the floor has."""
        return bool(self.plan and self.floor_plan and is_same_schedule(self.plan, self.floor_plan))

    @property
    def list_label(self) -> str:
        """What the lists of the plan on show must carry."""
        issued = self.state.issued
        return issue_label(issued.number, issued.time) if issued and self.is_issued else DRAFT

    @property
    def baseline(self) -> Plan | None:
        """The plan against which the run's moves count, if it kept close to one."""
        return (self.floor_plan or self.run.baseline) if self.run and self.run.baseline else None

    @property
    def replaced_plan(self) -> Plan | None:
        """The plan whose place on the floor the one on show would take, or has taken."""
        if self.floor_plan and not self.is_issued:
            return self.floor_plan
        return self.run.baseline if self.run else None

    @property
    def values(self) -> NDArray[np.float64]:
        """A row of `MEASURES` for each plan."""
        run, issued = self.state.run, self.state.issued
        if run is None:
            return np.empty((0, len(MEASURES)))
        return run.values_against(issued.plan) if issued and self.baseline else run.values

    @property
    def measures(self) -> tuple[str, ...]:
        """Those worth showing for these plans."""
        names = shown_measures(self.result.shop, expected=self.has_expected) if self.result else OBJECTIVES
        return (*names, "moved") if self.baseline else names

    @property
    def move_weight(self) -> float:
        """What moves weigh in these plans' scores."""
        return self.state.priorities.move_weight if self.baseline else 0.0

    @property
    def scale_name(self) -> ScaleName:
        return self.state.priorities.scale or (self.result.scale if self.result else "shop")

    @property
    def ranking(self) -> Ranking:
        """Under today's priorities and brush."""
        if self._ranked[0] is not self.state:
            self._ranked = self.state, self._rank()
        return self._ranked[1]

    def _rank(self) -> Ranking:
        result, values = self.result, self.values
        return Ranking(
            values,
            scale_of(result, self.scale_name, values) if result else Scale.over(values),
            weight_vector(self.weights, result.objectives if result else OBJECTIVES, self.move_weight),
            limit_vector({name: high for name, _, high in self.state.limits}),
            limit_vector({name: low for name, low, _ in self.state.limits}, -np.inf),
        )

    @property
    def scores(self) -> NDArray[np.float64]:
        return self.ranking.scores

    @property
    def limits(self) -> dict[str, tuple[float, float]]:
        """The brushed range of each measure that has one."""
        return {name: (low, high) for name, low, high in self.state.limits}

    @property
    def visible(self) -> NDArray[np.bool_]:
        return self.ranking.within

    @property
    def recommended(self) -> int:
        """The best score within the brush or, if it holds no plan, the nearest plan."""
        return int(self.ranking.order[0]) if len(self.values) else 0

    @property
    def chosen(self) -> int | None:
        """None while the planner follows the recommendation."""
        return self.state.choice.index

    @property
    def shown(self) -> int:
        return self.recommended if self.chosen is None else self.chosen

    @property
    def adjustments(self) -> list[str]:
        """What was moved by hand, oldest first."""
        return [move.description for move in self.state.choice.adjustments]

    @property
    def is_adjusted(self) -> bool:
        return bool(self.state.choice.adjustments)

    @property
    def plan(self) -> Plan | None:
        """The plan as adjusted by hand, else the chosen one, else the recommended one.

        It is for today's shop as long as it stands there, as it does after a pin where an operation is."""
        if self._on_show[0] is not self.state:
            plan = self.plans_by_hand[-1] if self.result else None
            self._on_show = self.state, (plan and self.shop and still_standing(plan, self.shop)) or plan
        return self._on_show[1]

    @property
    def risk(self) -> Risk | None:
        """Of the plan on show, if times vary and any order can be late."""
        return risk_of(self.plan, self.state.variation) if self.plan else None

    @property
    def plans_by_hand(self) -> list[Plan]:
        """The plan as it was solved, and then after each of the last two adjustments."""
        adjusted = [move.plan.plan for move in self.state.choice.adjustments[-2:]]
        return [self.result.plans[self.shown], *adjusted] if self.result else []

    @property
    def accepted_order(self) -> str | None:
        """The order that the last adjustment brought in, if it was a quote and not a move."""
        if not self.is_adjusted or not self.adjustments[-1].startswith(ACCEPTED):
            return None
        return self.plans_by_hand[-1].shop.jobs[-1].name
