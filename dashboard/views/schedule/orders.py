"""Finding and colouring orders by their part, customer and other columns."""

import streamlit as st

from dashboard.wording.text import column_title
from solver.model.shop import Shop
from solver.reports.order_columns import order_columns


def find_control(shop: Shop) -> list[int] | None:
    """The positions of the jobs that have every word typed, or None if nothing is."""
    columns = order_columns(shop)
    if not columns:
        return None
    words = st.text_input(
        "Find orders",
        key="find_orders",
        placeholder="Order, part, customer…",
        icon=":material/search:",
        label_visibility="collapsed",
        persist_state="session",
        width=210,
    )
    if not words.split():
        return None
    texts = (" ".join(cells).casefold() for cells in zip(shop.job_index, *columns.values(), strict=True))
    return [job for job, text in enumerate(texts) if all(word in text for word in words.casefold().split())]


def colour_control(shop: Shop) -> str | None:
    """One of the `order_columns`, or None for a colour for each job."""
    names = list(order_columns(shop))
    if not names:
        return None
    choice = st.selectbox(
        "Colour",
        ["", *names],
        format_func=lambda name: f"Colour: {column_title(name) or 'Order'}",
        key=f"gantt_colour_{hash(tuple(names))}",
        label_visibility="collapsed",
        persist_state="session",
        width=170,
    )
    return choice or None
