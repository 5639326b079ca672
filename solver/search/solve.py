"""The one way into the search, for the dashboard, the commands and other programs."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral

from solver.decision.ahp import preset_weights
from solver.decision.risk import check_variation
from solver.decision.scoring import MOVE_WEIGHT
from solver.model.baseline import Schedule
from solver.model.checks.shop_checks import require_possible
from solver.model.objectives import EXPECTED, OBJECTIVES
from solver.model.plan import Plan
from solver.model.shop import HOUR, Shop
from solver.search.budget import MOST_THREADS, StopRule, available_cores
from solver.search.nsga2.parameters import Nsga2Parameters
from solver.search.result import Result, SearchReport

ALGORITHMS = ("hybrid", "nsga2")
DEFAULT_SECONDS, MOST_DEFAULT_SECONDS = 10.0, 120.0
DEFAULT_GENERATIONS = 80


def solve(
    shop: Shop,
    *,
    algorithm: str = "hybrid",
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    objectives: Sequence[str] = OBJECTIVES,
    weights: Mapping[str, float] | None = None,
    max_plans: int = 500,
    focus: bool = False,
    limits: Mapping[str, float] | None = None,
    warm_start: Sequence[Plan] = (),
    nsga2: Nsga2Parameters | None = None,
    on_progress: Callable[[SearchReport], None] | None = None,
    stop: threading.Event | None = None,
    scale: str = "shop",
    preset: str | None = None,
    baseline: Plan | Schedule | None = None,
    freeze: float = 0.0,
    move_weight: float = MOVE_WEIGHT,
    variation: float | None = None,
) -> Result:
    """Find the best trade-offs among the objectives.

    The search ends at `time_limit` seconds, after `generations`, or when `stop` is set. With neither
    limit, "hybrid" takes 10 s, or more in a large shop, and "nsga2" 80 generations. A run that ends by
    generations repeats exactly for the same `seed` and `threads` (default: every core).

    `weights`, or a `preset`'s, rank the plans, by default as the paper's AHP matrix does. The `scale`
    is the "shop"'s own or the "range" of the plans found. `limits` are upper limits on objectives, in
    the shop's units, or on "late_jobs"; plans within them come first, and what has a limit is always in
    play. With limits or `focus`, the hybrid spends most of its time near the first plan.
    `warm_start` takes plans of this or an earlier shop. `max_plans` of 0 keeps all that were found.

    A `baseline` is the plan that the floor has. Fewer moves against it then count with `move_weight`,
    beside weights that add up to 1, and "moved" can be limited. What it starts within `freeze` hours of
    now keeps its machine and order.

    With a `variation`, which by default is the shop's, plans are searched for and scored on the lateness to
    be expected. "expected_late" and "expected_tardiness" can then be limited.

    Raises `ShopError` if the shop cannot be planned and `ValueError` for a bad argument.
    """
    # Imported here because numba takes a second to load, and reading or ranking has no need of it.
    from solver.search.goal import Goal
    from solver.search.running import SearchRequest, run_search
    from solver.search.warm_up import compile_kernels

    if algorithm not in ALGORITHMS:
        raise ValueError(f"algorithm must be {' or '.join(ALGORITHMS)}, not {algorithm!r}.")
    threads = available_cores() if threads is None else threads
    if not (isinstance(threads, Integral) and 1 <= threads <= MOST_THREADS):
        raise ValueError(f"threads must be a whole number from 1 to {MOST_THREADS}, not {threads}.")
    for name, number in (("seed", seed), ("max_plans", max_plans)):
        if not (isinstance(number, Integral) and number >= 0):
            raise ValueError(f"{name} must be a whole number from 0 up, not {number}.")
    if time_limit is None and generations is None:
        time_limit, generations = (
            (default_seconds(shop), None) if algorithm == "hybrid" else (None, DEFAULT_GENERATIONS)
        )
    if preset is not None and weights is not None:
        raise ValueError("Give weights or a preset, not both.")
    weights = weights if preset is None else preset_weights(preset)
    if not 0 <= freeze < math.inf:
        raise ValueError(f"freeze must be a number of hours from 0 up, not {freeze}.")
    if freeze and baseline is None:
        raise ValueError("freeze needs a baseline, whose first hours it keeps.")
    variation = shop.variation if variation is None else variation
    check_variation(variation)
    is_varied = any(variation if each.variation is None else each.variation for each in shop.machines)
    if not is_varied and (expected := [name for name in limits or () if name in EXPECTED]):
        raise ValueError(f"A limit on {expected[0]} needs a variation above 0.")
    moves = None if baseline is None else move_weight
    Goal.checked(shop, objectives, weights, limits, focus, "range", moves)  # before any wait
    compile_kernels(algorithm, require_possible(shop))
    request = SearchRequest(
        shop,
        Goal.checked(shop, objectives, weights, limits, focus, scale, moves),
        (nsga2 or Nsga2Parameters()) if algorithm == "nsga2" else None,
        seed,
        threads,
        max_plans,
        tuple(warm_start),
        None if baseline is None else Schedule.of(baseline),
        freeze * HOUR,
        variation if is_varied and any(job.due is not None for job in shop.jobs) else None,
    )
    return run_search(request, StopRule(time_limit, generations, stop), on_progress)


def default_seconds(shop: Shop) -> float:
    """10 s up to 1,000 operations still to plan, and 5 s more for every 400, which makes 60 s at 5,000."""
    operations = len(shop.operations) - sum(row.status != "pinned" for row in shop.progress)
    return min(DEFAULT_SECONDS + 5 * max(round((operations - 1000) / 400), 0), MOST_DEFAULT_SECONDS)


def warm_up(algorithms: Sequence[str] = ALGORITHMS) -> None:
    """Compile the kernels, or load them from the cache, so that the next search starts at once."""
    from solver.search.warm_up import compile_kernels

    for algorithm in algorithms:
        compile_kernels(algorithm)
