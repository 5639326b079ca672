"""What an update leaves to the planner. An answer of None is still to be given."""

import pandas as pd
import streamlit as st

from dashboard.views.shop.updating.upload import ExportUpload
from dashboard.wording.text import count_of, plain
from dashboard.wording.updates import describe_value
from solver.model.problems import listing
from solver.replanning.updating.merge import Cell, Edit
from solver.replanning.updating.new_machines import LIKE, RATE
from solver.replanning.updating.older_export import APPLY, OLDER
from solver.replanning.updating.same_orders import NO
from solver.replanning.updating.update import Update, open_orders, removes_most

_MISSING = {False: "They are finished or cancelled: remove them", True: "Keep them"}
_OPEN_WORK = {
    "export": "The export is right: plan it",
    "mine": "I am right: leave it out",
    "each": "Decide row by row",
}
_WARNING = ":orange[:material/warning:]"


def ask_about_age(upload: ExportUpload) -> dict[str, str]:
    if not (setback := upload.updater and upload.updater.setback):
        return {}
    with st.container(border=True):
        st.markdown(f"{_WARNING} **This may be an older export.** {plain(setback.signs)}")
        return {OLDER: APPLY} if st.checkbox(setback.question.labels[0], key=f"{upload.key}_older") else {}


def ask_about_same_orders(upload: ExportUpload) -> dict[str, str]:
    """A number that one order has taken is not offered for the next."""
    replies: dict[str, str] = {}
    for question in upload.updater.same_order_questions if upload.updater else ():
        pairs = zip(question.choices, map(plain, question.labels), strict=True)
        labels = {choice: label for choice, label in pairs if choice == NO or choice not in replies.values()}
        with st.container(border=True):
            wording = f"**{plain(question.wording)}** If so, it is made once, and keeps its pins and weight."
            key = f"{upload.key}_{question.option}"
            if reply := st.radio(wording, list(labels), None, labels.__getitem__, key=key, horizontal=True):
                replies[question.option] = reply
    return replies


def ask_about_machines(upload: ExportUpload, usual: Update) -> dict[str, str]:
    replies: dict[str, str] = {}
    choices, currency = [NO, *upload.shop.machine_index], plain(upload.shop.currency)
    for position, new in enumerate(usual.new_machines):
        name, key = new.machine.name, f"{upload.key}_machine_{position}"
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            about = "The plan will use it, and a low rate or long hours draw work to it."
            st.markdown(f"**{plain(name)} is a new machine.** {about}", width="stretch")
            replies[LIKE + name] = like = st.selectbox(
                "Shifts, crew and changeovers",
                choices,
                choices.index(new.like or NO),
                lambda choice: "The shop's usual ones" if choice == NO else f"Like {choice}",
                key=key,
                width=220,
            )
            rate = upload.run(replies={LIKE + name: like})[0].new_machines[position].machine.rate
            label = f"Rate ({currency} an hour)" if currency else "Rate (an hour)"
            typed = st.number_input(label, 0.0, None, float(rate), 1.0, "%g", f"{key}_{like}", width=160)
        replies |= {RATE + name: f"{typed:f}"} if typed != rate else {}
    return replies


def ask_about_open_work(upload: ExportUpload, edits: list[Edit]) -> dict[Cell, bool] | None:
    """The edits that would take work off the lists. Those that were kept last time need no new answer."""
    if not (edits := [edit for edit in edits if edit.hides_work and not edit.is_conflict]):
        return {}
    items = list(dict.fromkeys(edit.cell.item for edit in edits))
    wording = (
        f"{_WARNING} **The export still has work open that you marked as done, counted or removed:** "
        f"{plain(listing(items, 6))}."
    )
    usual = 1 if all(item in upload.overruled for item in items) else None
    with st.container(border=True):
        key = f"{upload.key}_open_work"
        choice = st.radio(wording, list(_OPEN_WORK), usual, _OPEN_WORK.__getitem__, key=key, horizontal=True)
        if choice == "each":
            return _edit_grid(upload, edits, "open_work")
    return None if choice is None else {edit.cell: choice == "mine" for edit in edits}


def ask_about_missing(upload: ExportUpload, usual: Update) -> bool | None:
    """Whether to keep them."""
    if not usual.missing:
        return False
    key = f"{upload.key}_missing"
    if not removes_most(upload.shop, usual):
        orders = count_of(len(usual.missing), "open order")
        return st.checkbox(
            f"Keep the {orders} that the export lacks, rather than remove as finished or cancelled", key=key
        )
    wording = (
        f"{_WARNING} **The export lacks {len(usual.missing):,} of the "
        f"{open_orders(upload.shop):,} open orders.** It may be filtered, or another shop's."
    )
    with st.container(border=True):
        return st.radio(wording, list(_MISSING), None, _MISSING.__getitem__, key=key, horizontal=True)


def ask_about_edits(upload: ExportUpload, edits: list[Edit]) -> dict[Cell, bool]:
    """The cells on which the planner decides otherwise than usual."""
    keep: dict[Cell, bool] = {}
    if conflicts := [edit for edit in edits if edit.is_conflict]:
        with st.container(border=True):
            st.markdown(
                f"**The export has changed {count_of(len(conflicts), 'cell')} that you had changed too.** "
                "Its value is taken unless you tick Keep mine."
            )
            keep |= _edit_grid(upload, conflicts, "conflicts")
    if others := [edit for edit in edits if not (edit.is_conflict or edit.hides_work)]:
        with st.expander(f"Your edits that stay ({len(others):,})"):
            keep |= _edit_grid(upload, others, "edits")
    return keep


def _edit_grid(upload: ExportUpload, edits: list[Edit], name: str) -> dict[Cell, bool]:
    rows = [
        {
            "Keep mine": edit.is_kept,
            "Row": edit.cell.item,
            "Column": edit.cell.column.replace("_", " "),
            "Mine": describe_value(edit.cell.column, edit.planner, upload.shop),
            "The export's": describe_value(edit.cell.column, edit.export, upload.shop),
        }
        for edit in edits
    ]
    key = f"{upload.key}_{name}_{hash(tuple(edit.cell for edit in edits))}"
    ticked = st.data_editor(pd.DataFrame(rows), hide_index=True, disabled=list(rows[0])[1:], key=key)[
        "Keep mine"
    ]
    return {edit.cell: bool(tick) for edit, tick in zip(edits, ticked, strict=True) if tick != edit.is_kept}
