"""The answers that an export was read with, kept as one more table of the last export, for the next."""

from collections.abc import Mapping

from dashboard.views.shop.draft import text_table
from dashboard.workspace.state import ANSWERS_TABLE
from solver.tables.reading import Tables

_COLUMNS = ["question", "answer"]


def with_answers(export: Tables, answers: Mapping[str, str]) -> Tables:
    """The start is left out: next time it is the shop's."""
    rows = [
        dict(zip(_COLUMNS, pair, strict=True)) for pair in answers.items() if pair[1] and pair[0] != "start"
    ]
    return export | {ANSWERS_TABLE: text_table(rows, _COLUMNS)} if rows else export


def answers_in(export: Tables) -> dict[str, str]:
    table = export.get(ANSWERS_TABLE)
    return dict(table.to_numpy().tolist()) if table is not None and list(table) == _COLUMNS else {}
