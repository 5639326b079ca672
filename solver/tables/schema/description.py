"""The terms in which a table is described. `shop_tables` holds the descriptions."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any


class Kind(Enum):
    """What a column's cells hold, which decides how they are read, written and compared."""

    TEXT = auto()
    JOB = auto()
    OPERATION = auto()
    MACHINE = auto()
    FAMILY = auto()
    STATUS = auto()
    JOBS = auto()  # a list of them
    RESOURCE = auto()
    RESOURCES = auto()  # a list of resources or groups, of which one is needed
    NUMBER = auto()
    QUANTITY = auto()
    PIECES = auto()  # part of a lot, so 0 is nothing odd
    COUNT = auto()
    SHARE = auto()  # 80% or 0.8
    VARIATION = auto()  # likewise, but a bare 20 could be either
    MONEY = auto()
    RATE = auto()  # money an hour
    RUN_TIME = auto()  # for one piece, so it may hold a fraction of a second
    DURATION = auto()
    POINT = auto()  # a bare date is that day's start
    RELEASE = auto()  # a point for which blank means time 0
    DEADLINE = auto()  # a bare date is that day's end
    OPEN_END = auto()  # likewise, and it may be for ever
    TIME_OF_DAY = auto()
    DAYS = auto()  # weekdays, or the dates of overtime


LISTS = frozenset({Kind.JOBS, Kind.RESOURCES})
WORDS = LISTS | {Kind.TEXT, Kind.JOB, Kind.MACHINE, Kind.FAMILY, Kind.STATUS, Kind.DAYS, Kind.RESOURCE}
SHARES = frozenset({Kind.SHARE, Kind.VARIATION})
AMOUNTS = SHARES | {Kind.NUMBER, Kind.QUANTITY, Kind.PIECES, Kind.COUNT, Kind.MONEY, Kind.RATE}
LENGTHS = frozenset({Kind.RUN_TIME, Kind.DURATION})
POINTS = frozenset({Kind.POINT, Kind.RELEASE, Kind.DEADLINE, Kind.OPEN_END})


@dataclass(frozen=True)
class Column:
    """One column of a table, and the field of the model that it fills.

    `synonyms` are other headers for it, best first, without case, spaces or punctuation. `label` names it
    in a column mapping. `field` is given where it differs from `key`, and `record` where it is not the
    table's. A column that `is_rare` is written and shown only for a shop that uses it.
    """

    key: str
    kind: Kind
    synonyms: tuple[str, ...] = ()
    help: str = ""
    label: str = ""
    field: str = ""
    record: type | None = None
    is_required: bool = False
    is_rare: bool = False

    @property
    def attribute(self) -> str:
        return self.field or self.key

    @property
    def headers(self) -> tuple[str, ...]:
        """Every header that names the column, best first."""
        return tuple(dict.fromkeys((self.key.replace("_", ""), *self.synonyms)))

    def is_default(self, record: Any) -> bool:
        """Whether the record has what a blank cell would give it."""
        return bool(getattr(record, self.attribute) == record.__dataclass_fields__[self.attribute].default)

    def is_written(self, records: Iterable[Any]) -> bool:
        return not self.is_rare or not all(map(self.is_default, records))


@dataclass(frozen=True)
class TableDescription:
    """One of the shop's tables. Each row is a `record`, kept in the field of `Shop` called `name`.

    `synonyms` are other names for its sheet or file. `identity` names a row by the columns that tell it
    from the others. `hint` stands above its grid, and `guide` in the template. `guests` are columns that
    are read here but not written. An `is_secondary` table has no tab of its own in the editor.
    One that `is_rare` is written and shown only for a shop that uses it.
    """

    name: str
    record: type | None
    columns: tuple[Column, ...]
    synonyms: tuple[str, ...] = ()
    identity: str = ""
    hint: str = ""
    guide: str = ""
    guests: tuple[Column, ...] = ()
    is_secondary: bool = False
    is_rare: bool = False

    @cached_property
    def keys(self) -> tuple[str, ...]:
        return tuple(column.key for column in self.columns)

    @cached_property
    def usual_keys(self) -> tuple[str, ...]:
        """The columns of an empty table."""
        return tuple(column.key for column in self.columns if not column.is_rare)

    @cached_property
    def addable(self) -> tuple[Column, ...]:
        """The rare columns that are offered to a planner."""
        guests = (column for column in self.guests if column.kind in (Kind.STATUS, Kind.COUNT))
        return tuple(
            column for column in (*self.columns, *guests) if column.is_rare and column.key != "job_status"
        )

    @cached_property
    def required(self) -> tuple[str, ...]:
        return tuple(column.key for column in self.columns if column.is_required)

    @cached_property
    def accepted(self) -> dict[str, Column]:
        """Its own columns and its guests, by key."""
        return {column.key: column for column in (*self.columns, *self.guests)}
