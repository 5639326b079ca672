"""Matrices to long tables: operations as one of machines and one of times, and changeovers as one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations, zip_longest

from solver.model.problems import Problem, listing
from solver.tables.questions import FIXED_CHOICES, Question
from solver.tables.report import Report
from solver.tables.schema import synonyms
from solver.tables.schema.header_row import find_header, known_columns
from solver.tables.schema.headings import is_known, is_machine_like, mentions, split_header, unit_in
from solver.tables.schema.shop_tables import JOB_DETAILS
from solver.tables.schema.spelling import words, words_of
from solver.tables.schema.time_basis import unit_among
from solver.tables.sheet import Sheet, is_blank
from solver.tables.values.names import loose
from solver.tables.values.numbers import looks_like_time

_MOST_SHEETS = 30
_MACHINES = frozenset(
    (*synonyms.MACHINE, *words("sequence sequences routing routings route routes 顺序 順序"))
)
_TIMES = frozenset((*synonyms.TIME, *words("durations zeiten tiempos tempi tempos süreler")))
_NOT_RUN_TIMES = frozenset((*synonyms.SETUP, *words("cost costs rate rates price energy power setups")))
_STEP = re.compile(r"(?i)(o|op|oper|operation|step|stage|task|t|s|工序)?[ ._#-]*\d+")
_JOB = re.compile(r"(?i)(j|job|order|工件)[ ._#-]*\d+")
_UNIT_MARKS = {1: " (s)", 60: " (min)", 3600: " (h)"}
_JOB_KEYS = {column.key for column in JOB_DETAILS if not column.is_rare}
_DEPTH = 10


@dataclass(eq=False)
class _Matrix:
    """A block of cells under `labels`, by job. `details` are the job's own columns, such as its due date."""

    sheet: Sheet
    caption: str
    corner: str
    labels: list[str]
    rows: dict[str, list[str]]
    numbers: dict[str, int]
    details: dict[str, dict[str, str]]

    @property
    def filled(self) -> list[str]:
        return [cell for row in self.rows.values() for cell in row if not is_blank(cell)]

    @property
    def may_hold_times(self) -> bool:
        is_numeric = sum(map(looks_like_time, self.filled)) > len(self.filled) * 0.8
        return is_numeric and not mentions(self.caption, _NOT_RUN_TIMES)

    @property
    def is_called_times(self) -> bool:
        return mentions(self.caption, _TIMES)

    @property
    def holds_machines(self) -> bool:
        """Names, or whole numbers that are called machines or that count each row's columns."""
        if not self.filled or self.is_called_times:
            return False
        if not all(cell.isdecimal() for cell in self.filled):
            return sum(map(looks_like_time, self.filled)) * 5 < len(self.filled)
        counts = [list(range(first, first + len(self.labels))) for first in (0, 1)]
        are_orders = all(
            sorted(int(cell) for cell in row if cell.isdecimal()) in counts for row in self.rows.values()
        )
        return are_orders or mentions(self.caption, _MACHINES)

    @property
    def is_by_machine(self) -> bool:
        return all(is_machine_like(label) and not _STEP.fullmatch(label) for label in self.labels)


def unfold_matrices(sheets: list[Sheet], report: Report) -> list[Sheet]:
    """The sheets, with a long operations table in place of two such matrices."""
    if len(sheets) > _MOST_SHEETS or any(find_header(sheet, "operations") is not None for sheet in sheets):
        return sheets
    matrices = [
        matrix for sheet in sheets if not sheet.faults and not sheet.is_hidden for matrix in _matrices(sheet)
    ]
    pairs = [
        (machines, times)
        for machines, times in permutations(matrices[:_MOST_SHEETS], 2)
        if len(machines.rows.keys() & times.rows.keys()) * 2 > len(machines.rows)
        and (
            len(machines.labels) == len(times.labels) or (times.is_by_machine and not machines.is_by_machine)
        )
        and (machines.labels == times.labels or all(re.search(r"\d", label) for label in machines.labels))
        and machines.holds_machines
        and times.may_hold_times
    ]
    pairs = [(machines, times) for machines, times in pairs if times.is_called_times] or pairs
    if len(pairs) != 1:
        return sheets
    machines, times = pairs[0]
    report.note(f"{machines.sheet.source} gives each step's machine, and {times.sheet.source} its time.")
    rest = [sheet for sheet in sheets if sheet not in (machines.sheet, times.sheet)]
    return [_long_sheet(machines, times, report), *rest]


def _matrices(sheet: Sheet) -> Iterator[_Matrix]:
    """One sheet may hold both: a title, or the header again, begins the next."""
    title, block = "", list[tuple[int, list[str]]]()
    blocks = [(title, block)]
    for number, row in zip(sheet.numbers, sheet.rows, strict=True):
        is_title = sum(map(bool, row)) == 1
        if is_title or (len(block) > 1 and row[1:] == block[0][1][1:] and not looks_like_time(row[-1])):
            title, block = " ".join(row) if is_title else "", []
            blocks.append((title, block))
        if not is_title:
            block.append((number, row))
    blocks = [(title, block) for title, block in blocks if len(block) > 1]
    for title, block in blocks[:3]:
        if matrix := _matrix(sheet, title if len(blocks) > 1 else f"{sheet.name} {title}", block):
            yield matrix


def _matrix(sheet: Sheet, title: str, block: list[tuple[int, list[str]]]) -> _Matrix | None:
    width = max(len(row) for _, row in block)
    header, *body = [row + [""] * (width - len(row)) for _, row in block]
    numbers = [number for number, _ in block[1:]]
    has_header = not all(looks_like_time(cell) for cell in header if cell) or not header[0]
    if not has_header:
        header, body, numbers = list(map(str, range(1, width + 1))), [header, *body], [block[0][0], *numbers]
    if not has_header or (_STEP.fullmatch(header[0]) and _STEP.fullmatch(header[1])):
        header, body = ["", *header], [[f"J{at}", *row] for at, row in enumerate(body, start=1)]
    own = [at for at, text in enumerate(header) if at and known_columns("operations", [text]) & _JOB_KEYS]
    steps = [at for at, text in enumerate(header) if at and text and not is_known(text)]
    jobs = [row[0] for row in body]
    if len(steps) < 2 or len(set(jobs)) < len(jobs) or not all(jobs):
        return None
    return _Matrix(
        sheet,
        f"{title} {header[0]}",
        header[0],
        [header[at] for at in steps],
        {row[0]: [row[at] for at in steps] for row in body},
        dict(zip(jobs, numbers, strict=True)),
        {header[at]: {row[0]: row[at] for row in body} for at in own},
    )


def _long_sheet(machines: _Matrix, times: _Matrix, report: Report) -> Sheet:
    for one, other in ((machines, times), (times, machines)):
        if missing := [job for job in one.rows if job not in other.rows]:
            message = f"There is no row for {listing(missing)}, as there is in the other matrix."
            report.add(
                Problem(message, "List the same jobs in both.", "operations", source=other.sheet.source)
            )
    are_positions = _holds_positions(machines, report)
    report.stop_on_errors()
    named = [word for word in words_of(times.caption) if len(word) > 1]
    unit = split_header(times.labels[0]).unit or split_header(times.corner or "-").unit or unit_among(named)
    details = machines.details | times.details
    header = ["job", "operation", "machine", "time" + _UNIT_MARKS.get(unit or 0, ""), *details]
    source = times.sheet
    sheet = Sheet("operations", source.source, [header], [0], source.separator, source.workbook, source.notes)
    for job, row in machines.rows.items():
        steps = (
            _by_position(row, machines.labels, times.rows[job])
            if are_positions
            else _by_step(machines, times, job)
        )
        for label, machine, time in steps:
            if not is_blank(machine) or not (is_blank(time) or time == "0"):
                sheet.rows.append([job, label, machine, time, *(cells[job] for cells in details.values())])
                sheet.numbers.append(times.numbers[job])
    return sheet


def _holds_positions(machines: _Matrix, report: Report) -> bool:
    """Under the heading M2, a 3 could mean that M2 comes third, or that machine 3 comes second."""
    if not (machines.is_by_machine and all(map(str.isdecimal, machines.filled))):
        return False
    if not (answer := report.answers.get("matrix")):
        message = (
            "The numbers could be machines in the order visited, or each machine's position in that order."
        )
        labels = (
            "The machine of the first step, the second and so on",
            "When that column's machine is visited",
        )
        question = Question("matrix", "What does each number give?", FIXED_CHOICES["matrix"], labels)
        fix = "If they are machines, head the columns O1, O2 and so on."
        report.add(Problem(message, fix, "operations", source=machines.sheet.source), question)
    return answer == "positions"


def _by_position(row: list[str], machines: list[str], times: list[str]) -> list[tuple[str, str, str]]:
    steps = zip(row, machines, times, strict=False)
    return [
        (at, machine, time) for at, machine, time in steps if not is_blank(at) and (at, time) != ("0", "0")
    ]


def _by_step(machines: _Matrix, times: _Matrix, job: str) -> list[tuple[str, str, str]]:
    """The times stand in the order of the steps, or else under their machines."""
    row, cells = machines.rows[job], times.rows[job]
    if times.is_by_machine and not machines.is_by_machine:
        under = {re.sub(r"\D", "", label): cell for label, cell in zip(times.labels, cells, strict=True)}
        under |= {loose(label): cell for label, cell in zip(times.labels, cells, strict=True)}
        cells = ["" if is_blank(machine) else under.get(loose(machine), "") for machine in row]
    return [(str(at), *step) for at, step in enumerate(zip(row, cells, strict=False), start=1)]


def with_jobs_down(sheet: Sheet) -> Sheet:
    """A matrix with a row for each machine and a column for each job, turned round."""
    corner, *jobs = sheet.rows[0] if sheet.rows else [""]
    if (
        len(jobs) < 2
        or "machine" not in known_columns("operations", [corner])
        or not all(map(_JOB.fullmatch, jobs))
    ):
        return sheet
    rows = [list(row) for row in zip_longest(["job", *jobs], *sheet.rows[1:], fillvalue="")]
    return replace(sheet, rows=rows, numbers=sheet.numbers[:1] * len(rows))


def unfold_changeovers(sheet: Sheet) -> Sheet:
    """The same changeovers, one to a row; or the sheet as it is, if it is no such matrix."""
    for at, (corner, *families) in enumerate(sheet.rows[:_DEPTH]):
        body = sheet.rows[at + 1 :]
        columns, rows = {loose(name) for name in families if name}, {loose(row[0]) for row in body}
        if len(columns) < 2 or len(columns & rows) < max(len(columns), len(rows)) / 2:
            continue
        header = ["from", "to", "time" + _UNIT_MARKS.get(unit_in(corner) or 0, "")]
        if re.match(r"(?i)to\b", corner):
            header[:2] = "to", "from"
        cells = [
            (number, [row[0], family, time])
            for number, row in zip(sheet.numbers[at + 1 :], body, strict=True)
            for family, time in zip(families, row[1:], strict=False)
            if not is_blank(time)
        ]
        return replace(
            sheet,
            rows=[header, *(row for _, row in cells)],
            numbers=[sheet.numbers[at], *(number for number, _ in cells)],
        )
    return sheet
