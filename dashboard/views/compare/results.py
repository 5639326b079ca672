"""The compared plans' objectives and late jobs, against the first one's."""

import pandas as pd
import streamlit as st

from dashboard.scenario.risk import risk_between
from dashboard.ui.late_jobs import late_jobs
from dashboard.views.compare.standings import Standing
from dashboard.wording.text import format_measure, format_number, measure_name, plain
from solver.decision.comparison import late_changes
from solver.model.objectives import EXPECTED, MEASURES

_ON_PAPER = " They count lateness on paper, since not every side was solved for times that vary as set."


def results(standings: list[Standing]) -> None:
    baseline, *others = standings
    rows = _rows(standings)
    table = pd.DataFrame(
        {plain(side.name): _column(side, baseline, rows) for side in standings},
        index=[*(measure_name(name, baseline.plan.shop) for name in rows), "Score"],
    )
    with st.container(key="objective_table"):
        st.table(table, border="horizontal")
    st.caption(
        "Scores use your present priorities, on one scale over all the plans compared. Higher is better."
        + (" Moves count against the plan that the floor has." if baseline.has_baseline else "")
        + (_ON_PAPER if any(side.risk for side in standings) and not baseline.is_expected else "")
    )
    if len({side.plan.shop.currency for side in standings} - {""}) > 1:
        st.warning("These scenarios use different currencies. Costs are compared as plain numbers.")
    for side in others:
        st.markdown(f"##### Late orders: {plain(side.name)} against {plain(baseline.name)}", anchors=False)
        risk = risk_between(baseline.risk, side.risk) if baseline.risk and side.risk else None
        late_jobs(late_changes(baseline.plan, side.plan), baseline.plan.shop, risk)


def _rows(standings: list[Standing]) -> list[str]:
    left_out = [] if standings[0].has_baseline else ["moved"]
    left_out += [] if any(side.risk for side in standings) else EXPECTED
    return [name for name in MEASURES if name not in left_out]


def _column(side: Standing, baseline: Standing, rows: list[str]) -> list[str]:
    cells = []
    for name in rows:
        value, base = (each.values[MEASURES.index(name)] for each in (side, baseline))
        shop = side.plan.shop if name == "cost" else baseline.plan.shop
        cells.append(plain(format_measure(name, value, shop)) + _difference(name, value - base))
    gain = round(side.score - baseline.score, 3)
    return [
        *cells,
        f"**{side.score:.3f}**{_verdict(f'{gain:+.3f}', gain > 0) if gain else ''}",
    ]


def _difference(name: str, change: float) -> str:
    if name == "expected_late":
        change = round(change, 2 if abs(change) < 1 else 1)
    if abs(change) < 1e-6:
        return ""
    return _verdict(("+" if change > 0 else "") + format_number(change), change < 0)


def _verdict(change: str, is_better: bool) -> str:
    return f" :green-badge[{change} better]" if is_better else f" :red-badge[{change} worse]"
