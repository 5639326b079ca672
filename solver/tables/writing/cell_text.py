"""How each kind of column is written."""

import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from solver.model.shop import DAY, Shift, Shop
from solver.tables.schema.description import AMOUNTS, LENGTHS, LISTS, Column, Kind
from solver.tables.values.dates import dates_text, days_text, time_of_day_text
from solver.tables.values.numbers import number_text, percent_text, significant


class CellText:
    """A shop's values as a planner would type them, exact to the second."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self._lengths: dict[float, str] = {}
        self._writers: dict[Kind, Callable[[Any], str]] = {
            **dict.fromkeys(AMOUNTS, number_text),
            **dict.fromkeys(LENGTHS, self.length),
            **dict.fromkeys(LISTS, "; ".join),
            Kind.VARIATION: percent_text,
            Kind.POINT: self.point,
            Kind.RELEASE: lambda seconds: self.point(seconds) if seconds or not shop.start else "",
            Kind.DEADLINE: self.end,
            Kind.OPEN_END: self.end,
            Kind.TIME_OF_DAY: time_of_day_text,
            Kind.DAYS: days_text,
        }

    def of(self, record: object, column: Column) -> str:
        """The record's cell in that column."""
        if column.kind is Kind.DAYS and isinstance(record, Shift) and record.dates:
            return dates_text(record.dates)
        value = getattr(record, column.attribute)
        is_blank = value is None or (column.is_rare and column.is_default(record))
        return "" if is_blank else self._writers.get(column.kind, str)(value)

    def length(self, seconds: float) -> str:
        """A number in the shop's unit or, for a third of an hour, "20 min"."""
        if seconds not in self._lengths:
            self._lengths[seconds] = f"{number_text(seconds)} s"
            for unit, suffix in ((60, " min"), (self.shop.unit_seconds, "")):
                value = round(seconds / unit, 6)
                if significant(value * unit) == seconds:
                    self._lengths[seconds] = number_text(value) + suffix
        return self._lengths[seconds]

    def point(self, seconds: int | None) -> str:
        if seconds is None:
            return ""
        if self.shop.start:
            return self.shop.describe_time(seconds)
        text = self.length(seconds)
        # With its unit, a long number cannot be taken for a date.
        return (
            f"{text} {self.shop.time_unit}"
            if re.fullmatch(r"\d{5,}(\.\d+)?", text) and self.shop.time_unit != "s"
            else text
        )

    def end(self, seconds: int | None) -> str:
        """Midnight is the bare date of the day that it ends."""
        text = self.point(seconds)
        if seconds is None or not self.shop.start or not text.endswith(" 00:00"):
            return text
        return (self.shop.start + timedelta(seconds=seconds - DAY)).date().isoformat()
