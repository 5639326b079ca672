"""The compared plans' objectives and late jobs, against the first one's."""

import pandas as pd
import streamlit as st

from dashboard.ui.late_jobs import late_jobs
from dashboard.views.compare.standings import Standing
from dashboard.wording.text import format_measure, format_number, measure_name, plain
from solver.decision.comparison import late_changes
from solver.model.objectives import MEASURES


def results(standings: list[Standing]) -> None:
    baseline, *others = standings
    table = pd.DataFrame(
        {plain(side.name): _column(side, baseline) for side in standings},
        index=[*(measure_name(name, baseline.plan.shop) for name in _rows(baseline)), "Score"],
    )
    with st.container(key="objective_table"):
        st.table(table, border="horizontal")
    st.caption(
        "Scores use your present priorities, on one scale over all the plans compared. Higher is better."
        + (" Moves count against the plan that the floor has." if baseline.has_baseline else "")
    )
    if len({side.plan.shop.currency for side in standings} - {""}) > 1:
        st.warning("These scenarios use different currencies. Costs are compared as plain numbers.")
    for side in others:
        st.markdown(f"##### Late orders: {plain(side.name)} against {plain(baseline.name)}", anchors=False)
        late_jobs(late_changes(baseline.plan, side.plan), baseline.plan.shop)


def _rows(side: Standing) -> list[str]:
    return [name for name in MEASURES if name != "moved" or side.has_baseline]


def _column(side: Standing, baseline: Standing) -> list[str]:
    cells = []
    for name, value, base in zip(_rows(baseline), side.values, baseline.values, strict=False):
        shop = side.plan.shop if name == "cost" else baseline.plan.shop
        cells.append(plain(format_measure(name, value, shop)) + _difference(value - base))
    gain = round(side.score - baseline.score, 3)
    return [
        *cells,
        f"**{side.score:.3f}**{_verdict(f'{gain:+.3f}', gain > 0) if gain else ''}",
    ]


def _difference(change: float) -> str:
    if abs(change) < 1e-6:
        return ""
    return _verdict(("+" if change > 0 else "") + format_number(change), change < 0)


def _verdict(change: str, is_better: bool) -> str:
    return f" :green-badge[{change} better]" if is_better else f" :red-badge[{change} worse]"
