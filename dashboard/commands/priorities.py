"""--comparisons, --method and --objectives to weights."""

import sys
from argparse import Namespace

from dashboard.commands.errors import CommandError
from solver.decision.ahp import CONSISTENCY_LIMIT, DEFAULT_COMPARISONS, ahp_weights, consistency_ratio
from solver.model.objectives import OBJECTIVES
from solver.tables.objectives.comparisons import read_comparisons


def read_weights(arguments: Namespace) -> tuple[dict[str, float], float]:
    """The weights of the objectives in use, adding up to 1, and the consistency ratio."""
    matrix, names = DEFAULT_COMPARISONS, OBJECTIVES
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
