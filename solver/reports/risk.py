"""A plan's risk as tables."""

import numpy as np
import pandas as pd

from solver.decision.risk import Risk
from solver.model.shop import Shop
from solver.reports.times import as_dates, in_unit


def risk_frame(risk: Risk, shop: Shop) -> pd.DataFrame:
    """What `shopfront risk` prints. Times are numbers in the shop's unit."""

    def column(name: str) -> list[float]:
        return [np.nan if (value := getattr(job, name)) is None else float(value) for job in risk.jobs]

    times = {name: in_unit(column(name), shop) for name in ("due", "planned", "p50", "p90")}
    names = [job.job for job in risk.jobs]
    return pd.DataFrame({"job": names, **times, "on_time_chance": column("on_time_chance")})


def with_risk(jobs: pd.DataFrame, risk: Risk | None, shop: Shop) -> pd.DataFrame:
    """`jobs_frame` with each job's chance, 90% date and, if it is at risk, cause, after `late`."""
    if risk is None:
        return jobs
    columns = risk_frame(risk, shop)[["on_time_chance", "p90"]]
    if shop.start:
        columns["p90_at"] = as_dates([job.p90 for job in risk.jobs], shop.start)
    columns["put_at_risk_by"] = [job.cause if job.is_at_risk else "" for job in risk.jobs]
    columns = columns.rename(columns=lambda name: f"{name} (replays)" if name in jobs else name)
    split = list(jobs.columns).index("late") + 1
    return pd.concat([jobs.iloc[:, :split], columns, jobs.iloc[:, split:]], axis=1)


def risk_summary(risk: Risk | None) -> list[tuple[str, float, str]]:
    """Rows of measure, result and unit."""
    if risk is None:
        return []
    how = " of a shop that is replanned each morning" if risk.replanned else ""
    return [
        (
            "expected_late_jobs",
            round(risk.expected_late, 2),
            f"mean of {risk.runs} replays{how}, with no breakdowns",
        ),
        ("variation", risk.variation, "of each run time; the chances and p90 rest on it"),
    ]
