"""`shopfront update`: bring an export into a shop, and write the new shop."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from dashboard.commands.errors import CommandError
from dashboard.commands.result_files import replace_shop_files
from dashboard.commands.shop_input import print_warnings, questions_explained, reading_options, warn_of
from dashboard.wording.shop_summary import shop_size
from dashboard.wording.updates import describe_change, describe_pin, describe_progress, update_summary
from solver.model.problems import ShopError
from solver.model.shop import Shop
from solver.replanning.updating.older_export import APPLY, OLDER
from solver.replanning.updating.statuses import as_exported
from solver.replanning.updating.update import Update, Updater
from solver.tables.reading import Reading, read
from solver.tables.updates import read_export, read_moment

_LINES = 50


def run(arguments: Namespace) -> int:
    out = Path(arguments.out).expanduser()
    for name, path in (("SHOP", arguments.shop), ("EXPORT", arguments.export)):
        _refuse_overwriting(out, Path(path).expanduser(), name)
    with questions_explained():
        shop = _traced(_read_shop(arguments))
        export = read_export(arguments.export, shop, **reading_options(arguments))
        warn_of(export.reading)
        now = arguments.now and read_moment(arguments.now, shop, export, arguments.date_order)
    updater, answers = Updater(shop, export), dict(arguments.answer)
    if updater.setback and updater.setback.is_plain and OLDER not in answers:
        raise CommandError(
            f"{arguments.export} looks older than the shop. {updater.setback.signs} Give the latest export "
            f"or, if this is it, add --answer {OLDER}={APPLY}."
        )
    done = updater.run_unasked(now, arguments.keep_missing, answers, "--keep-missing")
    replace_shop_files(done.shop, out)
    _print_account(done, shop)
    print(f"Wrote {out}: {shop_size(done.shop)}.")
    print_warnings(done.warnings)
    warn_of(Reading(done.shop, questions=done.questions))
    return 0


def _refuse_overwriting(out: Path, source: Path, name: str) -> None:
    """A new file in an input's folder would be read with it, and a folder's tables replace its files."""
    new, old = out.resolve(), source.resolve()
    is_same = new == old or (new.exists() and old.exists() and new.samefile(old))
    if is_same or old in new.parents or (new == old.parent and old.suffix.lower() == ".csv"):
        raise CommandError(f"--out {out} would change {name}, {source}. Give another name or place.")


def _read_shop(arguments: Namespace) -> Reading:
    """The flags are for the export. SHOP gets them only if it needs them, as an earlier export does."""
    options = reading_options(arguments)
    mapping = options["mapping"]
    try:
        return read(arguments.shop, saved_mappings=[mapping] if mapping and mapping.header else [])
    except ShopError as error:
        for chosen in (options | {"mapping": None}, options):
            try:
                return read(arguments.shop, **chosen)
            except ShopError:
                continue
        raise error from None


def _traced(reading: Reading) -> Shop:
    """Where SHOP is itself an export, its progress is not the planner's."""
    shop, is_export = reading.shop, "progress" not in reading.export.columns
    return replace(shop, progress=tuple(map(as_exported, shop.progress))) if is_export else shop


def _print_account(done: Update, before: Shop) -> None:
    shop = done.shop
    print(f"{update_summary(done) or 'Nothing has changed in the orders'}.")
    print(f"Now is {shop.describe_time(shop.now)}" + (", as before." if shop.now == before.now else "."))
    is_kept = any(name in shop.job_index for name in done.missing)
    _print_list("New", done.new)
    _print_list("Finished, and removed", done.completed)
    _print_list("Cancelled, and removed", done.cancelled)
    _print_list("Renamed", [f"{old} is now {new}" for old, new in done.renamed])
    _print_list(f"Missing from the export, and {'kept' if is_kept else 'removed'}", done.missing)
    for status in ("done", "running"):
        rows = [describe_progress(row, shop) for row in done.progress if row.status == status]
        _print_list(status.capitalize(), rows)
    _print_list("Changed", [describe_change(change) for change in done.changes])
    _print_list(
        "Pins released, as they can no longer hold", [describe_pin(row, shop) for row in done.released]
    )


def _print_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        more = [f"and {len(lines) - _LINES:,} more"] if len(lines) > _LINES else []
        print(f"{title}:", *lines[:_LINES], *more, sep="\n  ")
