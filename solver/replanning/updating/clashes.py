"""Running work that an update would put on one machine at one time."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from solver.model.checks.shop_checks import require_possible
from solver.model.problems import Problem, ShopError
from solver.model.shop import Progress, Shop, pieces_done
from solver.model.tasks.model import Fixed
from solver.model.tasks.translation import fixed_operations
from solver.replanning.progress import errors_in, with_progress


class _Runs:
    """The running work that has been given its machine."""

    def __init__(self, history: Shop) -> None:
        self.history = history
        self.taken: dict[str, list[tuple[Fixed, Progress]]] = defaultdict(list)

    def place(self, row: Progress) -> Progress | None:
        """Give it its machine, or return what is in its way."""
        shop = self.history if row in self.history.progress else with_progress(self.history, [row])
        run = fixed_operations(shop)[shop.operation_index[row.job, row.operation]]
        for other, its_row in self.taken[row.machine]:
            if other.start < run.end and run.start < other.end:
                return its_row
        self.taken[row.machine].append((run, row))
        return None


def without_clashing_runs(
    shop: Shop, certainty: Callable[[Progress], int], is_assumed: Callable[[Progress], bool]
) -> tuple[Shop, list[Problem]]:
    """The surest keep their machines. Another goes to a free alternative if it may be there, or waits.

    Raises `ShopError` if the shop has a fault that is neither such a clash nor a pin's.
    """
    history = _without_pins(shop)
    if faults := [problem for problem in errors_in(history) if not _is_clash(history, problem)]:
        raise ShopError(faults)
    runs, warnings = _Runs(history), []
    running = [row for row in shop.progress if row.status == "running"]
    for row in sorted(running, key=lambda row: (-certainty(row), row.job, row.operation)):
        if row not in shop.progress or (other := runs.place(row)) is None:
            continue
        moves = _other_ways(shop, row, is_assumed(row))
        moved = next((move for move in moves if runs.place(move) is None), None)
        shop = with_progress(shop, [moved]) if moved else _waiting(shop, row)
        if moved is None or moved.machine != row.machine:
            warnings.append(_warning(row, other, moved.machine if moved else None))
    require_possible(_without_pins(shop))
    return shop, warnings


def _other_ways(shop: Shop, row: Progress, is_assumed: bool) -> Iterator[Progress]:
    """Counted work needs no start, and one from an earlier record may be all that is in the way."""
    if row.quantity_done is not None and row.end is None:
        row = replace(row, start=None)
        yield row
    for way in shop.operations[shop.operation_index[row.job, row.operation]][1].options if is_assumed else ():
        origin = row.origin if way.machine == row.machine else row.origin._replace(machine="assumed")
        yield replace(row, machine=way.machine, operator="", setter="", tool="", origin=origin)


def _without_pins(shop: Shop) -> Shop:
    history = tuple(row for row in shop.progress if row.status != "pinned")
    return shop if history == shop.progress else replace(shop, progress=history)


def _is_clash(shop: Shop, problem: Problem) -> bool:
    rows = [shop.progress[number - 1] for number in problem.rows] if problem.table == "progress" else []
    return [row.status for row in rows] == ["running"] * 2


def _warning(row: Progress, other: Progress, free: str | None) -> Problem:
    outcome = f"it is taken to be on {free}" if free else "what is left of it is planned again"
    message = (
        f"{row.job} operation {row.operation} cannot be running on {row.machine}, "
        f"where {other.job} operation {other.operation} is, so {outcome}."
    )
    return Problem(message, "Correct its progress if that is wrong.", severity="warning")


def _waiting(shop: Shop, row: Progress) -> Shop:
    index = shop.operation_index[row.job, row.operation]
    job = shop.operations[index][0]
    later = range(index + 1, shop.first_operation[shop.job_index[job.name] + 1])
    counted, pieces = list(job.operations), pieces_done(shop)
    # What follows it in the job cannot stay fixed in time either.
    for at in (index, *later):
        counted[at - later.stop] = replace(shop.operations[at][1], quantity_done=pieces[at])
    freed = {(job.name, one.label) for one in job.operations[index - later.stop :]}
    job = replace(job, operations=tuple(counted))
    return replace(
        shop,
        jobs=tuple(job if one.name == job.name else one for one in shop.jobs),
        progress=tuple(
            one for one in shop.progress if (one.job, one.operation) not in freed or one.status == "pinned"
        ),
    )
