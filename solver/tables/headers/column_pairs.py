"""Operations given as numbered pairs of columns: "Machine 1", "Time 1", "Machine 2", "Time 2"."""

import re
from collections.abc import Callable
from dataclasses import replace

from solver.model.problems import Problem
from solver.tables.questions import STATIONS
from solver.tables.report import Report
from solver.tables.schema.header_row import known_columns
from solver.tables.schema.headings import meaning
from solver.tables.sheet import Sheet, is_blank

_DEPTH = 10
_NUMBER = re.compile(
    r"(?i)(?P<step>(?<![a-z])(?:o|op|oper|operation|step|stage)|工序)?[ ._#-]*(?P<number>\d+)[ ._:-]*"
)
_PAIR = re.compile(r"\(([^,;()]+)[,;] ?([\d.]+)\)|([^\W\d][^(:,]*?) ?(?:\( ?([^()]+)\)|[:,] ?(\d.*))")

Groups = dict[int, dict[str, int]]  # for each number, the position of each header without it


def unfold_pairs(sheet: Sheet, report: Report) -> Sheet:
    """A long table with a row for each pair; or the sheet as it is, if it has no such pairs."""
    for at in range(min(len(sheet.rows), _DEPTH)):
        paired = _with_cells_split(sheet, at)
        if groups := _groups(paired.rows[at]):
            return _unfolded(paired, at, groups, report)
    return sheet


def _with_cells_split(sheet: Sheet, at: int) -> Sheet:
    """Under "Step 1", a cell may hold the pair itself, as "M2 (3)", "M2:3" or "(2, 3)"."""
    header, *body = sheet.rows[at:]
    steps = {p for p, text in enumerate(header) if (found := _NUMBER.fullmatch(text)) and found["step"]}
    if len(steps) < 2:
        return sheet
    cells = [row[p] for row in body for p in steps if p < len(row) and not is_blank(row[p])]
    if not cells or not all(map(_PAIR.fullmatch, cells)):
        return sheet

    def doubled(row: list[str], split: Callable[[str], list[str]]) -> list[str]:
        return [new for p, cell in enumerate(row) for new in (split(cell) if p in steps else [cell])]

    header = doubled(header, lambda text: [f"{text} machine", f"{text} time"])
    return replace(sheet, rows=[*sheet.rows[:at], header, *(doubled(row, _halves) for row in body)])


def _halves(cell: str) -> list[str]:
    found = _PAIR.fullmatch(cell)
    return [half for half in found.groups() if half] if found else ["", ""]


def _groups(header: list[str]) -> Groups:
    groups: Groups = {}
    for position, text in enumerate(header):
        if len(text) < 60 and (found := _NUMBER.search(text)):
            rest = f"{text[: found.start()]} {text[found.end() :]}".strip(" _-") or "name" * bool(
                found["step"]
            )
            if meaning("operations", rest):
                groups.setdefault(int(found["number"]), {})[rest] = position
    first = next(iter(groups.values()), {})
    are_alike = len(groups) > 1 and all(group.keys() == first.keys() for group in groups.values())
    keys = known_columns("operations", list(first))
    return groups if are_alike and keys >= {"machine", "time"} else {}


def _unfolded(sheet: Sheet, at: int, groups: Groups, report: Report) -> Sheet:
    header, names = sheet.rows[at], list(next(iter(groups.values())))
    paired = {position for group in groups.values() for position in group.values()}
    shared = [position for position in range(len(header)) if position not in paired]
    is_numbered = "operation" in known_columns("operations", [header[position] for position in shared])
    are_steps = not is_numbered and _are_steps(sheet, [header[position] for position in paired], report)
    report.note(f"{sheet.source}: each machine and time is {'a step' if are_steps else 'an alternative'}.")
    rows = [*sheet.rows[:at], [*(header[p] for p in shared), *["operation"] * (not is_numbered), *names]]
    numbers = sheet.numbers[: at + 1]
    for number, row in zip(sheet.numbers[at + 1 :], sheet.rows[at + 1 :], strict=True):
        row = row + [""] * (len(header) - len(row))
        pairs = {step: [row[group[name]] for name in names] for step, group in sorted(groups.items())}
        filled = {
            step: cells for step, cells in pairs.items() if not all(is_blank(c) or c == "0" for c in cells)
        }
        for step, cells in (filled or {1: [""] * len(names)}).items():
            label = [] if is_numbered else [str(step) if are_steps else "1"]
            rows.append([*(row[position] for position in shared), *label, *cells])
            numbers.append(number)
    return replace(sheet, rows=rows, numbers=numbers)


def _are_steps(sheet: Sheet, headers: list[str], report: Report) -> bool:
    if any((found := _NUMBER.search(text)) and found["step"] for text in headers):
        return True
    if not (answer := report.answers.get(STATIONS.option)):
        message = "A job's machines could be its steps, or alternatives for one step."
        fix = 'Head them "Step 1 machine" and "Step 1 time", or add an operation column for alternatives.'
        report.add(Problem(message, fix, "operations", source=sheet.source), STATIONS)
        report.stop_on_errors()
    return answer == "steps"
