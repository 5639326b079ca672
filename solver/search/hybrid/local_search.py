"""The compiled searches, run in slices. Each is a generator that yields the effort of every short slice."""

from collections.abc import Generator, Iterator
from functools import cached_property
from typing import TypeVar

import numpy as np

from solver.search.context import SearchContext
from solver.search.hybrid.parameters import (
    ANNEALING,
    BALANCING,
    MOVES,
    OFFERS,
    RULE_TUNING,
    SLICE,
    SMALL_SHOP,
    TABU,
    MoveParameters,
)
from solver.search.kernels.archive.dominance import offer
from solver.search.kernels.moves.annealing import anneal
from solver.search.kernels.moves.annealing_state import AnnealingState
from solver.search.kernels.moves.balancing import BALANCE, BalancingState, balance
from solver.search.kernels.moves.path_annealing import PathAnnealingState, anneal_paths
from solver.search.kernels.moves.reinsertion import reinsert_jobs
from solver.search.kernels.moves.scalarisation import CAP, PENALTY, WEIGHT
from solver.search.kernels.moves.tabu import TabuState, tabu_search
from solver.search.kernels.random_stream import new_stream
from solver.search.kernels.schedule.dispatching import dispatch
from solver.search.kernels.schedule.encoding import load_encoding
from solver.search.kernels.schedule.records import (
    CHOICE,
    COST,
    MAX_WORKLOAD,
    ORDER,
    WORKLOAD,
    Array,
)
from solver.search.kernels.schedule.values import Values
from solver.search.plan_builder import PlanBuilder
from solver.search.rules import RuleFactory, RuleWeights, log_uniform

Outcome = TypeVar("Outcome")
Work = Generator[int, None, Outcome]


class LocalSearch:
    """One thread's local searches. What they find gathers in `dominance.finds` until the generation ends."""

    def __init__(self, context: SearchContext, rng: np.random.Generator) -> None:
        self.rng, self.builder = rng, PlanBuilder(context.flat)
        self.arrays, self.schedule = self.builder.arrays, self.builder.schedule
        self.size = len(self.arrays.tasks)
        self.dominance = context.archive.new_filter()
        stream = new_stream(rng)
        self.annealing = AnnealingState.for_shop(self.arrays, stream)
        self.tabu_state = TabuState.for_shop(self.arrays, stream)
        every_step_below = OFFERS.every_step_below[len(context.goal.objectives) > OFFERS.few_objectives]
        self.offer_interval = 0 if self.size < every_step_below else self.size**2 // OFFERS.pairs_per_effort
        self.fills_front = self.size < SMALL_SHOP and len(context.goal.objectives) > 1

    def submit(self, encoding: Array) -> Values:
        """Load an encoding, and offer it to the archive."""
        values = load_encoding(self.arrays, self.schedule, encoding)
        offer(self.dominance, self.schedule, values)
        return values

    def anneal(
        self,
        encoding: Array,
        scalarisation: Array,
        temperature: float,
        effort: int,
        cooling: float = ANNEALING.cooling,
        moves: MoveParameters = MOVES,
    ) -> Work[Array]:
        """Cool from `temperature` in the given effort. Returns and loads the best encoding found."""
        self.submit(encoding)
        annealing, given = self.annealing, self.annealing.parameters[0]
        annealing.scalarisation[:], annealing.progress[:] = scalarisation, 0
        annealing.best[:], annealing.progress["least"] = self.builder.encoding(self.schedule.order), np.inf
        given["first_temperature"], given["last_temperature"] = temperature, temperature * cooling
        given["length"], given["offer_interval"] = effort, self.offer_interval
        given["store_interval"] = ANNEALING.store_interval * self.size * (self.size > ANNEALING.store_above)
        blind_moves = ANNEALING.blind_moves_for_front if self.fills_front else ANNEALING.blind_moves
        given["blind_share"] = blind_moves / (self.size + ANNEALING.size_offset)
        for name, value in vars(moves).items():
            given[name] = value
        for until, spent in _slices(effort):
            anneal(self.arrays, self.schedule, self.annealing, self.dominance, until)
            yield spent
        self.submit(self.annealing.best)
        return self.annealing.best.copy()

    def reinsert(self, encoding: Array, scalarisation: Array, effort: int) -> Work[Array]:
        """Put whole jobs off or hurry them, wherever that pays. Returns the best encoding."""
        annealing = self.annealing
        annealing.scalarisation[:], annealing.progress[:] = scalarisation, 0
        for until, spent in _slices(effort):
            self.submit(encoding)
            reinsert_jobs(self.arrays, self.schedule, annealing, self.dominance, until)
            encoding = annealing.best.copy()
            yield spent
        return encoding

    def anneal_paths(
        self,
        encoding: Array,
        scalarisation: Array,
        temperature: float,
        effort: int,
        cooling: float,
        ease: float,
    ) -> Work[Array]:
        """`anneal` for a shop that `suits_path_annealing`. Caps and penalties do not steer it."""
        self.submit(encoding)
        annealing, run = self._path_annealing, self._path_annealing.run[0]
        annealing.aim(self.arrays, scalarisation, ease)
        run["first_temperature"] = temperature
        run["last_temperature"] = temperature * cooling
        run["length"] = effort
        for until, spent in _slices(effort):
            anneal_paths(self.arrays, self.schedule, annealing, self.dominance, until)
            yield spent
        self.submit(annealing.best)
        return annealing.best.copy()

    @cached_property
    def _path_annealing(self) -> PathAnnealingState:
        """Made on first use, since its tables grow with tasks times jobs."""
        return PathAnnealingState.for_shop(self.arrays, self.annealing.stream)

    def tabu(
        self, encoding: Array, scalarisation: Array, acceptance: Array, effort: int, non_critical: int = 0
    ) -> Work[Array]:
        """Search by the scalarisation. Returns and loads the encoding that is best by `acceptance`."""
        tabu, memory = self.tabu_state, self.tabu_state.memory
        memory.scalarisation[:], tabu.acceptance[:] = scalarisation, acceptance
        for table in (tabu.state, memory.pick, memory.modes, memory.tasks, memory.pairs):
            table.view(np.uint8)[:] = 0
        state = tabu.state[0]
        state["least"] = state["least_scalar"] = np.inf
        state["non_critical"], state["offer_interval"] = non_critical, self.offer_interval
        state["pair_tenure"] = log_uniform(self.rng, *TABU.pair_tenure)
        state["mode_tenure"] = log_uniform(self.rng, *TABU.mode_tenure)
        state["task_tenure"] = log_uniform(self.rng, *TABU.task_tenure)
        self.submit(encoding)
        for until, spent in _slices(effort):
            tabu_search(self.arrays, self.schedule, tabu, self.dominance, until)
            yield spent
        self.submit(tabu.best)
        return tabu.best.copy()

    def balance(self, encoding: Array, scalarisation: Array, temperature: float, effort: int) -> Work[Array]:
        """The encoding with the machines that serve the scalarisation best while no load passes its cap."""
        self.submit(encoding)
        prices = scalarisation[WEIGHT, WORKLOAD] + scalarisation[WEIGHT, COST] * self.arrays.machines["rate"]
        typical_price = max(float(prices.mean()), 1e-300)
        choices, state = encoding[CHOICE].copy(), np.zeros(1, BALANCE)
        state["length"], state["level"] = effort, scalarisation[CAP, MAX_WORKLOAD]
        state["first_temperature"] = temperature * typical_price
        state["last_temperature"] = temperature * typical_price * BALANCING.cooling
        state["least_penalty"], state["least_overload"] = BALANCING.least_penalty * typical_price, np.inf
        penalties = np.full(len(prices), typical_price)
        balancing = BalancingState(
            state,
            choices,
            choices.copy(),
            self.schedule.loads.copy(),
            prices,
            penalties,
            self.annealing.stream,
        )
        for until, spent in _slices(effort):
            balance(self.arrays, balancing, until)
            yield spent
        return np.array([encoding[ORDER], balancing.best])

    def tune_rule(
        self, rules: RuleFactory, blends: tuple[RuleWeights, ...], scalarisation: Array, tries: int
    ) -> Work[Array]:
        """Climb from the blend that suits the scalarisation best. Returns the best rule's encoding."""
        least, best, jobs = np.inf, blends[0], self.arrays.jobs
        lateness = np.zeros(len(jobs))
        for attempt in range(len(blends) + tries):
            if attempt < len(blends):
                blend = blends[attempt]
            elif self.rng.random() < RULE_TUNING.head_start_ramp * attempt / (len(blends) + tries):
                blend = rules.with_head_starts(best, lateness, self.rng)
            else:
                blend = best.perturbed(self.rng)
            value = _value(
                scalarisation, dispatch(self.arrays, self.schedule, self.builder.lines, rules.rule(blend))
            )
            if value <= least:
                least = value
                best = blend
                lateness = self.schedule.steps["done"][jobs["last"]] - rules.job_dues
            yield self.dispatch_effort
        encoding = self.builder.follow_rule(rules.rule(best))
        self.submit(encoding)
        return encoding

    @property
    def dispatch_effort(self) -> int:
        """Roughly what building one schedule by a rule takes."""
        return RULE_TUNING.dispatch_effort + RULE_TUNING.effort_per_mode * len(self.arrays.modes)


def _value(scalarisation: Array, values: Values) -> float:
    beyond = np.maximum(values - scalarisation[CAP], 0)
    return float(scalarisation[WEIGHT] @ values + scalarisation[PENALTY] @ beyond)


def _slices(effort: int) -> Iterator[tuple[int, int]]:
    for done in range(0, effort, SLICE):
        yield min(done + SLICE, effort), min(SLICE, effort - done)
