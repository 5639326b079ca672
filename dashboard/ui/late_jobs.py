"""Which jobs a change makes late, and which it brings on time."""

import math
from collections.abc import Collection, Sequence

import pandas as pd
import streamlit as st

from dashboard.scenario.risk import RiskChange
from dashboard.ui.time_field import duration_column, in_shown_unit
from dashboard.wording.text import count_of, late_orders, plain
from solver.decision.comparison import LateChange
from solver.model.shop import Shop

_NAMED = 6
_NOISE = 0.25  # of the square root of the expected number; a smaller change may be the replays' own
_TIMES = ["Late before", "Late after"]
_ROWS_SHOWN, _ROW_PIXELS = 6, 30


def late_jobs(changes: Sequence[LateChange], shop: Shop, risk: RiskChange | None = None) -> None:
    """A sentence that names the jobs, over a table of every job whose lateness differs."""
    late, on_time = (_names(changes, verdict) for verdict in ("now late", "now on time"))
    none = "On paper, no order becomes late." if risk else "No order becomes late."
    lines = [f":red[:material/error: **Now late:**] {late}." if late else none]
    if later := _names(changes, "later"):
        lines.append(f":orange[**Later still:**] {later}.")
    if on_time:
        lines.append(f":green[:material/check_circle: **Now on time:**] {on_time}.")
    if risk:
        lines.insert(
            0, describe_risk_change(risk, [each.job for each in changes if each.verdict == "now late"])
        )
    st.markdown(" ".join(lines))
    if not changes:
        return
    table = pd.DataFrame(
        [(change.job, change.verdict, change.before, change.after) for change in changes],
        columns=["Order", "Change", *_TIMES],
    )
    table[_TIMES] = table[_TIMES].astype(float) / shop.unit_seconds
    height = 38 + min(len(table), _ROWS_SHOWN) * _ROW_PIXELS
    st.dataframe(
        in_shown_unit(table, _TIMES, shop),
        column_config={name: duration_column(name, shop) for name in _TIMES},
        hide_index=True,
        height=height,
        row_height=_ROW_PIXELS,
        placeholder="new order",
    )


def describe_risk_change(change: RiskChange, named: Collection[str]) -> str:
    """As Markdown. Orders that are `named` as late need not be named as at risk too."""
    old, new = late_orders(change.before), late_orders(change.after)
    text = f"stay at **{new}**" if old == new else f"go from {old} to **{new}**"
    if abs(change.after - change.before) > _NOISE * math.sqrt(max(change.before, change.after)):
        text = f":{'red' if change.after > change.before else 'green'}[{text}]"
    at_risk = some_names([name for name in change.newly_at_risk if name not in named])
    return f"Expected late orders {text}." + (f" :orange[**Newly at risk:**] {at_risk}." if at_risk else "")


def some_names(jobs: Sequence[str]) -> str:
    """The first few as Markdown, and a count of the rest."""
    rest = f" and {count_of(len(jobs) - _NAMED, 'other order')}" if len(jobs) > _NAMED else ""
    return ", ".join(map(plain, jobs[:_NAMED])) + rest


def _names(changes: Sequence[LateChange], verdict: str) -> str:
    return some_names([change.job for change in changes if change.verdict == verdict])
