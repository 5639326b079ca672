"""What a Gantt chart says about each operation and order: hover text, labels and the printed key."""

from datetime import timedelta

from dashboard.charts.gantt_view import GanttView
from dashboard.charts.order_labels import short_names
from dashboard.wording.risk import describe_job_risk
from dashboard.wording.text import chart_text, column_title, format_duration
from solver.model.links import linked_before
from solver.model.shop import LARGEST_TIME, ROLES, describe_due, pieces_done

_MOST_COLUMNS, _LONGEST_LINE = 8, 80  # of an order's own, in hover text


def run_details(view: GanttView, operations: list[int]) -> list[str]:
    """Hover text for these runs."""
    jobs = view.job_of[operations].tolist()
    orders, risks = ({job: lines(view, job) for job in set(jobs)} for lines in (_order_lines, risk_lines))
    return [
        "<br>".join([*_run_lines(view, index), *orders[job], *_status(view, index), *risks[job]])
        for index, job in zip(operations, jobs, strict=True)
    ]


def risk_lines(view: GanttView, position: int) -> list[str]:
    """An order's chance and 90% date, if they are known."""
    risk = view.marking.risk
    return [chart_text(line) for line in describe_job_risk(risk.jobs[position], view.shop)] if risk else []


def setup_details(view: GanttView, index: int) -> str:
    """Hover text for a setup."""
    plan, shop = view.plan, view.shop
    who = plan.setter[index] if plan.setter[index] >= 0 else plan.operator[index]
    by = f", by {chart_text(shop.resources[who].name)}" if who >= 0 else ""
    return (
        f"<b>Setup</b> for {_title(view, index)}<br>On {chart_text(_machine(view, index))}{by}<br>"
        f"{_period(view, plan.setup_start[index], plan.setup_end[index])}<br>"
        f"Takes {format_duration(view.measures.setup[index], shop)}"
    )


def held_details(view: GanttView, index: int) -> str:
    """Hover text for the time between an early setup and its run."""
    period = _period(view, view.plan.setup_end[index], view.plan.start[index])
    return f"<b>Set up and held</b> for {_title(view, index)}<br>{period}"


def labels(view: GanttView, index: int) -> list[str]:
    """Unescaped candidates for a bar's label, the fullest first."""
    label, job = view.shop.operations[index][1].label, view.job_of[index]
    if view.by == "job":
        return [f"{label} · {_machine(view, index)}", _machine(view, index), label]
    names = short_names(view.shop)[job]
    fullest = f"{names[0]} · {label if view.by == 'machine' else _machine(view, index)}"
    if view.tardiness[job]:  # the flag goes before the number is cut, since the outline says the same
        return [*(f"! {name}" for name in (fullest, *names[:2])), *(names[1:] or names)]
    return [fullest, *names]


def key_entry(view: GanttView, position: int) -> dict[str, object]:
    """An order's line in the key of a printed chart. Not escaped."""
    shop, job = view.shop, view.shop.jobs[position]
    facts = [job.part, job.customer, f"{job.quantity:.10g} pcs" if job.quantity != 1 else ""]
    due = ""
    if job.due is not None and shop.start and abs(job.due) < LARGEST_TIME:
        day = shop.start + timedelta(seconds=job.due - 1)  # midnight ends the day before
        due = f"due {day.day} {day:%b}"
    elif job.due is not None:
        due = f"due {shop.describe_time(job.due)}"
    return {
        "name": job.name,
        "facts": " · ".join(filter(None, [due, *facts])),
        "late": bool(view.tardiness[position]),
    }


def _run_lines(view: GanttView, index: int) -> list[str]:
    plan, shop = view.plan, view.shop
    job, _ = shop.operations[index]
    work = f"Runs {format_duration(view.measures.run[index], shop)}"
    if setup := view.measures.setup[index]:
        work += f" after a setup of {format_duration(setup, shop)}"
    if wait := view.measures.wait[index]:
        work += f", then waits {format_duration(wait, shop)}"
    lines = [
        f"<b>{_title(view, index)}</b>",
        f"On {chart_text(_machine(view, index))}",
        _period(view, plan.start[index], plan.end[index]),
        work,
    ]
    for role in ROLES if shop.resources else ():
        if (who := getattr(plan, role)[index]) >= 0:
            lines.append(f"{role.capitalize()}: {chart_text(shop.resources[who].name)}")
    if components := linked_before(shop).get(index):
        names = ", ".join(dict.fromkeys(shop.operations[other][0].name for other in components))
        lines.append(chart_text(f"After {names}"[:_LONGEST_LINE]))
    if job.quantity != 1:
        made = pieces_done(shop)[index] if view.status.get(index) != "done" else 0
        lines.append(f"Quantity {job.quantity:.10g}" + (f", {made:.10g} done" if made else ""))
    return lines


def _order_lines(view: GanttView, position: int) -> list[str]:
    shop, due = view.shop, view.shop.jobs[position].due
    own = [(name, texts[position]) for name, texts in view.order_texts.items()]
    filled = [f"{column_title(name)}: {text}"[:_LONGEST_LINE] for name, text in own if text]
    lines = [chart_text(line) for line in filled[:_MOST_COLUMNS]]
    if due is not None:
        late = view.tardiness[position]
        verdict = f"<b>late by {format_duration(late, shop)}</b>" if late else "on time"
        lines.append(f"Order due {describe_due(shop, due)}: {verdict}")
    return lines


def _status(view: GanttView, index: int) -> list[str]:
    return [view.status[index].capitalize()] if index in view.status else []


def _title(view: GanttView, index: int) -> str:
    job, operation = view.shop.operations[index]
    return chart_text(f"{job.name} · {operation.label} {operation.name}".strip())


def _machine(view: GanttView, index: int) -> str:
    return view.shop.machines[int(view.plan.machine[index])].name


def _period(view: GanttView, start: int, end: int) -> str:
    return f"{view.shop.describe_time(start)} to {view.shop.describe_time(end)}"
