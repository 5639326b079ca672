"""Finding and colouring orders by their part, customer and other columns."""

import re
from collections.abc import Sequence

import streamlit as st

from dashboard.wording.text import column_title
from solver.model.shop import Shop
from solver.reports.order_columns import order_columns

_SHORTEST_PART = 3  # of a word, among other words; a letter or two would be found in nearly every order


def find_control(shop: Shop) -> list[int] | None:
    """The positions of the jobs that match what is typed, or None if nothing is."""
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
    return find_orders(shop, words) if words.split() else None


def find_orders(shop: Shop, typed: str) -> list[int]:
    """Words that stand together in some cell are one term, and an order must have every term.

    So "customer a shaft" asks for Customer A and for a shaft, and not for the letter a.
    """
    rows = zip(shop.job_index, *order_columns(shop).values(), strict=True)
    orders = [{" ".join(cell.casefold().split()) for cell in row} for row in rows]
    cells, words = list(set().union(*orders)), typed.casefold().split()
    found, is_one_word = list(range(len(orders))), len(words) == 1
    while words and found:
        for length in range(len(words), 0, -1):
            if matches := _best_matches(" ".join(words[:length]), cells, is_alone=is_one_word):
                break
        found, words = [job for job in found if orders[job] & matches], words[length:]
    return found


def _best_matches(term: str, cells: Sequence[str], *, is_alone: bool) -> set[str]:
    """The cell that is the term; else those with it as whole words; else those with it anywhere."""
    if term in cells:
        return {term}
    holding = {cell for cell in cells if term in cell}
    whole = {cell for cell in holding if re.search(rf"(?<!\w){re.escape(term)}(?!\w)", cell)}
    return whole or (holding if is_alone or len(term) >= _SHORTEST_PART else set())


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
