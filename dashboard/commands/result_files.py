"""The files that the commands write. None is replaced until all the new ones are whole."""

import secrets
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from dashboard.charts.export import gantt_html
from dashboard.charts.gantt_view import Marking
from dashboard.commands.errors import CommandError
from dashboard.scenario.risk import risk_of, variations
from solver.decision.ranking import Ranking
from solver.model.baseline import Schedule
from solver.model.shop import Shop
from solver.reports.changes import changes_frame
from solver.reports.csv_files import all_schedules_csv, script_csv
from solver.reports.frames import schedule_frame
from solver.reports.plans import plans_frame
from solver.reports.workbook import results_workbook
from solver.search.result import Result
from solver.tables.writing.safe_output import NOTICES, has_notices
from solver.tables.writing.shop_files import shop_files

FILES = ("pareto.csv", "schedule.csv", "gantt.html", "changes.csv", "schedules.csv", "results.xlsx")
_UNFINISHED = ".writing-"


def prepare_folder(folder: Path) -> None:
    """Find out before the search, not after it, that the results cannot be written."""
    with _explained(folder):
        if folder.exists() and not folder.is_dir():
            raise CommandError(f"--out {folder} is a file. Name a folder.")
        folder.mkdir(parents=True, exist_ok=True)
        with _unfinished_files(folder, FILES[:1]) as probe:
            probe[FILES[0]].touch(exist_ok=False)
        for path in (folder / name for name in FILES):
            if path.exists():
                path.open("ab").close()  # fails for a folder, or a file that Excel holds open


def write_results(
    result: Result,
    ranking: Ranking,
    baseline: Schedule | None,
    folder: Path,
    *,
    schedules: bool,
    workbook: bool,
) -> list[str]:
    """Replace an earlier run's files, only once all the new ones are whole. Returns their names."""
    shop = result.shop
    risk, expected = risk_of(result.best, shop.variation), any(variations(shop).values())
    contents: dict[str, Iterable[bytes]] = {
        "pareto.csv": [
            script_csv(plans_frame(ranking, moved=baseline is not None, expected=expected, with_scale=True))
        ],
        "schedule.csv": [script_csv(schedule_frame(result.best))],
        "gantt.html": [gantt_html(result.best, marking=Marking(risk=risk)).encode()],
    }
    if baseline:
        contents["changes.csv"] = [script_csv(changes_frame(result.best, baseline))]
    if schedules:
        contents["schedules.csv"] = all_schedules_csv(result.plans)
    if workbook:
        book = results_workbook(result.best, result.plans, ranking, baseline, "", risk, expected=expected)
        contents["results.xlsx"] = [book]
        if has_notices(book):
            warning = f'warning: results.xlsx passes a limit; see its sheet "{NOTICES}".'
            print(warning, "The CSV files are whole.", file=sys.stderr)
    with _explained(folder):
        _replace_files(folder, contents)
        for name in {"schedules.csv", "changes.csv"} - contents.keys():
            (folder / name).unlink(missing_ok=True)  # it would tell of plans that are no longer there
    return list(contents)


def replace_shop_files(shop: Shop, path: Path) -> None:
    """As `write_shop`, but a failure leaves what was there."""
    try:
        files = shop_files(shop, path)
    except ValueError as error:
        raise CommandError(f"--out {path}: {error}") from error
    folder = next(iter(files)).parent
    with _explained(path):
        folder.mkdir(parents=True, exist_ok=True)
        for file in filter(Path.exists, files):
            file.open("ab").close()  # fails for a folder, or a file that Excel holds open
        _replace_files(folder, {file.name: [data] for file, data in files.items()})


def _replace_files(folder: Path, contents: dict[str, Iterable[bytes]]) -> None:
    with _unfinished_files(folder, contents) as unfinished:
        for name, parts in contents.items():
            with unfinished[name].open("xb") as file:
                file.writelines(parts)
        for name in contents:
            unfinished[name].replace(folder / name)


@contextmanager
def _unfinished_files(folder: Path, names: Iterable[str]) -> Iterator[dict[str, Path]]:
    """Where to write each file until it is whole. What is left there is removed.

    On Windows, tempfile's files stay owner-only when moved, and it hangs in an unwritable folder.
    """
    paths = {name: folder / f"{_UNFINISHED}{secrets.token_hex(4)}-{name}" for name in names}
    try:
        yield paths
    finally:
        for path in paths.values():
            with suppress(OSError):
                path.unlink()


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        path = error.filename2 or error.filename
        if not path or Path(path).name.startswith(_UNFINISHED):
            path = folder
        raise CommandError(
            f"Cannot write {path}: {error.strerror}. Close the file in other programs, or give another --out."
        ) from error
