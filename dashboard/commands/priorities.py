"""The scoring flags as weights and limits."""

import sys
from argparse import Namespace
from collections.abc import Mapping

from dashboard.commands.errors import CommandError
from dashboard.wording.text import format_number
from solver.decision.ahp import CONSISTENCY_LIMIT, PRESETS, ahp_weights, consistency_ratio
from solver.decision.ranking import ROUNDING
from solver.decision.scoring import MOVE_WEIGHT, Floats
from solver.model.objectives import MEASURES, OBJECTIVES
from solver.tables.objectives import read_comparisons


def read_weights(arguments: Namespace) -> tuple[dict[str, float], float]:
    """The weights of the objectives in use, adding up to 1, and the consistency ratio."""
    matrix, names = PRESETS[arguments.preset or "paper"], OBJECTIVES
    if arguments.comparisons is not None:
        frame = read_comparisons(arguments.comparisons)
        matrix, names = frame.to_numpy(dtype=float), tuple(frame.columns)
    if missing := [name for name in arguments.objectives if name not in names]:
        raise CommandError(
            f"{arguments.comparisons} does not compare {', '.join(missing)}. "
            f"Add a row and a column for each, or give --objectives {','.join(names)}."
        )
    try:
        weights, ratio = ahp_weights(matrix, arguments.method, names), consistency_ratio(matrix, names)
    except ValueError as error:
        faults = (f"{arguments.comparisons}: {line}" for line in str(error).splitlines())
        raise CommandError("\n".join(faults)) from error
    if ratio > CONSISTENCY_LIMIT:
        print(
            f"warning: the comparisons are inconsistent: their consistency ratio is {ratio:.3f}, and above "
            f"{CONSISTENCY_LIMIT:.2f} they contradict each other.",
            file=sys.stderr,
        )
    total = sum(weights[name] for name in arguments.objectives)
    return {name: weights[name] / total for name in arguments.objectives}, ratio


def read_move_weight(arguments: Namespace, has_baseline: bool) -> float:
    usual = MOVE_WEIGHT if has_baseline else 0.0
    return usual if arguments.move_weight is None else float(arguments.move_weight)


def read_limits(arguments: Namespace) -> dict[str, float]:
    """Where a name is limited twice, both hold."""
    return dict(sorted(arguments.limit, key=lambda limit: -limit[1]))


def warn_of_missed_limits(limits: Mapping[str, float], first: Floats) -> None:
    """Say which limits even the first plan breaks, if any."""
    values = dict(zip(MEASURES, first, strict=True))
    missed = [
        f"{name} {format_number(values[name])}, above {format_number(limit)}"
        for name, limit in limits.items()
        if values[name] > limit + ROUNDING
    ]
    if missed:
        print(
            f"warning: no plan is within the limits. The nearest comes first, with {'; '.join(missed)}.",
            file=sys.stderr,
        )
