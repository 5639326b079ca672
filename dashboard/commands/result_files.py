"""The folder that `shopfront solve` writes."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from dashboard.charts.export import gantt_html
from dashboard.commands.errors import CommandError
from solver.reports.csv_files import all_schedules_csv, script_csv
from solver.reports.frames import plans_frame, schedule_frame
from solver.reports.workbook import results_workbook
from solver.search.result import Result

FILES = ("pareto.csv", "schedule.csv", "gantt.html", "schedules.csv", "results.xlsx")


def prepare_folder(folder: Path) -> None:
    """Find out before the search, not after it, that the results cannot be written."""
    with _explained(folder):
        if folder.exists() and not folder.is_dir():
            raise CommandError(f"--out {folder} is a file. Name a folder.")
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        for path in (folder / name for name in FILES):
            if path.exists():
                path.open("ab").close()  # fails for a folder, or a file that Excel holds open


def write_results(result: Result, folder: Path, *, schedules: bool, workbook: bool) -> list[str]:
    """Replace an earlier run's files, only once all the new ones are whole. Returns their names."""
    contents: dict[str, Iterable[bytes]] = {
        "pareto.csv": [script_csv(plans_frame(result.plans, result.scores))],
        "schedule.csv": [script_csv(schedule_frame(result.best))],
        "gantt.html": [gantt_html(result.best).encode()],
    }
    if schedules:
        contents["schedules.csv"] = all_schedules_csv(result.plans)
    if workbook:
        contents["results.xlsx"] = [results_workbook(result.best, result.plans, result.scores)]
    with _explained(folder), tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as staging:
        for name, parts in contents.items():
            with Path(staging, name).open("wb") as file:
                file.writelines(parts)
        for name in contents:
            Path(staging, name).replace(folder / name)
        if not schedules:
            # Its plan numbers would no longer match pareto.csv.
            (folder / "schedules.csv").unlink(missing_ok=True)
    return list(contents)


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(
            f"Cannot write {error.filename or folder}: {error.strerror}. "
            "Close the file in other programs, or give another --out."
        ) from error
