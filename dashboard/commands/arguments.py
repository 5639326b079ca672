"""The commands' flags. Their names are a promise to scripts: add, but never rename."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress

from solver.decision.ahp import PRESETS
from solver.decision.risk import DEFAULT_RUNS, DEFAULT_VARIATION
from solver.decision.scoring import MOVE_WEIGHT, SCALES
from solver.model.objectives import MEASURES, OBJECTIVES
from solver.model.shop import MOST_VARIATION
from solver.tables.values.numbers import significant

MOST_THREADS = 256


def parse_arguments(argv: Sequence[str] | None) -> Namespace:
    """Exits with status 2 on bad usage."""
    parser = ArgumentParser(
        prog="shopfront",
        description="Job-shop scheduling on six objectives. With no command, opens the dashboard.",
        allow_abbrev=False,
    )
    _dashboard_flags(parser)
    commands = parser.add_subparsers(dest="command", title="commands", metavar="[COMMAND]")
    for name, summary, flags in (
        ("check", "say what was read and how, or list every problem", [_input_flags]),
        ("solve", "search for plans and write them to a folder", [_search_flags, _score_flags, _input_flags]),
        ("update", "bring a fresh export into a shop, and say what changed", [_update_flags, _reading_flags]),
        ("risk", "print each job's chance of being on time as CSV", [_input_flags, _risk_flags]),
        ("rank", "print a file of plans as CSV, best first", [_rank_flags, _score_flags]),
    ):
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        for add in flags:
            add(command)
    arguments = parser.parse_args(argv)
    for_dashboard = (arguments.port, arguments.host, arguments.workspace, arguments.no_browser or None)
    if arguments.command and any(value is not None for value in for_dashboard):
        parser.error("--port, --host, --workspace and --no-browser are for the dashboard, with no command")
    return arguments


def _dashboard_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("dashboard").add_argument
    add("--port", type=_whole(0, 65535), metavar="N", help="default 8501; 0 takes any free port")
    add("--host", type=_text, metavar="H", help="default 127.0.0.1; sharing needs a password or sign-in")
    add("--workspace", type=_text, metavar="DIR", help="where work is saved; default your data folder")
    add("--no-browser", action="store_true", help="do not open a browser")


def _input_flags(parser: ArgumentParser) -> None:
    forms = "a folder or zip of CSV files, a workbook (.xlsx .xls .xlsb .ods), one CSV or a benchmark"
    parser.add_argument("input", type=_text, metavar="INPUT", help=forms)
    _reading_flags(parser)


def _update_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("shop", type=_text, metavar="SHOP", help="the shop as it was last planned; it is never changed")
    add("export", type=_text, metavar="EXPORT", help="today's orders; the reading flags are for this")
    add("--out", required=True, type=_text, metavar="NEW", help="an .xlsx, a .zip or a folder")
    add("--now", type=_text, metavar="TIME", help="a date and time, or a number in the shop's time unit")
    add("--keep-missing", action="store_true", help="keep the jobs that the export lacks")


def _reading_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading the input").add_argument
    add("--date-order", choices=("day-first", "month-first"), help="how to read a date such as 03/04/2027")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, for a number such as 1,500")
    add("--encoding", metavar="NAME", help="of text files, such as utf-8, cp1252, gbk or big5")
    add("--start", metavar="DATE", help="the date and time of time 0, if the file has dates but no settings")
    add("--mapping", metavar="JSON", help="an ERP export's column mapping, downloaded from the Shop page")
    add(
        "--answer",
        type=_answer,
        action="append",
        default=[],
        metavar="QUESTION=CHOICE",
        help="answer any other question that the reader asks; may be repeated",
    )


def _search_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--out", required=True, type=_text, metavar="DIR", help="the folder for the results")
    search = parser.add_argument_group("search")
    stop = search.add_mutually_exclusive_group().add_argument
    stop("--time-limit", type=_seconds, metavar="SECONDS", help="default 10, or more in a large shop")
    stop("--generations", type=_whole(1), metavar="N", help="gives repeatable files; default 80 for nsga2")
    add = search.add_argument
    add("--seed", type=_whole(0), default=0, metavar="N", help="default 0")
    add("--threads", type=_whole(1, MOST_THREADS), metavar="N", help="default all cores")
    add("--algorithm", choices=("hybrid", "nsga2"), default="hybrid", help="default hybrid")
    add(
        "--variation",
        type=_share,
        metavar="SHARE",
        help="how much times vary, as 0.2 or 20%%; default the shop's",
    )
    add("--max-plans", type=_whole(0), default=500, metavar="N", help="default 500; 0 keeps all")
    add("--all-schedules", action="store_true", help="also write schedules.csv, with every plan")
    add("--workbook", action="store_true", help="also write results.xlsx, with the dispatch lists")
    add = parser.add_argument_group("replanning").add_argument
    add(
        "--baseline", type=_text, metavar="SCHEDULE.csv", help="the plan that the floor has; stay close to it"
    )
    add(
        "--freeze", type=_from_zero, metavar="HOURS", help="keep what the baseline starts this soon after now"
    )


def _risk_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("schedule", type=_text, metavar="SCHEDULE.csv", help="a schedule of this shop")
    add(
        "--variation",
        type=_share,
        metavar="SHARE",
        help=f"how much run times vary, as 0.2 or 20%%; default the shop's, else {DEFAULT_VARIATION}",
    )
    add("--replanned", action="store_true", help="for a shop that is replanned each morning")
    add("--runs", type=_whole(1), default=DEFAULT_RUNS, metavar="N", help=f"replays; default {DEFAULT_RUNS}")
    add("--seed", type=_whole(0), default=0, metavar="N", help="default 0")


def _rank_flags(parser: ArgumentParser) -> None:
    parser.add_argument("plans", type=_text, metavar="PLANS.csv", help="a column for each objective")


def _score_flags(parser: ArgumentParser) -> None:
    scoring = parser.add_argument_group("scoring")
    add = scoring.add_argument
    add(
        "--objectives",
        type=_objectives,
        default=OBJECTIVES,
        metavar="NAME,NAME",
        help=f"count only these, out of: {', '.join(OBJECTIVES)}",
    )
    priorities = scoring.add_mutually_exclusive_group().add_argument
    priorities("--preset", choices=PRESETS, help="ready-made priorities; default paper")
    priorities("--comparisons", type=_text, metavar="CSV", help="the square AHP matrix")
    add("--scale", choices=SCALES, default="shop", help="default shop; range is the paper's, over the plans")
    add(
        "--limit",
        type=_limit,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"an upper limit on an objective, {', '.join(MEASURES[len(OBJECTIVES) :])}; may be repeated",
    )
    add(
        "--move-weight",
        type=_from_zero,
        metavar="W",
        help=f"how much moves against a baseline count, if the objectives add up to 1; default {MOVE_WEIGHT}",
    )
    add("--method", choices=("column-mean", "eigenvector"), default="column-mean", help="default column-mean")


def _whole(least: int, most: int = 2**63 - 1) -> Callable[[str], int]:
    def convert(text: str) -> int:
        try:
            number = int(text)
        except ValueError:
            raise ArgumentTypeError(f'"{text}" is not a whole number') from None
        if not least <= number <= most:
            raise ArgumentTypeError(
                f"must be at least {least}" if number < least else f"must be at most {most}"
            )
        return number

    return convert


def _seconds(text: str) -> float:
    try:
        if 0 < (seconds := float(text)) < math.inf:
            return seconds
    except ValueError:
        pass
    raise ArgumentTypeError(f'"{text}" is not a number of seconds above 0')


def _from_zero(text: str) -> float:
    with suppress(ValueError):
        if 0 <= (number := float(text)) < math.inf:
            return number
    raise ArgumentTypeError(f'"{text}" is not a number from 0 up')


def _share(text: str) -> float:
    number = _from_zero(text.strip().removesuffix("%"))
    share = significant(number / 100) if "%" in text else number
    if share > MOST_VARIATION:
        raise ArgumentTypeError(
            f"must be a share from 0 to {MOST_VARIATION:g}, such as 0.2 or 20%, not {text}"
        )
    return share


def _text(text: str) -> str:
    """An empty path, as from an unset shell variable, would mean the current folder."""
    if not text.strip():
        raise ArgumentTypeError("must not be empty")
    return text


def _objectives(text: str) -> tuple[str, ...]:
    names = [name.strip().lower() for name in text.split(",")]
    for name in names:
        if name not in OBJECTIVES:
            raise ArgumentTypeError(f'"{name}" is not an objective; choose from {", ".join(OBJECTIVES)}')
    return tuple(name for name in OBJECTIVES if name in names)


def _limit(text: str) -> tuple[str, float]:
    name, _, value = (part.strip().lower() for part in text.partition("="))
    if name not in MEASURES:
        raise ArgumentTypeError(f'"{name}" cannot be limited; choose from {", ".join(MEASURES)}')
    with suppress(ValueError):
        if 0 <= (limit := float(value)) < math.inf:
            return name, limit
    raise ArgumentTypeError(f'"{text}" needs a number from 0 up, as in {name}=100')


def _answer(text: str) -> tuple[str, str]:
    question, _, choice = text.rpartition("=")
    if not question or not choice:
        raise ArgumentTypeError(f'"{text}" is not of the form QUESTION=CHOICE')
    return question, choice
