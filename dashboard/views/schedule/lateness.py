"""Why a job is late."""

from collections import Counter

import pandas as pd
import streamlit as st

from dashboard.ui.time_field import duration_column, in_shown_unit
from dashboard.wording.text import count_of, format_duration, plain
from solver.decision.bottleneck import bottleneck
from solver.decision.lateness import Explanation, explain_job
from solver.model.plan import Plan
from solver.model.shop import Shop, describe_due
from solver.reports.frames import jobs_frame
from solver.reports.times import in_unit

EXPLAINED_JOB = "explained_job"

_KINDS = {
    "running": "running",
    "setup": "setting up",
    "queue": "waiting for machines",
    "process_wait": "process waits",
    "time_off": "time off",
    "held": "held back",
    "past": "not started before now",
    "component": "waiting for components",
    "material": "waiting for material",
    "resource": "waiting for people or tools",
    "absence": "with a person or tool away",
}


def explain_control(plan: Plan) -> Explanation | None:
    """Offers every job, the latest first."""
    jobs = jobs_frame(plan).sort_values("tardiness", ascending=False, kind="stable")
    late = set(jobs["job"][jobs["late"]])
    job = st.selectbox(
        "Explain an order",
        jobs["job"].tolist(),
        index=None,
        format_func=lambda name: f"{name} (late)" if name in late else name,
        placeholder=f"Why is it late? ({count_of(len(late), 'order')})" if late else "Explain an order",
        key=EXPLAINED_JOB,
        label_visibility="collapsed",
        width=250,
    )
    return None if job is None else explain_job(plan, job)


def explanation_panel(plan: Plan, explanation: Explanation) -> None:
    shop = plan.shop
    with st.container(border=True):
        words, table = st.columns(2, gap="medium")
        with words:
            st.markdown(f"**{plain(_verdict(shop, explanation))}**")
            if explanation.unattainable:
                earliest = shop.describe_time(explanation.earliest_alone)
                st.warning(
                    f"Even in an empty shop it would miss its due date: it cannot finish before {earliest}."
                )
            st.markdown(_summary(shop, explanation))
            st.markdown(bottleneck_sentence(plan))
            chain = count_of(len(explanation.chain), "operation")
            st.caption(f"The chart highlights the chain of {chain} that decides its finish.")
        with table:
            _parts_table(shop, explanation)


def bottleneck_sentence(plan: Plan) -> str:
    """Markdown that names the busiest machine, person or tool."""
    worst = bottleneck(plan)
    if worst is None:
        return "No work is left, so no machine is a bottleneck."
    if worst.name in plan.shop.resource_index:
        return (
            f"The shop's bottleneck is **{plain(worst.name)}**, busy for {worst.utilisation:.0%} of the "
            f"working time, while parts wait {format_duration(worst.waiting, plan.shop)} in all at idle "
            "machines. Try one more on the What if page."
        )
    return (
        f"The shop's bottleneck is **{plain(worst.name)}**: it is busy for {worst.utilisation:.0%} of its "
        f"working time, and parts wait {format_duration(worst.waiting, plan.shop)} for it in all."
    )


def _verdict(shop: Shop, explanation: Explanation) -> str:
    job = shop.jobs[shop.job_index[explanation.job]]
    finish = shop.describe_time(explanation.completion)
    if job.due is None:
        return f"{job.name} finishes at {finish} and has no due date."
    verdict = f"{format_duration(explanation.lateness, shop)} late" if explanation.lateness else "on time"
    due = describe_due(shop, job.due).replace("end of", "the end of")
    return f"{job.name} is {verdict}: it finishes at {finish} and is due by {due}."


def _summary(shop: Shop, explanation: Explanation) -> str:
    totals: Counter[str] = Counter()
    for part in explanation.parts:
        totals[_KINDS[part.kind]] += part.seconds
    parts = ", ".join(f"{format_duration(seconds, shop)} {kind}" for kind, seconds in totals.most_common())
    whole = format_duration(explanation.completion - explanation.begin, shop)
    return f"It spends {whole} in the shop" + (f": {parts}." if parts else ".")


def _parts_table(shop: Shop, explanation: Explanation) -> None:
    seconds = [part.seconds for part in explanation.parts]
    table = pd.DataFrame(
        {
            "Where its time goes": [part.label for part in explanation.parts],
            "time": in_unit(seconds, shop),
            "share": [100 * length / sum(seconds) for length in seconds],
        }
    )
    columns = {
        "time": duration_column("Time", shop),
        "share": st.column_config.ProgressColumn("Share", format="%.0f%%", min_value=0, max_value=100),
    }
    st.dataframe(
        in_shown_unit(table, ["time"], shop),
        hide_index=True,
        column_config=columns,
        height=min(len(table), 6) * 33 + 35,
    )
