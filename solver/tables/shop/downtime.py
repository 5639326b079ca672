"""The downtime table."""

import re
from collections.abc import Iterator

from solver.model.shop import DAY, HOUR, Downtime
from solver.tables.sheet import is_blank
from solver.tables.shop.machines import MachineList
from solver.tables.shop.places import Place
from solver.tables.table import Table
from solver.tables.values.cells import Cells, duration, whole
from solver.tables.values.dates import Moment
from solver.tables.values.parsers import other_columns, read_fields, time_of_day
from solver.tables.values.points import moment, open_end, point

_CLOCK = re.compile(r"(?i)\d\d?:\d\d(:\d\d)?( ?[ap]m)?")


def read_downtime(table: Table, cells: Cells, machines: MachineList) -> Iterator[tuple[Downtime, int]]:
    for row in range(len(table.rows)):
        start = cells.require(table, row, "start", point)
        day = cells.read(table, row, "start", moment) if start is not None else None
        if is_blank(table.text(row, "end")):
            end = _end_by_length(Place(table, row), cells, start or 0, day)
        else:
            end = _given_end(Place(table, row), cells, start, day)
        if start is not None and end is not None and end < start:
            table.fail(row, "end", "The downtime ends before it starts.", "Correct either.")
        fields = read_fields(table, row, other_columns(table, "machine", "start", "end"), cells)
        for machine in machines.owners(table, row):
            yield Downtime(start or 0, end or 0, machine, **fields), row


def _given_end(place: Place, cells: Cells, start: int | None, day: Moment | None) -> int | None:
    """A time of day alone is the first such time after the start."""
    table, row = place.table, place.row
    text = table.text(row, "end")
    is_clock = _CLOCK.fullmatch(text) or ("start time" in table.columns and len(text) <= 5)
    if is_clock and start is None:
        return None
    if not is_clock or day is None or start is None:
        return cells.read(table, row, "end", open_end)
    clock = cells.read(table, row, "end", time_of_day)
    began = day.when.hour * HOUR + day.when.minute * 60 + day.when.second
    return None if clock is None else start + ((clock - began) % DAY or DAY)


def _end_by_length(place: Place, cells: Cells, start: int, day: Moment | None) -> int | None:
    table, row = place.table, place.row
    length = whole(cells.read(table, row, "duration", duration))
    is_bare = bool(day and day.is_bare)
    if is_bare and (length is None or 0 < length < DAY):
        cells.report.note(f"{table.label}: a date with no end is that whole day.")
        if length and cells.report.is_new(table, "no hour"):
            message = "It is not said when on that day the stop begins, so it takes the whole day."
            table.warn(row, "start", message, "Add the time of day.")
        return start + DAY
    if is_blank(table.text(row, "duration")):
        return cells.require(table, row, "end", open_end)
    return None if length is None else start + length
