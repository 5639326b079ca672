"""What an update would change, as a tab of rows for each kind."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboard.wording.updates import describe_pin, describe_value
from solver.model.shop import Shop
from solver.replanning.updating.update import Update


def change_lists(done: Update, before: Shop) -> None:
    shop = done.shop
    progress = [
        (
            row.job,
            row.operation,
            row.status,
            row.machine,
            row.quantity_done,
            shop.jobs[shop.job_index[row.job]].quantity,
        )
        for row in done.progress
    ]
    lists = {
        "New": _orders(done.new, shop),
        "Finished": _orders(done.completed, before),
        "Cancelled": _orders(done.cancelled, before),
        "Missing": _orders(done.missing, before),
        "Changed": pd.DataFrame(list(done.changes), columns=["Table", "Row", "What", "Before", "After"]),
        "Done or running": pd.DataFrame(
            progress, columns=["Order", "Operation", "Status", "Machine", "Made", "Quantity"]
        ),
        "Pins released": pd.DataFrame(
            {"This pin can no longer hold": [describe_pin(row, shop) for row in done.released]}
        ),
    }
    if not (lists := {f"{title} ({len(rows):,})": rows for title, rows in lists.items() if len(rows)}):
        return
    for tab, rows in zip(st.tabs(list(lists)), lists.values(), strict=True):
        tab.dataframe(rows, hide_index=True, placeholder="")


def _orders(names: Sequence[str], shop: Shop) -> pd.DataFrame:
    jobs = [shop.jobs[shop.job_index[name]] for name in names]
    columns: dict[str, Sequence[object]] = {
        "Order": names,
        "Part": [job.part for job in jobs],
        "Customer": [job.customer for job in jobs],
        "Quantity": [job.quantity for job in jobs],
        "Due": ["" if job.due is None else describe_value("due", job.due, shop) for job in jobs],
        "Operations": [len(job.operations) for job in jobs],
    }
    return pd.DataFrame({name: cells for name, cells in columns.items() if any(cells)})
