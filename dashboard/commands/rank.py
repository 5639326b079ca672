"""`shopfront rank`: score a file of plans."""

import sys
from argparse import Namespace

import numpy as np
import pandas as pd

from dashboard.commands.errors import CommandError
from dashboard.commands.priorities import read_limits, read_move_weight, read_weights, warn_of_missed_limits
from solver.decision.ranking import best_first, limit_vector, overshoot
from solver.decision.scoring import Floats, Scale, weight_vector
from solver.model.objectives import EXPECTED, MEASURES, OBJECTIVES, ON_PAPER
from solver.reports.csv_files import script_csv
from solver.reports.plans import EXCESS_COLUMNS, SCORE_DECIMALS
from solver.tables.objectives import read_plans


def run(arguments: Namespace) -> int:
    plans, limits = read_plans(arguments.plans), read_limits(arguments)
    if missing := [name for name in arguments.objectives if name not in plans]:
        present = ",".join(name for name in OBJECTIVES if name in plans)
        raise CommandError(
            f"{arguments.plans} has no column for {', '.join(missing)}. "
            f"Add it, or give --objectives {present}."
        )
    if missing := [name for name in limits if name not in plans]:
        raise CommandError(
            f"{arguments.plans} has no column for {missing[0]}. Add it, or leave out its --limit."
        )
    weights, ratio = read_weights(arguments)
    # In anyone else's file, a column called "moved" could mean anything.
    move_weight = read_move_weight(arguments, "moved" in plans and "late_jobs" in plans)
    if move_weight and "moved" not in plans:
        raise CommandError(f"{arguments.plans} has no column for moved. Add it, or leave out --move-weight.")
    weighed = (*arguments.objectives, *(["moved"] if move_weight else []))
    values = _columns(plans, {name: name for name in (*weighed, *limits)}, arguments.plans)
    has_scale = arguments.scale == "shop" and all(EXCESS_COLUMNS[name] in plans for name in weighed)
    vector = weight_vector(weights, arguments.objectives, move_weight)
    if has_scale:
        excess = _columns(plans, EXCESS_COLUMNS, arguments.plans)
        as_given = np.where(np.arange(len(MEASURES)) < ON_PAPER, 1, np.inf)  # any expected excess is in there
        scores = Scale("shop", np.zeros(len(MEASURES)), as_given).scores(excess, vector)
    else:
        expected = EXPECTED if all(name in plans for name in EXPECTED) else ()
        scored = _columns(plans, {name: name for name in (*weighed, *expected)}, arguments.plans)
        scores = Scale.over(scored).scores(scored, vector)
    scores = scores.round(SCORE_DECIMALS)
    order = best_first(scores, overshoot(values, Scale.over(values), limit_vector(limits)))

    print(f"Weights ({arguments.method}):", file=sys.stderr)
    for name, weight in (weights | ({"moved": move_weight} if move_weight else {})).items():
        print(f"  {name:<16} {weight:.4f}", file=sys.stderr)
    print(f"Consistency ratio: {ratio:.3f}", file=sys.stderr)
    print(f"Scale: {'the shop' if has_scale else 'the range of these plans'}", file=sys.stderr)
    warn_of_missed_limits(limits, values[order[0]])
    sys.stdout.buffer.write(script_csv(plans.assign(score=scores).iloc[order]))
    return 0


def _columns(plans: pd.DataFrame, columns: dict[str, str], source: str) -> Floats:
    """A row of `MEASURES` for each plan, from the named columns that the file has. The rest are 0."""
    rows = np.zeros((len(plans), len(MEASURES)))
    for name, column in columns.items():
        if column in plans:
            numbers = pd.to_numeric(plans[column], errors="coerce").to_numpy(float)
            if not np.isfinite(numbers).all():
                bad = int(np.isfinite(numbers).argmin())
                raise CommandError(
                    f'{source}, column {column}: "{plans[column].iloc[bad]}" in the row of plan {bad + 1} is '
                    "not a number with a decimal point. Correct it."
                )
            rows[:, MEASURES.index(name)] = numbers
    return rows
