"""What differs in the inputs of the compared scenarios."""

from functools import lru_cache

import pandas as pd
import streamlit as st

from dashboard.views.compare.sides import Side
from dashboard.wording.text import MEASURE_LABELS, count_of, plain
from solver.model.objectives import OBJECTIVES
from solver.reports.input_changes import InputChange, input_changes

_shop_changes = lru_cache(maxsize=8)(input_changes)


def changed_inputs(sides: list[Side]) -> None:
    baseline, *others = sides
    for side in others:
        st.markdown(f"##### {plain(side.name)} against {plain(baseline.name)}", anchors=False)
        if baseline.view.shop is None or side.view.shop is None:
            st.caption("A shop with errors cannot be compared. Mend them on the Shop page.")
            continue
        changes = [*_shop_changes(baseline.view.shop, side.view.shop), *_weight_changes(baseline, side)]
        st.caption(f"{count_of(len(changes), 'difference')}." if changes else "The inputs are the same.")
        if changes:
            table = pd.DataFrame(changes, columns=["Table", "Row", "What", "Before", "After"])
            st.dataframe(table, hide_index=True)


def _weight_changes(baseline: Side, side: Side) -> list[InputChange]:
    before, after = baseline.view.weights, side.view.weights
    rows = [
        InputChange("priorities", label, "weight", f"{before[name]:.1%}", f"{after[name]:.1%}")
        for name, label in MEASURE_LABELS.items()
        if name in OBJECTIVES
    ]
    return [row for row in rows if row.before != row.after]
