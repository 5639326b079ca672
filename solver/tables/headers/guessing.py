"""What an unknown table seems to be: wide or long, and which column is which. The planner checks it."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from solver.tables.headers.profiles import Profile
from solver.tables.schema.header_row import known_columns
from solver.tables.schema.headings import has_machine_word, is_machine_like, is_unrelated, machine_heading
from solver.tables.table import Table
from solver.tables.values.names import step_number

_ANY_STATION = re.compile(r"(?i)machines?|maschinen?|station|cell|中心|[机機][器台床]")
_NUMBERED_MACHINE = re.compile(r"(?i)(?<![a-z])(?:m|mc|[a-z]{3,})[ _-]?\d|[\u3000-\uffff]")
_TOO_FEW_TO_REPEAT = 4
_LONGEST_NAME = 40


def guess_columns(table: Table, known: dict[str, str], listed: Collection[str] = ()) -> dict[str, str]:
    """The `known` headers by field, and more: first from words in the headers, then from values alone."""
    columns = [Profile(table, position, listed) for position, text in enumerate(table.header) if text]
    chosen = {key: next(c for c in columns if c.header == text) for key, text in known.items() if text}
    guesser = _Guesser([column for column in columns if column.filled], chosen)
    guesser.find_job()
    if known.keys().isdisjoint(["machine", "time"]) and guesser.is_wide(table, listed):
        machines = sure_machines(guesser.free)
        guesser.columns = [column for column in guesser.columns if column not in machines]
        guesser.follow_hints(skip=("machine", "time", "setup", "wait"))  # "Drying" may be a station
    else:
        guesser.follow_hints()
        guesser.follow_values()
    return {key: column.header for key, column in chosen.items()}


class _Guesser:
    """A choice of columns in the making."""

    def __init__(self, columns: list[Profile], chosen: dict[str, Profile]) -> None:
        self.columns, self.chosen = columns, chosen

    @property
    def free(self) -> list[Profile]:
        return [column for column in self.columns if column not in self.chosen.values()]

    def _take(self, field: str, candidates: list[Profile]) -> None:
        if candidates:
            self.chosen.setdefault(field, candidates[0])

    def is_wide(self, table: Table, listed: Collection[str]) -> bool:
        free = {column.position for column in self.free}
        table.others = [position for position in table.others if position in free]
        table.columns |= {"job": self.chosen["job"].position} if "job" in self.chosen else {}
        is_hinted = any(column.hints[:1] in (["time"], ["operation"]) for column in self.free)
        counts = "job" in self.chosen and any(
            _counts_steps(column, self.chosen["job"]) for column in self.free
        )
        is_plain = len(sure_machines(self.free)) > 1 or not (is_hinted or counts)
        return is_plain and not why_not_wide(table, listed)

    def find_job(self) -> None:
        if "job" in self.chosen:
            return
        self._take("job", [column for column in self.free if column.hints[:1] == ["job"]])
        steps = [
            column for column in self.free if "operation" in known_columns("operations", [column.header])
        ]
        first = self.chosen.get("operation")
        if "job" not in self.chosen and steps and first and first.position < steps[0].position:
            self.chosen |= {"job": first, "operation": steps[0]}  # in Portuguese, OP is the order
        names = [
            c for c in self.free if (c.is_text or c.is_whole) and not c.hints and not c.holds_machine_names
        ]
        repeated = [column for column in names if _comes_in_runs(column)]
        self._take("job", repeated or [column for column in names if column.is_text or not column.position])

    def follow_hints(self, skip: tuple[str, ...] = ()) -> None:
        # Of several columns of times, labour and queue times come last.
        for column in sorted(
            self.free, key=lambda c: (not c.holds_listed_machines, c.is_other_time, not c.is_full)
        ):
            field = "machine" if column.holds_listed_machines else next(iter(column.hints), "job")
            if field == "operation" and column.is_text and field in self.chosen:
                field = "name"
            if field not in skip and not (field in ("setup", "wait") and column.is_other_time):
                self._take(field, [column])

    def follow_values(self) -> None:
        if (job := self.chosen.get("job")) is None:
            return
        self._take("operation", [c for c in self.free if not c.hints and _counts_steps(c, job)])
        texts = [c for c in self.free if c.is_text and c.is_full and not c.describes_jobs(job)]
        texts.sort(key=lambda c: (not c.holds_machine_names, is_unrelated(c.header), c.distinct))
        numbers = self._numbers(job, whole=True)
        # Where nothing else names a machine, each kind of work has its station.
        steps = [c for key, c in self.chosen.items() if key in ("name", "operation") and c.is_text]
        self._take("machine", texts or steps or (numbers if "time" in self.chosen else numbers[:-1]))
        self._take("time", self._numbers(job))

    def _numbers(self, job: Profile, whole: bool = False) -> list[Profile]:
        """The unexplained columns of numbers, those that vary within a job first."""
        columns = [
            column
            for column in self.free
            if column.is_numeric and not column.hints and not is_unrelated(column.header)
        ]
        if whole and not (columns and columns[0].is_whole):
            return []
        return sorted(columns, key=lambda column: (not column.is_full, column.describes_jobs(job)))


def _comes_in_runs(column: Profile) -> bool:
    """A job's rows stand together, so its name repeats, or is left blank, and never comes back."""
    runs = 1 + sum(above != below for above, below in pairwise(column.filled))
    return 1 < runs == column.distinct < len(column.cells) and bool(column.cells[0])


def _counts_steps(column: Profile, job: Profile) -> bool:
    """Such as 10, 20, 30 in each job."""
    groups = [[step_number(cell) or 0 for cell in group] for group in column.by_job(job) if group]
    return (
        column.is_whole
        and any(len(set(group)) > 1 for group in groups)
        and all(group == sorted(group) for group in groups)
        and len({group[0] for group in groups}) <= max(1, len(groups) // 3)
        and min(group[0] for group in groups) in (0, 1, 5, 10, 100)
    )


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
