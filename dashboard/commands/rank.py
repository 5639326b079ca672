"""`shopfront rank`: score a file of plans."""

import sys
from argparse import Namespace

from dashboard.commands.errors import CommandError
from dashboard.commands.priorities import read_weights
from solver.decision.scoring import score_plans
from solver.model.objectives import OBJECTIVES
from solver.reports.csv_files import script_csv
from solver.reports.frames import best_first
from solver.tables.objectives.plans import read_plans


def run(arguments: Namespace) -> int:
    plans = read_plans(arguments.plans)
    if missing := [name for name in arguments.objectives if name not in plans]:
        present = ",".join(name for name in OBJECTIVES if name in plans)
        raise CommandError(
            f"{arguments.plans} has no column for {', '.join(missing)}. "
            f"Add it, or give --objectives {present}."
        )
    weights, ratio = read_weights(arguments)
    print(f"Weights ({arguments.method}):", file=sys.stderr)
    for name, weight in weights.items():
        print(f"  {name:<16} {weight:.4f}", file=sys.stderr)
    print(f"Consistency ratio: {ratio:.3f}", file=sys.stderr)

    values = plans[list(arguments.objectives)].reindex(columns=list(OBJECTIVES), fill_value=0.0)
    scores = score_plans(values.to_numpy(dtype=float), weights, arguments.objectives)
    sys.stdout.buffer.write(script_csv(best_first(plans, scores)))
    return 0
