"""Rows of a job that share a step number: alternatives in our tables, but often steps in an ERP's."""

import re
from itertools import count

from solver.model.problems import listing
from solver.tables.questions import FIXED_CHOICES, Question
from solver.tables.schema.headings import mentions
from solver.tables.schema.spelling import words
from solver.tables.shop.machines import MachineList
from solver.tables.table import Table
from solver.tables.values.names import label_key, loose

_SEQUENCE = frozenset(words("sequence seq oprseq vornr reihenfolge folge secuencia sequência sequenza sıra"))
_WORK_ORDER = frozenset(
    words("workorder productionorder manufacturingorder shoporder wo jobnum aufnr fertigungsauftrag")
)
_STATION = frozenset(words("workstation workcenter workcentre workctr arbpl arbeitsplatz"))
_QUESTION = Question(
    "same_number",
    "What are a job's rows with the same step number?",
    FIXED_CHOICES["same_number"],
    ("Steps that are all done, in the order of the rows", "Alternatives, of which one is done"),
)


def settle_equal_numbers(table: Table, continued: set[int], machines: MachineList) -> None:
    """Ask, warn or, once they are known to be steps, give each row a number of its own."""
    answer = table.report.answers.get(_QUESTION.option)
    is_sequence = mentions(table.heading("operation"), _SEQUENCE)
    is_order = table.is_mapped or mentions(table.heading("job"), _WORK_ORDER)
    if (
        "operation" not in table.columns
        or answer == "alternatives"
        or not (answer or is_sequence or is_order)
    ):
        return
    steps: dict[tuple[str, str], list[int]] = {}
    for row in range(len(table.rows)):
        if row not in continued and (label := table.text(row, "operation")):
            job = f"{table.text(row, 'job')}-{table.text(row, 'job_suffix')}"
            steps.setdefault((job, label_key(label)), []).append(row)
    shared = [
        rows for rows in steps.values() if len(rows) > 1 and not _are_alternatives(table, rows, machines)
    ]
    if answer:
        _renumber(table, shared, continued)
        table.report.note(f"{table.label}: rows with the same step number are done one after the other.")
        return
    unlike = [rows for rows in shared if len({_family(table.text(row, "machine")) for row in rows}) > 1]
    is_export = is_sequence and (is_order or mentions(table.heading("machine"), _STATION))
    named = [rows for rows in shared if len(_names(table, rows)) > 1]
    if doubtful := named or unlike or (shared if is_export else []):
        rows = doubtful[0]
        names = listing([table.text(row, "machine") for row in rows], 4)
        is_error = bool(named or (is_export and unlike))
        reading = (
            "They could be alternatives, or steps that are all done" if is_error else "Only one will be done"
        )
        message = f"The rows for {names} have the same step number. {reading}."
        fix = "Give each step its own number, and list alternatives in one cell."
        table.report.add(
            table.problem(tuple(rows[:2]), "operation", message, fix, "error" if is_error else "warning"),
            _QUESTION,
        )


def _family(machine: str) -> str:
    """Lathe 1 and Lathe 2 are of one kind."""
    return re.sub(r"\d+|[ _-][a-z]$", "", machine.lower()).strip(" _-")


def _names(table: Table, rows: list[int]) -> set[str]:
    return {loose(table.text(row, "name")) for row in rows} - {""}


def _are_alternatives(table: Table, rows: list[int], machines: MachineList) -> bool:
    """The work has one name, or its machines are of one work centre."""
    if "operator" in table.columns and len({table.text(row, "machine") for row in rows}) == 1:
        return len(_names(table, rows)) <= 1
    if names := _names(table, rows):
        return len(names) == 1
    listed = [machines.machines.get(table.text(row, "machine")) for row in rows]
    groups = {
        table.text(row, "group") or (machine and machine.group)
        for row, machine in zip(rows, listed, strict=True)
    }
    return not table.text(rows[0], "operation")[-1].isdigit() or (len(groups) == 1 and all(groups))


def _renumber(table: Table, shared: list[list[int]], continued: set[int]) -> None:
    """Step 2's further rows become 2.01 and 2.02, which sort before 3."""
    column = table.columns["operation"]
    taken = {label_key(label) for label in set(table.filled("operation"))}
    for first, *others in shared:
        label = table.rows[first][column]
        labels = (
            f"{label}{'' if '.' in label else '.'}{at:0{max(2, len(str(len(others))))}}" for at in count(1)
        )
        for row, new in zip(others, (text for text in labels if label_key(text) not in taken), strict=False):
            table.rows[row][column] = new
    for row in sorted(continued):
        table.rows[row][column] = table.rows[row - 1][column]
