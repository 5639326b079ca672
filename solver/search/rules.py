"""Dispatching rules as points in one continuous family, so that they can be drawn and tuned."""

import math
from dataclasses import dataclass, replace

import numpy as np

from solver.search.arrays.flat_shop import least_of_modes, mode_costs
from solver.search.bounds import Bounds
from solver.search.kernels.schedule.dispatching import Rule
from solver.search.kernels.schedule.records import NEVER, Array, ShopArrays

URGENCIES = ("due", "pace", "work_left", "release", "short", "small", "not_huge")
GIVING_UP = ("small", "not_huge")  # tuned only in a blend that has them

# How a blend is changed at random. A pair is a range on a logarithmic scale.
CHANGE_CHANCE = 0.3  # for each of its weights
NUDGE_CHANCE, NUDGE = 0.8, 0.5  # of scaling the weight by lognormal noise, rather than drawing it afresh
FRESH_URGENCY, FRESH_BURDEN = (0.003, 0.3), (0.2, 20)
HEAD_START = (0.02, 10)  # in typical tasks
LATE_CHANCE = 0.7  # that it goes to late jobs
FEW_JOBS_BIAS = 3


@dataclass(frozen=True)
class RuleWeights:
    """A blend of dispatching rules. All at 0 is first come, first served on the earliest finish."""

    due: float = 0.0  # earlier due dates first
    pace: float = 0.0  # earlier task due dates first
    work_left: float = 0.0  # above 0, most work remaining first; below, least
    release: float = 0.0  # older jobs first
    short: float = 0.0  # short tasks first
    small: float = 0.0  # jobs that take little of the scarce machines for their weight
    not_huge: float = 0.0  # the same, but it puts off only the very largest
    quick: float = 0.0  # machines with short times
    cheap: float = 0.0  # machines with low cost
    spare_load: float = 0.0  # machines that are not scarce for max workload
    spare_span: float = 0.0  # or for makespan
    changeover_weight: float = 0.0  # short changeovers

    head_starts: Array = 0.0  # seconds by which each job jumps the queue

    def perturbed(self, rng: np.random.Generator) -> "RuleWeights":
        """A blend nearby."""
        changes = {}
        for name, value in vars(self).items():
            if name != "head_starts" and (value or name not in GIVING_UP) and rng.random() < CHANGE_CHANCE:
                fresh = log_uniform(rng, *(FRESH_URGENCY if name in URGENCIES else FRESH_BURDEN)) * (
                    rng.choice([-1, 1]) if name == "work_left" else rng.integers(2)
                )
                changes[name] = (
                    value * np.exp(NUDGE * rng.normal()) if value and rng.random() < NUDGE_CHANCE else fresh
                )
        return replace(self, **changes)


ALWAYS = 1e7  # enough to outweigh any wait for a machine
FOR_MAKESPAN = (RuleWeights(work_left=0.1, spare_span=3), RuleWeights(work_left=0.3, spare_span=20))
REFERENCE_RULE = RuleWeights(due=0.02, work_left=0.02, quick=1, changeover_weight=1)  # sets the shop's scale
OPENING_RULES = (
    REFERENCE_RULE,
    RuleWeights(work_left=0.03, quick=1, changeover_weight=1),
    RuleWeights(work_left=-0.05, quick=0.5, changeover_weight=1),
    RuleWeights(due=0.02, work_left=0.02, quick=ALWAYS, changeover_weight=ALWAYS),
    RuleWeights(due=0.02, work_left=0.02, cheap=ALWAYS),
    RuleWeights(work_left=0.1, spare_load=200),
    *FOR_MAKESPAN,
    RuleWeights(due=0.02, work_left=0.02, spare_load=5, changeover_weight=3),
    RuleWeights(due=0.02, quick=2, cheap=3, changeover_weight=3),
    RuleWeights(due=1, work_left=1, quick=2, changeover_weight=2),
    RuleWeights(work_left=-0.03, short=0.1, spare_load=3),
    RuleWeights(work_left=-0.01),
    RuleWeights(work_left=0.01),
    RuleWeights(due=0.01),
    RuleWeights(pace=0.05, quick=0.5, changeover_weight=1),
    RuleWeights(pace=0.3, quick=1, changeover_weight=2),
)
# What S/RPT+SPT (Anderson and Nyirenda 1990) and ATCS (Lee, Bhaskaran and Pinedo 1997) do in a crowded
# shop: they give up a large order to save several small ones.
CROWDED_RULES = (
    RuleWeights(due=0.1, small=0.03, not_huge=0.1, quick=1, changeover_weight=2),
    RuleWeights(pace=0.1, small=0.1, not_huge=0.01, short=0.3, quick=1, changeover_weight=2),
    RuleWeights(due=0.02, small=0.002, not_huge=0.02, quick=1, spare_span=1, changeover_weight=2),
)


class RuleFactory:
    """A maker of the kernel's rules from blends, for one shop."""

    def __init__(self, arrays: ShopArrays, bounds: Bounds) -> None:
        jobs, job, machine = arrays.jobs, arrays.tasks["job"], arrays.modes["machine"]
        work, rates = (arrays.modes["run"] + arrays.modes["setup"]).astype(float), arrays.machines["rate"]
        ready = arrays.tasks["ready"][jobs["first"]]
        # A job with no due date counts as due once all the others could be done.
        relaxed = ready + bounds.work_left[jobs["first"]] + (bounds.values[0] - ready.min(initial=NEVER))
        due = np.where(bounds.job_dues < NEVER, bounds.job_dues, relaxed)
        quickest = work[arrays.tasks["first_mode"]]
        pace = _task_dues(arrays, np.minimum(ready, due), due)
        scarce = least_of_modes(arrays, work * (bounds.span_prices + 0.1 / len(rates))[machine])
        bulk = np.bincount(job, scarce, len(jobs)) / np.sqrt(np.maximum(jobs["weight"], 1e-3))
        bulk = (bulk / (bulk.sum() / max(len(bulk), 1) or 1))[job]
        span = bounds.values[0] - ready.min(initial=NEVER)
        urgencies = [
            due[job],
            pace,
            -bounds.work_left,
            ready[job],
            quickest,
            bulk * span / 10,
            bulk**4 * span / 100,
        ]
        self._urgency = np.array(urgencies, float)
        self._job, self._typical_work = job, float(work.sum()) / max(len(work), 1)
        self.openings = CROWDED_RULES * len(arrays.expectation) + OPENING_RULES
        self.job_dues = bounds.job_dues
        self._fills_gaps = not len(arrays.units)
        scarcity = (np.ones(len(rates)), rates, bounds.load_prices, bounds.span_prices)
        self._burden = np.array([work * prices[machine] / (prices.mean() or 1) for prices in scarcity])
        if len(arrays.crews):
            self._burden[1] = mode_costs(arrays) / (mode_costs(arrays).sum() / max(work.sum(), 1) or 1)

    def with_head_starts(self, blend: RuleWeights, lateness: Array, rng: np.random.Generator) -> RuleWeights:
        """Give a few jobs a head start, mostly late ones (squeaky wheel; Joslin and Clements 1999)."""
        late = np.flatnonzero(lateness > 0)
        head_starts = np.zeros(len(lateness)) + blend.head_starts
        amount = self._typical_work * log_uniform(rng, *HEAD_START)
        if len(late) and rng.random() < LATE_CHANCE:
            head_starts[rng.choice(late, 1 + int(len(late) * rng.random() ** FEW_JOBS_BIAS))] += amount
        else:
            head_starts[rng.integers(len(lateness))] += amount * rng.choice([-1, 1])
        return replace(blend, head_starts=head_starts)

    def rule(self, blend: RuleWeights) -> Rule:
        """The rule for the kernel."""
        urgency = np.array([[getattr(blend, name)] for name in URGENCIES])
        burden = np.array([[blend.quick], [blend.cheap], [blend.spare_load], [blend.spare_span]])
        rank = (urgency * self._urgency).sum(axis=0)
        if np.ndim(blend.head_starts):
            rank -= blend.head_starts[self._job]
        return Rule(
            rank, 1.0, (burden * self._burden).sum(axis=0), float(blend.changeover_weight), self._fills_gaps
        )


def _task_dues(arrays: ShopArrays, ready: Array, due: Array) -> Array:
    """Each job's time from ready to due, shared out among its tasks by their work (Baker 1984)."""
    tasks, job = arrays.tasks, arrays.tasks["job"]
    quickest = arrays.modes[tasks["first_mode"]]
    work = (quickest["run"] + quickest["setup"] + quickest["wait"] + 1).astype(float)
    before = np.cumsum(work) - work
    share = (before - before[arrays.jobs["first"]][job]) / np.bincount(job, work)[job]
    begins = ready.astype(float)
    for task in np.flatnonzero(tasks["link_split"] > tasks["first_link"]).tolist():
        first, end = tasks[["first_link", "link_split"]][task].tolist()
        if share[task] == 0:  # an assembly's time begins when its parts are due
            begins[job[task]] = max(begins[job[task]], due[job[arrays.links[first:end]]].max())
    return np.minimum(begins, due)[job] * (1 - share) + due[job] * share


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    """A number between the two, as likely in any decade as in another."""
    return low * math.pow(high / low, rng.random())
