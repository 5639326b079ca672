"""A plan's risk as tables."""

import numpy as np
import pandas as pd

from solver.decision.risk import Risk
from solver.model.shop import Shop
from solver.reports.times import in_unit


def risk_frame(risk: Risk, shop: Shop) -> pd.DataFrame:
    """What `shopfront risk` prints. Times are numbers in the shop's unit."""

    def column(name: str) -> list[float]:
        return [np.nan if (value := getattr(job, name)) is None else float(value) for job in risk.jobs]

    times = {name: in_unit(column(name), shop) for name in ("due", "planned", "p50", "p90")}
    names = [job.job for job in risk.jobs]
    return pd.DataFrame({"job": names, **times, "on_time_chance": column("on_time_chance")})
