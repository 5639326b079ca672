"""`shopfront solve`: search, and write the plans."""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from dashboard.commands.baseline import print_changes, read_baseline
from dashboard.commands.errors import CommandError
from dashboard.commands.priorities import read_limits, read_move_weight, read_weights, warn_of_missed_limits
from dashboard.commands.result_files import prepare_folder, write_results
from dashboard.commands.shop_input import read_input, read_variation
from dashboard.scenario.risk import risk_of
from dashboard.wording.risk import assumption, risk_headline
from dashboard.wording.shop_summary import shop_size
from dashboard.wording.text import (
    count_of,
    format_measure,
    format_variation,
    late_orders,
    measure_name,
    shown_measures,
)
from solver.decision.ranking import Ranking, limit_vector
from solver.decision.risk import DEFAULT_VARIATION
from solver.decision.scoring import weight_vector
from solver.model.baseline import Schedule
from solver.model.objectives import EXPECTED, MEASURES
from solver.model.plan import Plan
from solver.model.shop import Shop
from solver.search.result import Result, SearchReport, result_rows, scale_of
from solver.search.solve import solve

_ENDINGS = {"stop": ", stopped early", "optimal": ", and no better plan exists"}


def run(arguments: Namespace) -> int:
    with _stop_on_interrupt() as stop:
        shop = read_input(arguments).shop
        shop = replace(shop, variation=read_variation(arguments, shop.variation))
        baseline = read_baseline(arguments, shop)
        weights, _ = read_weights(arguments)
        folder = Path(arguments.out).expanduser()
        prepare_folder(folder)
        print(f"Solving {shop_size(shop)}.", flush=True)
        result = _search(shop, baseline, weights, arguments, stop)
        ranking = _ranking(result, weights, arguments)
        names = write_results(
            result, ranking, baseline, folder, schedules=arguments.all_schedules, workbook=arguments.workbook
        )
    _print_summary(result, ranking)
    _print_risk(result.best)
    if baseline:
        print_changes(result.best, baseline)
    warn_of_missed_limits(read_limits(arguments), ranking.values[0])
    print(f"Wrote {', '.join(names)} in {folder}")
    return 0


def _search(
    shop: Shop,
    baseline: Schedule | None,
    weights: dict[str, float],
    arguments: Namespace,
    stop: threading.Event,
) -> Result:
    options = (
        "algorithm",
        "time_limit",
        "generations",
        "seed",
        "threads",
        "objectives",
        "max_plans",
        "scale",
    )
    given = {name: getattr(arguments, name) for name in options}
    if baseline:
        given |= {
            "baseline": baseline,
            "freeze": arguments.freeze or 0,
            "move_weight": read_move_weight(arguments, True),
        }
    with _progress_bar() as show:
        try:
            return solve(
                shop, weights=weights, limits=read_limits(arguments), on_progress=show, stop=stop, **given
            )
        except ValueError as error:
            raise CommandError(str(error)) from error


def _ranking(result: Result, weights: dict[str, float], arguments: Namespace) -> Ranking:
    values = result_rows(result)
    vector = weight_vector(weights, move_weight=read_move_weight(arguments, bool(result.moved)))
    return Ranking(
        values, scale_of(result, result.scale, values), vector, limit_vector(read_limits(arguments))
    )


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
            found = f"{count_of(report.plan_count, 'plan')}, {report.late_jobs} late on paper in the first"
            text = f"generation {report.generation:,}, {found}{left}"
            bar.set_description_str(text, refresh=False)
            bar.update(min(report.fraction, 1.0) - bar.n)

        yield show


def _print_summary(result: Result, ranking: Ranking) -> None:
    found, generations = count_of(len(result.plans), "plan"), count_of(result.generations, "generation")
    print(f"Found {found} in {result.seconds:.1f} s and {generations}{_ENDINGS.get(result.ended_by, '')}.")
    if result.still_improving:
        print("The search was still improving when it ended, so a longer one is likely to do better.")
    print(f"  {'':<20}{'plan 1':>16}{'best of any':>16}{'lower bound':>16}")
    expected = EXPECTED if result.expected_late else ()
    for name in (*shown_measures(result.shop), *expected, *(["moved"] if result.moved else [])):
        column = ranking.values[:, MEASURES.index(name)]
        values = (column[0], column.min(), getattr(result.bounds, name, None))
        cells = "".join(f" {format_measure(name, v, result.shop):>15}" for v in values if v is not None)
        print(f"  {measure_name(name, result.shop):<20}{cells}")


def _print_risk(plan: Plan) -> None:
    if risk := risk_of(plan, plan.shop.variation):
        print(f"Plan 1: {risk_headline(risk)}", assumption(risk), sep="\n")
    elif risk := risk_of(plan, DEFAULT_VARIATION):
        print(
            f"If times vary by {format_variation(risk.variation)}, expect {late_orders(risk.expected_late)} "
            f"orders to be late. To plan for that, add --variation {risk.variation}."
        )
