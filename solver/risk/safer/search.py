"""Rounds of descent, from which the replay picks the safest plan."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.model.baseline import MoveCounter, Schedule
from solver.model.checks.verify import require_valid
from solver.model.plan import Plan
from solver.model.plans.measure import value_rows
from solver.model.shop_arrays import job_columns
from solver.risk.safer.descent import Descent
from solver.risk.safer.parameters import SAFER
from solver.search.arrays.flat_shop import flatten
from solver.search.budget import StopRule
from solver.search.carry_over import in_old_order, places_in
from solver.search.freezing import frozen_shop
from solver.search.goal import Goal
from solver.search.kernels.schedule.records import COST, Array
from solver.search.plan_builder import PlanBuilder
from solver.search.replayer import Replayer
from solver.search.yardsticks import seconds_per_unit

ROUNDING = 1e-4  # seconds or money


def safest_plan(
    plan: Plan,
    goal: Goal,
    stop_rule: StopRule,
    *,
    variation: float,
    extra_cost: float,
    seed: int,
    baseline: Schedule | None,
    freeze: float,
    on_progress: Callable[[float], None] | None,
) -> Plan:
    """`make_safer`'s search, with its arguments checked. It draws nothing that `seed` itself would."""
    shop, (moves_seed, check_seed) = plan.shop, np.random.SeedSequence(seed).spawn(2)
    flat = flatten(frozen_shop(shop, baseline, freeze) if baseline and freeze else shop)
    if not len(flat.free):
        return plan

    def expected_late(candidate: Plan) -> float:
        replays = Replayer(candidate).sample(variation, SAFER.check_runs, check_seed)
        return float((replays.completions > job_columns(shop).due).sum() / SAFER.check_runs)

    builder = PlanBuilder(flat.against(baseline) if baseline else flat)
    ceilings = _ceilings(plan, goal, extra_cost, baseline)
    start = in_old_order(places_in(Schedule.of(plan), builder), builder)
    descent = Descent(builder, start, variation, goal.weights, ceilings, np.random.default_rng(moves_seed))
    best, least, rounds, idle = plan, expected_late(plan), 0, 0
    while least and idle < SAFER.patience and not stop_rule.ending(rounds):
        descent.run_round(stop_rule.interrupts)
        rounds += 1
        if on_progress:
            on_progress(stop_rule.fraction(rounds))
        if rounds % SAFER.rounds_per_check and not stop_rule.ending(rounds):
            continue
        idle += 1
        if (descent.values(descent.encoding) <= ceilings).all():
            candidate = require_valid(replace(builder.plans([descent.encoding])[0], shop=shop))
            if (late := expected_late(candidate)) < least:
                best, least, idle = candidate, late, 0
    return best


def _ceilings(plan: Plan, goal: Goal, extra_cost: float, baseline: Schedule | None) -> Array:
    """A limit that the plan breaks already must not be broken by more."""
    moved = [len(MoveCounter(plan.shop, baseline).moved(plan))] if baseline else []
    values = value_rows([plan], moved)[0] * seconds_per_unit(plan.shop)
    ceilings = np.maximum(goal.limits, values + ROUNDING)
    ceilings[COST] = min(ceilings[COST], values[COST] * (1 + extra_cost) + ROUNDING)
    return ceilings
