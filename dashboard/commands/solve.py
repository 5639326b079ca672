"""`shopfront solve`: search, and write the plans."""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tqdm import tqdm

from dashboard.commands.errors import CommandError
from dashboard.commands.priorities import read_weights
from dashboard.commands.result_files import prepare_folder, write_results
from dashboard.commands.shop_input import read_input
from dashboard.shop_summary import shop_size
from dashboard.text import OBJECTIVE_LABELS, count_of, format_objective
from solver.model.shop import Shop
from solver.search.result import Result, SearchReport
from solver.search.solve import solve

_ENDINGS = {"stop": ", stopped early", "optimal": ", and no better plan exists"}


def run(arguments: Namespace) -> int:
    with _stop_on_interrupt() as stop:
        shop = read_input(arguments).shop
        weights, _ = read_weights(arguments)
        folder = Path(arguments.out).expanduser()
        prepare_folder(folder)
        print(f"Solving {shop_size(shop)}.", flush=True)
        result = _search(shop, weights, arguments, stop)
        names = write_results(result, folder, schedules=arguments.all_schedules, workbook=arguments.workbook)
    _print_summary(result)
    print(f"Wrote {', '.join(names)} in {folder}")
    return 0


def _search(shop: Shop, weights: dict[str, float], arguments: Namespace, stop: threading.Event) -> Result:
    options = ("algorithm", "time_limit", "generations", "seed", "threads", "objectives", "max_plans")
    given = {name: getattr(arguments, name) for name in options}
    with _progress_bar() as show:
        try:
            return solve(shop, weights=weights, on_progress=show, stop=stop, **given)
        except ValueError as error:
            raise CommandError(str(error)) from error


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C ends the search and keeps its plans. A second ends the program."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        stop.set()
        with suppress(RuntimeError):  # the signal may arrive while the bar is being written
            print("\nStopping, to write what was found. Ctrl-C again quits at once.", file=sys.stderr)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def _progress_bar() -> Iterator[Callable[[SearchReport], None]]:
    """Drawn only on a terminal, so that logs stay clean."""
    layout = "{percentage:3.0f}% |{bar:24}| {desc}"
    waiting = "starting; a first run compiles for a minute"
    with tqdm(desc=waiting, total=1.0, bar_format=layout, disable=None, leave=False, miniters=0) as bar:

        def show(report: SearchReport) -> None:
            left = f", {report.seconds * (1 / report.fraction - 1):.0f} s left" if report.fraction else ""
            text = f"generation {report.generation:,}, {count_of(report.plan_count, 'plan')}{left}"
            bar.set_description_str(text, refresh=False)
            bar.update(min(report.fraction, 1.0) - bar.n)

        yield show


def _print_summary(result: Result) -> None:
    found, generations = count_of(len(result.plans), "plan"), count_of(result.generations, "generation")
    print(f"Found {found} in {result.seconds:.1f} s and {generations}{_ENDINGS.get(result.ended_by, '')}.")
    print(f"  {'':<16}{'plan 1':>16}{'best of any':>16}{'lower bound':>16}")
    for index, (name, label) in enumerate(OBJECTIVE_LABELS.items()):
        least = min(plan.objectives[index] for plan in result.plans)
        values = (result.best.objectives[index], least, result.bounds[index])
        print(f"  {label:<16}" + "".join(f" {format_objective(name, v, result.shop):>15}" for v in values))
