"""Dispatching rules as points in one continuous family, so that they can be drawn and tuned."""

from dataclasses import dataclass, replace

import numpy as np

from solver.search.bounds import Bounds
from solver.search.draws import log_uniform
from solver.search.kernels.insertion import Rule
from solver.search.kernels.records import NEVER, Array, Floor

URGENCIES = ("due", "work_left", "release", "short")


@dataclass(frozen=True)
class Recipe:
    """How much each consideration counts. All at 0 is first come, first served on the earliest finish."""

    due: float = 0.0  # earlier due dates first
    work_left: float = 0.0  # above 0, most work remaining first; below, least
    release: float = 0.0  # older jobs first
    short: float = 0.0  # short operations first
    quick: float = 0.0  # machines with short times
    cheap: float = 0.0  # machines with low cost
    spare_load: float = 0.0  # machines that are not scarce for max workload
    spare_span: float = 0.0  # or for makespan
    thrift: float = 0.0  # short changeovers

    head_starts: Array = 0.0  # seconds by which each job jumps the queue

    def shaken(self, rng: np.random.Generator) -> "Recipe":
        """A recipe nearby."""
        changes = {}
        for name, value in vars(self).items():
            if name != "head_starts" and rng.random() < 0.3:
                fresh = log_uniform(rng, *((0.003, 0.3) if name in URGENCIES else (0.2, 20))) * (
                    rng.choice([-1, 1]) if name == "work_left" else rng.integers(2)
                )
                changes[name] = value * np.exp(0.5 * rng.normal()) if value and rng.random() < 0.8 else fresh
        return replace(self, **changes)


ALWAYS = 1e7  # enough to outweigh any wait for a machine
FOR_MAKESPAN = (Recipe(work_left=0.1, spare_span=3), Recipe(work_left=0.3, spare_span=20))
REFERENCE_RECIPE = Recipe(due=0.02, work_left=0.02, quick=1, thrift=1)  # sets the shop's scale
OPENING_RECIPES = (
    REFERENCE_RECIPE,
    Recipe(work_left=0.03, quick=1, thrift=1),
    Recipe(work_left=-0.05, quick=0.5, thrift=1),
    Recipe(due=0.02, work_left=0.02, quick=ALWAYS, thrift=ALWAYS),
    Recipe(due=0.02, work_left=0.02, cheap=ALWAYS),
    Recipe(work_left=0.1, spare_load=200),
    *FOR_MAKESPAN,
    Recipe(due=0.02, work_left=0.02, spare_load=5, thrift=3),
    Recipe(due=0.02, quick=2, cheap=3, thrift=3),
    Recipe(due=1, work_left=1, quick=2, thrift=2),
    Recipe(work_left=-0.03, short=0.1, spare_load=3),
    Recipe(work_left=-0.01),
    Recipe(work_left=0.01),
    Recipe(due=0.01),
)


class RuleBook:
    """Turns recipes into rules for one shop."""

    def __init__(self, floor: Floor, bounds: Bounds) -> None:
        jobs, job, machine = floor.jobs, floor.operations["job"], floor.options["machine"]
        work, rates = (floor.options["run"] + floor.options["setup"]).astype(float), floor.machines["rate"]
        ready = floor.operations["ready"][jobs["first"]]
        # A job with no due date counts as due once all the others could be done.
        relaxed = ready + bounds.work_left[jobs["first"]] + (bounds.values[0] - ready.min(initial=NEVER))
        due = np.where(jobs["due"] < NEVER, jobs["due"], relaxed)
        self._urgency = np.array(
            [due[job], -bounds.work_left, ready[job], work[floor.operations["first_option"]]], float
        )
        self._job, self._typical_work = job, float(work.sum()) / max(len(work), 1)
        scarcity = (np.ones(len(rates)), rates, bounds.load_prices, bounds.span_prices)
        self._burden = np.array([work * prices[machine] / (prices.mean() or 1) for prices in scarcity])

    def hurried(self, recipe: Recipe, lateness: Array, rng: np.random.Generator) -> Recipe:
        """Give a few jobs a head start, mostly late ones (squeaky wheel; Joslin and Clements 1999)."""
        late = np.flatnonzero(lateness > 0)
        head_starts = np.zeros(len(lateness)) + recipe.head_starts
        amount = self._typical_work * log_uniform(rng, 0.02, 10)
        if len(late) and rng.random() < 0.7:
            head_starts[rng.choice(late, 1 + int(len(late) * rng.random() ** 3))] += amount
        else:
            head_starts[rng.integers(len(lateness))] += amount * rng.choice([-1, 1])
        return replace(recipe, head_starts=head_starts)

    def rule(self, recipe: Recipe) -> Rule:
        """The rule for the kernel."""
        urgency = np.array([[getattr(recipe, name)] for name in URGENCIES])
        burden = np.array([[recipe.quick], [recipe.cheap], [recipe.spare_load], [recipe.spare_span]])
        rank = (urgency * self._urgency).sum(axis=0)
        if np.ndim(recipe.head_starts):
            rank -= recipe.head_starts[self._job]
        return Rule(rank, 1.0, (burden * self._burden).sum(axis=0), float(recipe.thrift))
