"""The schedule as people read it, for the workbook."""

import pandas as pd

from solver.model.plan import Plan
from solver.model.shop import ROLES
from solver.reports.frames import schedule_frame
from solver.reports.times import due_dates, due_seconds, in_unit


def readable_schedule(plan: Plan) -> pd.DataFrame:
    """`schedule_frame`, led by order, part, operation, machine, dates and quantity.

    Every column of schedule.csv keeps its header, so that the sheet reads back as a baseline.
    """
    shop, frame = plan.shop, schedule_frame(plan)
    steps = [
        shop.operations[shop.operation_index[key]]
        for key in zip(frame["job"], frame["operation"], strict=True)
    ]
    due = due_dates(shop, shop.start) if shop.start else in_unit(due_seconds(shop), shop)
    texts = {
        "part": [job.part for job, _ in steps],
        "name": [operation.name for _, operation in steps],
        "customer": [job.customer for job, _ in steps],
    }
    frame = frame.assign(
        **{name: column for name, column in texts.items() if any(column)},
        quantity=[job.quantity for job, _ in steps],
        due=pd.Series(due[[shop.job_index[job.name] for job, _ in steps]], dtype=due.dtype),
    )
    at = "_at" if shop.start else ""
    leading = ["job", "part", "operation", "name", "machine", f"start{at}", f"end{at}", "quantity", "due"]
    order = dict.fromkeys(
        [*leading, "customer", *ROLES, f"setup_start{at}", f"setup_end{at}", *frame.columns]
    )
    return frame[[name for name in order if name in frame]]
