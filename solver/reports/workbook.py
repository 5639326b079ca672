"""Everything about a plan in one workbook, which also reads back as the shop it was made for."""

from collections.abc import Sequence

import pandas as pd

from solver.decision.ranking import Ranking
from solver.decision.risk import Risk
from solver.model.baseline import Schedule, moved_operations
from solver.model.plan import Plan
from solver.reports.changes import changes_frame
from solver.reports.dispatch import DRAFT
from solver.reports.frames import dispatch_frame, jobs_frame, machines_frame
from solver.reports.plans import plans_frame
from solver.reports.readable_schedule import readable_schedule
from solver.reports.resources import duties_frame, resources_frame
from solver.reports.risk import risk_summary, with_risk
from solver.tables.writing.safe_output import workbook_bytes
from solver.tables.writing.shop_files import shop_sheets


def results_workbook(
    plan: Plan,
    plans: Sequence[Plan],
    ranking: Ranking,
    baseline: Plan | Schedule | None = None,
    label: str = DRAFT,
    risk: Risk | None = None,
    *,
    expected: bool = False,
) -> bytes:
    """`plan` is the one to follow. It need not be among `plans`, for it may have been adjusted by hand.

    The dispatch lists carry the `label`, unless it is blank. `expected` is as for `plans_frame`.
    """
    dispatch, duties = dispatch_frame(plan), duties_frame(plan)
    marks = {"issue": label} if label else {}
    results = {
        "Summary": _summary(plan, plans, baseline, risk),
        "Schedule": _with_date_cells(readable_schedule(plan)),
        **({"Schedule changes": _with_date_cells(changes_frame(plan, baseline))} if baseline else {}),
        "Job results": with_risk(jobs_frame(plan), risk, plan.shop),
        "Utilisation": machines_frame(plan),
        **({"Resource utilisation": resources_frame(plan)} if plan.shop.resources else {}),
        "Dispatch lists": dispatch.assign(**marks),
        **({"Dispatch by person": duties.assign(**marks)} if len(duties) else {}),
        "All plans": plans_frame(ranking, moved=baseline is not None, expected=expected),
    }
    inputs = {name: table for name, table in shop_sheets(plan.shop).items() if len(table)}
    return workbook_bytes(results | inputs)


def _summary(
    plan: Plan, plans: Sequence[Plan], baseline: Plan | Schedule | None, risk: Risk | None
) -> pd.DataFrame:
    shop = plan.shop
    number = next((number for number, other in enumerate(plans, 1) if other is plan), "adjusted by hand")
    objectives = [
        (name, value, shop.currency if name == "cost" else shop.time_unit)
        for name, value in plan.objectives._asdict().items()
    ]
    rows = [("plan", number, ""), *objectives, ("late_jobs", plan.late_jobs, "")]
    if baseline:
        rows.append(("moved", len(moved_operations(plan, baseline)), ""))
    return pd.DataFrame([*rows, *risk_summary(risk)], columns=["measure", "result", "unit"])


def _with_date_cells(schedule: pd.DataFrame) -> pd.DataFrame:
    return schedule.astype({name: "datetime64[s]" for name in schedule.columns if name.endswith("_at")})
