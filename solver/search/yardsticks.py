"""The shop's own scale, which is known before any search."""

import numpy as np

from solver.decision.scoring import Scale
from solver.model.objectives import MEASURES, ON_PAPER, TIME_MEASURES
from solver.model.shop import Shop, per_shop
from solver.search.arrays.flat_shop import flatten, mode_costs
from solver.search.bounds import lower_bounds
from solver.search.kernels.schedule.dispatching import dispatch
from solver.search.kernels.schedule.records import NEVER, TARDINESS, WORKLOAD, Array
from solver.search.plan_builder import PlanBuilder
from solver.search.rules import REFERENCE_RULE, RuleFactory
from solver.search.variation import VARIED, late_charge

# Most yardsticks are the whole quantity. These two are shorter, since a tenth of the flow time is
# already a lot of lateness, and the choice of machines seldom moves cost by more than a third.
LATENESS_SHARE = 0.1
COST_SHARE = 0.3


@per_shop
def shop_scale(shop: Shop) -> Scale:
    """From the lower bounds, in lengths taken from one fixed dispatching rule. Times are in seconds.

    Only the work still to plan counts, so that neither history nor materials blunt a measure.
    """
    builder, bounds = PlanBuilder(shop), lower_bounds(shop)
    arrays, schedule = builder.arrays, builder.schedule
    jobs, modes = arrays.jobs, arrays.modes
    ruled = dispatch(arrays, schedule, builder.lines, RuleFactory(arrays, bounds).rule(REFERENCE_RULE))
    ready, done = arrays.tasks["ready"][jobs["first"]], schedule.steps["done"][jobs["last"]]
    dated, loads = jobs["due"] < NEVER, schedule.loads - arrays.machines["fixed_load"]
    lengths = {
        "makespan": np.ptp([*ready, *done]) if len(jobs) else 0,
        "mean_flow_time": (done - ready).sum() / arrays.job_count,
        # In an overloaded shop, a share of the flow time alone would let lateness drown all else.
        "total_tardiness": max(
            LATENESS_SHARE * ((done - ready) * jobs["weight"])[dated].sum(),
            ruled[TARDINESS] - bounds.values[TARDINESS],
        ),
        "total_workload": loads.sum(),
        "max_workload": loads.max(),
        "cost": COST_SHARE * (mode_costs(arrays) / np.bincount(modes["task"])[modes["task"]]).sum(),
        "late_jobs": dated.sum(),
        "moved": len(arrays.tasks),
    }
    yardstick = np.array([lengths[name] for name in MEASURES[:ON_PAPER]], float)
    return Scale("shop", bounds.values, np.where(yardstick > 0, yardstick, 1.0))


def seconds_per_unit(shop: Shop) -> Array:
    """For each measure, what turns a value as shown into one as the kernels count it."""
    return np.array([shop.unit_seconds if name in TIME_MEASURES else 1 for name in MEASURES], float)


def varied_yardsticks(shop: Shop) -> Array:
    """For all `MEASURES`, if times vary. Lateness is set against the orders' own work, and not the queues."""
    dated, charge = sum(job.due is not None for job in shop.jobs), late_charge(flatten(shop))
    late = VARIED.lateness_share / VARIED.late_charge * dated
    yardstick = np.append(shop_scale(shop).yardstick, [late, late * charge])
    yardstick[WORKLOAD] *= VARIED.workload_share
    return yardstick


def shown_yardsticks(shop: Shop, *, varied: bool = False) -> tuple[float, ...]:
    """In the shop's time unit."""
    lengths = varied_yardsticks(shop) if varied else shop_scale(shop).yardstick
    return tuple((lengths / seconds_per_unit(shop)[: len(lengths)]).tolist())
