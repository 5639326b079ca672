"""CSV for scripts: UTF-8 with no mark, and numbers that read back exactly."""

import math
from collections.abc import Iterator, Sequence

import pandas as pd

from solver.model.plan import Plan
from solver.reports.frames import schedule_frame
from solver.tables.writing.safe_output import csv_bytes

_ROWS_AT_ONCE = 50_000


def script_csv(frame: pd.DataFrame) -> bytes:
    """Whole numbers are written without ".0", and a missing one as nothing."""
    numbers = {
        name: ["" if math.isnan(value) else repr(value).removesuffix(".0") for value in column.tolist()]
        for name, column in frame.select_dtypes("float").items()
    }
    return csv_bytes(frame.assign(**{str(name): texts for name, texts in numbers.items()}), for_excel=False)


def all_schedules_csv(plans: Sequence[Plan]) -> Iterator[bytes]:
    """schedules.csv in pieces, since it can run to millions of rows."""
    step = max(1, _ROWS_AT_ONCE // max(1, len(plans[0].start)))
    for first in range(0, len(plans), step):
        frames = {first + n: schedule_frame(plan) for n, plan in enumerate(plans[first : first + step], 1)}
        piece = script_csv(pd.concat(frames, names=["plan"]).reset_index("plan"))
        yield piece.partition(b"\n")[2] if first else piece
