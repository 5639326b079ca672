"""The buttons above each grid, for edits that reach beyond one table."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date

import streamlit as st

from dashboard.ui.session import OpenScenario
from dashboard.views.shop import edits
from dashboard.views.shop.draft import (
    EditError,
    is_wide,
    job_names,
    machine_names,
    part_names,
    resource_names,
    settings_of,
    with_settings,
)
from dashboard.views.shop.extras import EXTRA_TABLES, missing_columns, with_columns, with_table
from dashboard.views.shop.routings import with_routing_from
from dashboard.views.shop.shift_patterns import PATTERNS, WEEKS, describe_pattern, with_pattern
from dashboard.views.shop.wording import TAB_TITLES
from dashboard.wording.text import plain
from solver.model.problems import listing
from solver.tables.reading import Tables
from solver.tables.writing.shop_tables import shop_to_tables
from solver.tables.writing.step_tables import fits_wide

_ADD, _REMOVE = ":material/add:", ":material/delete:"


def toolbar(scenario: OpenScenario, tables: Tables, name: str) -> None:
    tools: dict[str, list[Callable[[OpenScenario, Tables], None]]] = {
        "operations": [_add_job, _add_operation, _add_machine, _remove_operations, _switch_layout],
        "jobs": [_add_job, _remove_jobs],
        "machines": [_add_machine, _remove_machines],
        "shifts": [_shift_pattern],
        "routings": [_routing_from_job],
    }
    for tool in tools.get(name, []):
        tool(scenario, tables)
    _more(scenario, tables, name)


@contextmanager
def _tool(label: str, icon: str, *, disabled: bool = False) -> Iterator[str]:
    """A popover, and a prefix for its fields' keys. Both are new after an edit, which resets it."""
    key = f"{label}_{st.session_state.get('shop_tool_uses', 0)}"
    with st.popover(label, icon=icon, disabled=disabled, key=key), st.container(width=340):
        try:
            yield key
        except EditError as error:
            st.error(plain(error))


def _save(scenario: OpenScenario, tables: Tables, description: str) -> None:
    scenario.save_tables(tables, description)
    st.session_state["shop_tool_uses"] = st.session_state.get("shop_tool_uses", 0) + 1
    st.session_state["shop_done"] = description
    st.rerun()


def _add_job(scenario: OpenScenario, tables: Tables) -> None:
    with _tool("Add job", _ADD) as key, st.form(f"{key}_form", border=False):
        name = st.text_input("Job name", key=f"{key}_name")
        like = st.selectbox(
            "Copy the operations and details of",
            job_names(tables),
            None,
            placeholder="No job",
            key=f"{key}_like",
        )
        parts = part_names(tables)
        part = st.selectbox("Or an order for the part", parts, None, key=f"{key}_part") if parts else None
        if st.form_submit_button("Add the job", type="primary"):
            _save(scenario, edits.add_job(tables, name, like, part), f"Add job {name}")


def _remove_jobs(scenario: OpenScenario, tables: Tables) -> None:
    if names := _ask_removal("jobs", job_names(tables), "Their operations, progress and links go too."):
        _save(scenario, edits.remove_jobs(tables, names), f"Remove {listing(names, most=3)}")


def _ask_removal(plural: str, choices: list[str], consequence: str) -> list[str]:
    """The names chosen, once the planner has pressed the button."""
    with _tool(f"Remove {plural}", _REMOVE) as key:
        names = st.multiselect(f"{plural.capitalize()} to remove", choices, key=f"{key}_names")
        st.caption(consequence)
        pressed = st.button(f"Remove the {plural}", type="primary", disabled=not names)
    return names if pressed else []


def _add_operation(scenario: OpenScenario, tables: Tables) -> None:
    jobs = job_names(tables)
    with _tool("Add operation", _ADD, disabled=not jobs) as key, st.form(f"{key}_form", border=False):
        job = st.selectbox("To job", jobs, key=f"{key}_job")
        machines = st.multiselect("Machines that can do it", machine_names(tables), key=f"{key}_machines")
        left, right = st.columns(2)
        unit = settings_of(tables).get("time_unit", "h")
        time = left.text_input(f"Time a piece ({plain(unit)})", key=f"{key}_time")
        label = right.text_input(
            "Number", placeholder="The next", help="15 runs between 10 and 20.", key=f"{key}_label"
        )
        if st.form_submit_button("Add the operation", type="primary") and job:
            _save(
                scenario,
                edits.add_operation(tables, job, label, machines, time),
                f"Add an operation to {job}",
            )


def _remove_operations(scenario: OpenScenario, tables: Tables) -> None:
    jobs = job_names(tables)
    with _tool("Remove operations", _REMOVE, disabled=not jobs) as key:
        job = st.selectbox("From job", jobs, key=f"{key}_job") or ""
        labels = st.multiselect(
            "Operations to remove", edits.operation_labels(tables, job), key=f"{key}_{job}_"
        )
        if st.button("Remove the operations", type="primary", disabled=not labels):
            _save(scenario, edits.remove_operations(tables, job, labels), f"Remove operations from {job}")


def _add_machine(scenario: OpenScenario, tables: Tables) -> None:
    with _tool("Add machine", _ADD) as key, st.form(f"{key}_form", border=False):
        name = st.text_input("Machine name", key=f"{key}_name")
        rate = st.text_input("Rate an hour", placeholder="Optional", key=f"{key}_rate")
        like = st.selectbox(
            "Copy the times and shifts of",
            machine_names(tables),
            None,
            placeholder="No machine",
            key=f"{key}_like",
        )
        if st.form_submit_button("Add the machine", type="primary"):
            _save(scenario, edits.add_machine(tables, name, rate, like), f"Add machine {name}")


def _remove_machines(scenario: OpenScenario, tables: Tables) -> None:
    if names := _ask_removal("machines", machine_names(tables), "Their times, shifts and pins go too."):
        _save(scenario, edits.remove_machines(tables, names), f"Remove {listing(names, most=3)}")


def _switch_layout(scenario: OpenScenario, tables: Tables) -> None:
    shop, wide = scenario.shop, is_wide(tables)
    if shop is None:
        why_not = "Mend the problems first."
    elif not wide and not fits_wide(shop):
        why_not = "This shop needs rows, as when a setup, a wait or an operator differs between machines."
    else:
        why_not = None
    label = "Machines as rows" if wide else "Machines as columns"
    hint = why_not or ("In rows, each machine can have its own setup and wait." if wide else None)
    icon = ":material/swap_horiz:"
    if st.button(label, icon=icon, type="tertiary", disabled=bool(why_not), help=hint) and shop:
        _save(scenario, shop_to_tables(shop, "long" if wide else "wide"), f"Show {label.lower()}")


def _shift_pattern(scenario: OpenScenario, tables: Tables) -> None:
    with _tool("Use a shift pattern", ":material/schedule:") as key, st.form(f"{key}_form", border=False):
        captions = [describe_pattern(name) for name in PATTERNS]
        pattern = st.radio("Pattern", list(PATTERNS), captions=captions, key=f"{key}_pattern")
        left, right = st.columns(2)
        days = left.selectbox("Days", WEEKS, key=f"{key}_days")
        machines = right.multiselect(
            "Machines", [*machine_names(tables), *resource_names(tables)], placeholder="All", key=f"{key}_for"
        )
        start = None
        if not settings_of(tables).get("start"):
            start = st.date_input("The plan starts on", date.today(), help="Shifts need real dates.")
        if st.form_submit_button("Replace their shifts", type="primary"):
            changed = with_pattern(tables, pattern, days, machines)
            if start and len(changed["shifts"]):
                changed = with_settings(changed, start=f"{start} 00:00")
            _save(scenario, changed, f"Work {pattern.lower()}")


def _routing_from_job(scenario: OpenScenario, tables: Tables) -> None:
    jobs = job_names(tables)
    with _tool("Routing from a job", _ADD, disabled=not jobs) as key, st.form(f"{key}_form", border=False):
        job = st.selectbox("Take the operations of", jobs, key=f"{key}_job")
        part = st.text_input("As the routing of part", placeholder="The job's own", key=f"{key}_part")
        if st.form_submit_button("Add the routing", type="primary") and job:
            _save(scenario, with_routing_from(tables, job, part), f"Add a routing from {job}")


def _more(scenario: OpenScenario, tables: Tables, name: str) -> None:
    """What few shops need stays behind one button."""
    columns = {column.key: column for column in missing_columns(tables, name)}
    absent = [table for table in EXTRA_TABLES if table not in tables]
    if not (columns or absent or name == "jobs"):
        return
    with _tool("More", ":material/more_horiz:") as key:
        if columns or name == "jobs":
            with st.form(f"{key}_{name}_form", border=False):
                chosen = (
                    st.pills(
                        "Add columns",
                        list(columns),
                        selection_mode="multi",
                        key=f"{key}_{name}_columns",
                        help="\n".join(f"- **{key}**: {column.help}" for key, column in columns.items()),
                    )
                    if columns
                    else []
                )
                own = (
                    st.text_input("Or one of your own, for text", key=f"{key}_own") if name == "jobs" else ""
                )
                if st.form_submit_button("Add the columns", type="primary"):
                    _save(scenario, with_columns(tables, name, chosen, own), f"Add columns to the {name}")
        for table in absent:
            title = TAB_TITLES.get(table, table).lower()
            if st.button(f"Add a table of {title}", icon=_ADD, type="tertiary", help=EXTRA_TABLES[table]):
                st.session_state["shop_open_table"] = table
                _save(scenario, with_table(tables, table, scenario.shop), f"Add a table of {title}")
