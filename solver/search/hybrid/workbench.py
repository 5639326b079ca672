"""One thread's tools. Each search is a generator that yields the effort of every short slice."""

from collections.abc import Generator, Iterator
from typing import TypeVar

import numpy as np

from solver.search.brief import Brief
from solver.search.drafting import Drafter
from solver.search.draws import log_uniform
from solver.search.kernels.aims import CAP, FINE, PRICE
from solver.search.kernels.annealing import Walk, anneal
from solver.search.kernels.balancing import BALANCE, Scales, balance
from solver.search.kernels.chance import new_stream
from solver.search.kernels.front import offer
from solver.search.kernels.insertion import dispatch
from solver.search.kernels.records import CHOICE, COST, MAX_WORKLOAD, ORDER, WORKLOAD, Array
from solver.search.kernels.tabu import Hunt, tabu_search
from solver.search.kernels.timing import Values, lay_out
from solver.search.rules import Recipe, RuleBook

Outcome = TypeVar("Outcome")
Work = Generator[int, None, Outcome]

SLICE = 600_000  # effort between looks at the clock: a few milliseconds


class Workbench:
    """What it finds gathers in `sieve.finds` until the generation ends."""

    def __init__(self, brief: Brief, rng: np.random.Generator) -> None:
        self.rng, self.drafter = rng, Drafter(brief.shop)
        self.floor, self.board = self.drafter.floor, self.drafter.board
        self.size = len(self.floor.operations)
        self.sieve = brief.archive.new_sieve()
        stream = new_stream(rng)
        self.walk, self.hunt = Walk.for_floor(self.floor, stream), Hunt.for_floor(self.floor, stream)
        # In a large shop nearly every step downhill is a new plan, and copying them all would cost more
        # than finding them.
        keeps_every_step = self.size < (100 if len(brief.goal.objectives) > 3 else 600)
        self.offer_interval = 0 if keeps_every_step else self.size**2 // 10

    def submit(self, layout: Array) -> Values:
        """Put a layout on the board and offer it to the archive."""
        values = lay_out(self.floor, self.board, layout)
        offer(self.sieve, self.board, values)
        return values

    def anneal(self, layout: Array, aim: Array, temperature: float, effort: int) -> Work[Array]:
        """Cool from `temperature` in the given effort. Returns the best layout for the aim."""
        self.walk.aim[:], self.walk.best[:], self.walk.state[:] = aim, layout, 0
        state = self.walk.state[0]
        state["first_temperature"], state["last_temperature"] = temperature, temperature * 0.1
        state["length"], state["least"] = effort, np.inf
        state["offer_interval"], state["blind"] = self.offer_interval, 2 / (self.size + 10)
        self.submit(layout)
        for until, spent in _slices(effort):
            anneal(self.floor, self.board, self.walk, self.sieve, until)
            yield spent
        self.submit(self.walk.best)
        return self.walk.best.copy()

    def tabu(self, layout: Array, aim: Array, judge: Array, effort: int, bystanders: int = 0) -> Work[Array]:
        """Search by the aim. Returns the layout that the judge likes best, and leaves it on the board."""
        hunt, memory = self.hunt, self.hunt.memory
        memory.aim[:], hunt.judge[:] = aim, judge
        for table in (hunt.state, memory.pick, memory.options, memory.operations, memory.pairs):
            table.view(np.uint8)[:] = 0
        state = hunt.state[0]
        state["least"] = state["least_aim"] = np.inf
        state["bystanders"], state["offer_interval"] = bystanders, self.offer_interval
        state["pair_tenure"] = log_uniform(self.rng, 2, 9)
        state["option_tenure"] = log_uniform(self.rng, 3, 14)
        state["operation_tenure"] = log_uniform(self.rng, 1, 5)
        self.submit(layout)
        for until, spent in _slices(effort):
            tabu_search(self.floor, self.board, hunt, self.sieve, until)
            yield spent
        self.submit(hunt.best)
        return hunt.best.copy()

    def balance(self, layout: Array, aim: Array, temperature: float, effort: int) -> Work[Array]:
        """The layout with the machines that serve the aim best while no load passes its cap."""
        self.submit(layout)
        prices = aim[PRICE, WORKLOAD] + aim[PRICE, COST] * self.floor.machines["rate"]
        typical_price = max(float(prices.mean()), 1e-300)
        choices, state = layout[CHOICE].copy(), np.zeros(1, BALANCE)
        state["length"], state["level"] = effort, aim[CAP, MAX_WORKLOAD]
        state["first_temperature"] = temperature * typical_price
        state["last_temperature"] = temperature * typical_price * 0.3
        state["least_fine"], state["least_overload"] = 0.05 * typical_price, np.inf
        fines = np.full(len(prices), typical_price)
        scales = Scales(
            state, choices, choices.copy(), self.board.loads.copy(), prices, fines, self.walk.stream
        )
        for until, spent in _slices(effort):
            balance(self.floor, scales, until)
            yield spent
        return np.array([layout[ORDER], scales.best])

    def tune_rule(self, book: RuleBook, recipes: tuple[Recipe, ...], aim: Array, tries: int) -> Work[Array]:
        """Climb from the recipe that suits the aim best. Returns the best rule's layout."""
        least, best, jobs = np.inf, recipes[0], self.floor.jobs
        lateness = np.zeros(len(jobs))
        for attempt in range(len(recipes) + tries):
            if attempt < len(recipes):
                recipe = recipes[attempt]
            elif self.rng.random() < 1.5 * attempt / (len(recipes) + tries):  # fine detail comes last
                recipe = book.hurried(best, lateness, self.rng)
            else:
                recipe = best.shaken(self.rng)
            values = np.array(dispatch(self.floor, self.board, self.drafter.lines, book.rule(recipe)))
            value = aim[PRICE] @ values + aim[FINE] @ np.maximum(values - aim[CAP], 0)
            if value <= least:
                least, best, lateness = value, recipe, self.board.steps["done"][jobs["last"]] - jobs["due"]
            yield self.dispatch_effort
        layout = self.drafter.follow_rule(book.rule(best))
        self.submit(layout)
        return layout

    @property
    def dispatch_effort(self) -> int:
        """Roughly what building one schedule by a rule takes."""
        return 10_000 + 25 * len(self.floor.options)


def _slices(effort: int) -> Iterator[tuple[int, int]]:
    for done in range(0, effort, SLICE):
        yield min(done + SLICE, effort), min(SLICE, effort - done)
