"""One tab's hold on a scenario. Every change goes to the workspace at once."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import msgspec
import numpy as np
from numpy.typing import ArrayLike

from dashboard.runs.search import Request, Search
from dashboard.scenario.clock import wall_time
from dashboard.scenario.risk import has_chances
from dashboard.scenario.services import Services
from dashboard.scenario.shop_edits import draft_of, split_variation, with_typed_progress
from dashboard.scenario.view import ScenarioView
from dashboard.workspace.errors import ConflictError, PlansReplacedError
from dashboard.workspace.history import Snapshot
from dashboard.workspace.packing import Tables
from dashboard.workspace.parts import Draft, SavedPlan
from dashboard.workspace.settings import MeasureName, SolveSettings
from dashboard.workspace.state import Adjustment, Choice, Issue, Priorities, run_changes
from dashboard.workspace.store import GUARDED, ScenarioEntry
from solver.decision.scoring import ScaleName
from solver.model.checks.verify import require_valid
from solver.model.objectives import EXPECTED, MEASURES
from solver.model.plan import Plan
from solver.model.problems import ShopError
from solver.model.shop import Shop
from solver.replanning.finished import without_jobs
from solver.replanning.validity import without_pins_from
from solver.tables.values.numbers import significant
from solver.tables.writing.shop_tables import shop_to_tables

ADJUSTMENTS_KEPT = 50
CLOSED_ORDERS_KEPT = 1000
_RUN_FIELDS = tuple(run_changes(None))
_revisions = itertools.count(1)


class OpenScenario(ScenarioView):
    """The scenario that a tab has open, as it last saw it, so that a stale form undoes no other's work.

    A change that clashes with another tab's goes into a copy of the scenario, and `notice` says so.
    """

    def __init__(self, services: Services, scenario_id: int | None = None, browser: str = "") -> None:
        self.services = services
        self.browser = browser
        self.notice = ""
        self.mappings = services.workspace.mappings
        self.save_mapping = services.workspace.save_mapping
        self.delete_mapping = services.workspace.delete_mapping
        self.open(scenario_id)

    def scenarios(self) -> list[ScenarioEntry]:
        return self.services.workspace.scenarios()

    def view_of(self, scenario_id: int) -> ScenarioView:
        if scenario_id == self.id:
            return self
        stored = self.services.workspace.read(scenario_id)
        return ScenarioView(scenario_id, stored.name, stored.state)

    def open(self, scenario_id: int | None = None) -> None:
        """Show a scenario as it is now: the latest one, if this is not there."""
        if scenario_id is None or all(entry.id != scenario_id for entry in self.scenarios()):
            scenario_id = self.services.usual_scenario()
        self.id = scenario_id
        self._show(self.services.workspace.read(scenario_id))

    def duplicate(self, name: str) -> int:
        """Copy the scenario with its results, and open the copy."""
        self.open(self.services.workspace.create(name, self.state, self.id))
        return self.id

    def switch_to(self, scenario_id: int) -> None:
        """Open a scenario, and have new tabs open on it too."""
        self.open(scenario_id)
        self.services.workspace.mark_opened(self.id)

    def delete(self, scenario_id: int) -> None:
        self.services.runner.abandon(scenario_id)
        self.services.workspace.delete(scenario_id)
        if scenario_id == self.id:
            self.open()

    def sync(self, *, everything: bool = False) -> None:
        """Take in a search that has ended. Other tabs' edits come in only with `everything`."""
        try:
            stored = self.services.workspace.read(self.id)
        except ConflictError:
            self.is_behind = self.is_deleted = True
            return
        if everything and stored.state != self.state:
            return self._show(stored)
        taken = _RUN_FIELDS if stored.state.run != self.state.run else ("mishap",)
        self._show(stored, {field: getattr(stored.state, field) for field in taken})

    def save_tables(
        self, tables: Tables, description: str, *, fresh: bool = False, export: Tables | None = None
    ) -> None:
        """`fresh` means another shop altogether, so the old one's results, search and issued plan go too.

        Its tables, or else `export`, then count as the last export."""
        if fresh and self.search and self.search.request.browser == self.browser:
            self.services.runner.abandon(self.id)
        own, variation = split_variation(tables)
        draft = Draft.of(own if fresh else with_typed_progress(own, self.state.draft.tables))
        afresh = run_changes(None) | {"issued": None, "closed_orders": ()} if fresh else {}
        afresh |= {"last_export": Draft.of(export or tables), "variation": 0.0} if fresh else {}
        self._change({"draft": draft} | afresh | ({"variation": variation} if variation else {}), description)

    def apply_update(
        self,
        tables: Tables,
        export_tables: Tables,
        description: str,
        closed: Sequence[str] = (),
        variation: float | None = None,
    ) -> None:
        """Take the updated shop, and remember its export and the orders that it `closed`, as one step."""
        names = tuple(dict.fromkeys((*closed, *self.state.closed_orders)))[:CLOSED_ORDERS_KEPT]
        changes = {"draft": Draft.of(tables), "last_export": Draft.of(export_tables), "closed_orders": names}
        self._change(changes | ({} if variation is None else {"variation": variation}), description)

    def save_shop(self, shop: Shop, description: str, *, fresh: bool = False) -> None:
        if fresh:
            self.save_tables(shop_to_tables(shop), description, fresh=True)
        else:
            varied = {} if shop.variation == self.state.variation else {"variation": shop.variation}
            self._change({"draft": draft_of(shop, self.state.draft), **varied}, description)

    def set_priorities(self, comparisons: ArrayLike, method: str) -> None:
        given: dict[str, Any] = {
            "comparisons": np.asarray(comparisons, dtype=float).tolist(),
            "method": method,
        }
        self._set_priorities(given, "Change the priorities")

    def set_scale(self, scale: ScaleName) -> None:
        self._set_priorities({"scale": scale}, "Change the scale")

    def set_move_weight(self, weight: float) -> None:
        self._set_priorities({"move_weight": float(weight)}, "Change the weight of moves")

    def _set_priorities(self, given: dict[str, Any], description: str) -> None:
        fields = msgspec.structs.asdict(self.state.priorities) | given
        self._change({"priorities": msgspec.convert(fields, Priorities)}, description)

    def set_settings(self, settings: SolveSettings) -> None:
        self._change({"settings": settings})

    def set_variation(self, share: float) -> None:
        self._change({"variation": significant(share)}, "Change how much times vary")

    def set_limits(self, limits: Mapping[str, tuple[float, float]]) -> None:
        ranges = {name: np.nan_to_num(np.sort(limits[name])) for name in MEASURES if name in limits}
        self._change({"limits": tuple((name, *map(float, span)) for name, span in ranges.items())})

    def choose(self, index: int | None) -> None:
        """Choose a plan, or with None follow the recommendation. Moves by hand are dropped."""
        if index is None:
            self._change({"choice": Choice()}, "Follow the recommendation")
        elif 0 <= index < len(self.values):
            self._change({"choice": Choice(int(index))}, f"Choose plan {index + 1}")

    def adjust(self, plan: Plan, description: str, *, with_its_shop: bool = False) -> None:
        """Put a plan on show. `with_its_shop` saves the shop in the same step, for one Undo to take back."""
        moves = (*self.state.choice.adjustments, Adjustment(SavedPlan.of(require_valid(plan)), description))
        shop = {"draft": draft_of(plan.shop, self.state.draft)} if with_its_shop else {}
        self._change({"choice": Choice(self.shown, moves[-ADJUSTMENTS_KEPT:]), **shop}, description)

    def undo_adjustment(self) -> None:
        """Take back the last move or accepted order, with all that the shop holds because of it."""
        if not self.is_adjusted:
            return
        changes: dict[str, Any] = {"choice": Choice(self.chosen, self.state.choice.adjustments[:-1])}
        order, (earlier, adjusted) = self.accepted_order, self.plans_by_hand[-2:]
        if self.shop:
            shop = without_jobs(self.shop, [order] if order else [])
            changes["draft"] = draft_of(without_pins_from(shop, adjusted, earlier), self.state.draft)
        self._change(changes, f"Withdraw {order}" if order else "Take back a move")

    def issue(self) -> None:
        """Give the plan on show to the floor. It stays on show, whatever the priorities become."""
        if self.plan is None:
            return
        following = self.state.issued.number + 1 if self.state.issued else 1
        number = self.services.workspace.next_issue(self.id, following)
        issued = Issue(SavedPlan.of(self.plan), number, wall_time())
        choice = Choice(self.shown, self.state.choice.adjustments)
        self._change({"issued": issued, "choice": choice}, "Issue the plan to the floor")

    def undo(self) -> None:
        self._travel(back=True)

    def redo(self) -> None:
        self._travel(back=False)

    @property
    def search(self) -> Search | None:
        return self.services.runner.search_of(self.id)

    @property
    def is_solving(self) -> bool:
        return self.search is not None

    def start_solve(self, focus: bool = False, *, stay_close: bool = False) -> None:
        """Search in the background. With `focus`, near the priorities and within the brush.

        It keeps close to the issued plan or, if there is none and `stay_close` is set, to the plan on show.
        """
        if self.shop is None:
            raise ShopError(self.problems)
        if self.is_deleted:
            self._continue_in_copy({}, "This scenario was deleted in another tab.")
        elif self.search and self.search.request.browser != self.browser:
            self._continue_in_copy({}, "Another browser is solving this scenario.")
        earlier = (self.plan, *self.result.plans) if self.plan and self.result else ()
        baseline = self.floor_plan or (self.plan if stay_close else self.baseline if focus else None)
        request = Request(
            self.id,
            self.browser,
            self.shop,
            self.settings,
            self.weights,
            warm_start=tuple(dict.fromkeys(earlier)) if focus or self.settings.warm_start else (),
            focus=focus,
            limits=self._limits_for(focus, has_baseline=baseline is not None),
            scale=self.state.priorities.scale or "shop",
            baseline=baseline,
            move_weight=self.state.priorities.move_weight,
        )
        self._change({"mishap": ""})
        self.services.runner.submit(request, SavedPlan.of(self.plan) if self.plan else None)

    def _limits_for(self, focus: bool, *, has_baseline: bool) -> tuple[tuple[MeasureName, float], ...]:
        limits = {name: high for name, _, high in self.state.limits if focus}
        if not (self.shop and has_chances(self.shop)):
            limits = {name: high for name, high in limits.items() if name not in EXPECTED}
        if has_baseline and (most := self.settings.most_moves) is not None:
            limits["moved"] = min(float(most), limits.get("moved", most))
        return tuple(limits.items())

    def _change(self, changes: dict[str, Any], description: str = "") -> None:
        if self.state.with_changes(changes) == self.state:
            return
        try:
            self._show(self.services.workspace.change(self.id, self.state, changes, description), changes)
        except PlansReplacedError as replaced:
            self.sync()
            if "draft" in changes and ("choice" not in changes or "run" in changes):
                self._change(changes, description)
            else:
                self.notice = f"{replaced} Your last change was not applied to them."
        except ConflictError as conflict:
            self._continue_in_copy(changes, str(conflict), description)

    def _continue_in_copy(self, changes: dict[str, Any], cause: str, description: str = "") -> None:
        original = self.name
        self.duplicate(f"{original[:60]} (my copy)")
        self._change(changes, description)
        self.notice = f'{cause} So that nothing is overwritten, you are now in a copy of "{original}".'

    def _travel(self, *, back: bool) -> None:
        try:
            self._show(self.services.workspace.travel(self.id, self.state, back=back))
        except ConflictError as conflict:
            self.notice = f"{conflict} Nothing was {'undone' if back else 'redone'}."
            self.sync(everything=True)

    def _show(self, stored: Snapshot, changes: dict[str, Any] | None = None) -> None:
        """Show all that is stored, or only `changes` to what this tab shows."""
        state = stored.state if changes is None else self.state.with_changes(changes)
        if changes is None or state != self.state:
            self.state, self.revision = state, next(_revisions)
        self.name, self.undo_label, self.redo_label = stored.name, stored.undo, stored.redo
        self.is_behind = any(getattr(stored.state, field) != getattr(state, field) for field in GUARDED)
        self.is_deleted = False
