"""Tells a wide table from a long one whose headers are not known."""

import re
from collections import Counter
from collections.abc import Collection

from solver.tables.headers.profiles import Profile
from solver.tables.schema.headings import has_machine_word, is_machine_like, is_unrelated, machine_heading
from solver.tables.table import Table

_ANY_STATION = re.compile(r"(?i)machines?|maschinen?|station|cell|中心|[机機][器台床]")
_NUMBERED_MACHINE = re.compile(r"(?i)(?<![a-z])(?:m|mc|[a-z]{3,})[ _-]?\d|[\u3000-\uffff]")
_TOO_FEW_TO_REPEAT = 4
_LONGEST_NAME = 40


def why_not_wide(table: Table, listed: Collection[str] = ()) -> str:
    """Empty if the columns that we do not know may be taken for machines."""
    if not table.rows:
        return ""
    columns = [Profile(table, position, listed) for position in table.others]
    numbers = [column for column in columns if column.has_numbers and not _is_unrelated(column)]
    sure = sure_machines(numbers)
    is_dense = all(column.is_full for column in numbers)
    if len(sure) > 1 and (not is_dense or any(_NUMBERED_MACHINE.search(column.header) for column in sure)):
        return ""
    if any(column.is_full for column in columns if column.has_numbers):
        job = Profile(table, table.columns["job"]) if "job" in table.columns else None
        named = [column for column in columns if _may_name_machines(column, job, is_contested=bool(sure))]
        if named := named or ([] if sure else _machine_numbers(columns) or _small_numbers(numbers)):
            return f'"{named[0].header}" may name each row\'s machine'
    measures = [column for column in numbers if column.measures_something]
    if measures and not sure and (is_dense or len(numbers) - len(measures) < 2):
        return f'"{measures[0].header}" does not seem to be a machine'
    related = [column for column in columns if not _is_unrelated(column)]
    is_only_column = len(numbers) == sum(bool(column.filled) for column in related) == 1
    if len(numbers) > 1 or is_only_column or any(is_machine_like(column.header) for column in related):
        return ""
    return "there are no machine and time columns, nor a column of times for each machine"


def sure_machines(columns: list[Profile]) -> list[Profile]:
    """The columns of times that are headed like Lathe, or like M1 beside M2."""
    times = [column for column in columns if column.has_numbers and not column.measures_something]
    series = Counter(_pattern(column) for column in times if is_machine_like(column.header))
    numbered = _machine_numbers(columns)
    return [
        column
        for column in times
        if column not in numbered and (has_machine_word(column.header) or series[_pattern(column)] > 1)
    ]


def _pattern(column: Profile) -> str:
    return re.sub(r"\d+|^[A-Z]$", "0", column.header)


def _machine_numbers(columns: list[Profile]) -> list[Profile]:
    """Such as "Assigned machine", holding 1, 2 and 3. Two such columns are machines themselves."""
    found = [
        column
        for column in columns
        if column.has_numbers
        and column.hints[:1] == ["machine"]
        and not re.search(r"\d|[\W_][^\W_]$", column.header)
        and not has_machine_word(_ANY_STATION.sub("", column.header))
    ]
    return found if len(found) == 1 and found[0].is_full else []


def _small_numbers(numbers: list[Profile]) -> list[Profile]:
    """A first column that repeats 1, 2 and 3, beside columns of much more varied numbers."""
    if len(numbers) < 2 or not all(column.is_full for column in numbers):
        return []
    first, *others = numbers
    counts = [set(map(str, range(start, start + first.distinct))) for start in (0, 1)]
    is_few = set(first.filled) in counts and first.distinct > 1
    return [first] if is_few and max(other.distinct for other in others) >= 2 * first.distinct + 1 else []


def _is_unrelated(column: Profile) -> bool:
    return is_unrelated(machine_heading(column.header)[0]) and not column.measures_something


def _may_name_machines(column: Profile, job: Profile | None, is_contested: bool) -> bool:
    """A few repeated names. It takes more to outweigh a column that is headed like a machine."""
    if not (column.is_full and column.is_text):
        return False
    if "machine" in column.hints or column.holds_listed_machines:
        return True
    if job and column.describes_jobs(job):
        return False
    is_repeated = column.distinct < len(column.filled) or len(column.filled) <= _TOO_FEW_TO_REPEAT
    is_repeated = is_repeated and max(map(len, column.filled)) <= _LONGEST_NAME
    if is_contested or is_unrelated(column.header):
        return is_repeated and column.holds_machine_names
    return is_repeated or column.holds_machine_names
