"""Work that an update plans again, or leaves unplanned, and that the planner should hear of."""

from collections.abc import Iterator

from solver.model.problems import listing
from solver.model.shop import Origin, Shop
from solver.replanning.updating.statuses import standings
from solver.tables.values.numbers import number_text


def taken_back(before: Shop, after: Shop, origin: Origin) -> list[str]:
    """The operations whose status had this origin, and has gone back."""
    now = standings(after)
    return [
        "{} operation {}".format(*key)
        for key, was in standings(before).items()
        if was.origin.status == origin and key in now and now[key].stage < was.stage
    ]


def work_doubts(before: Shop, after: Shop) -> Iterator[tuple[str, str]]:
    """Each a message, and what to do about it."""
    if undone := taken_back(before, after, "assumed"):
        message = "Some progress was filled in from the plan, but the export has that work still to do"
        yield f"{message}: {listing(undone, 6)}.", "It is planned again."
    had, now = {job.name: job.quantity for job in before.jobs}, standings(after)
    for job in (job for job in after.jobs if job.quantity > had.get(job.name, job.quantity)):
        steps = (now[job.name, step.label] for step in job.operations)
        if short := [one.step.label for one in steps if one.status == "done" and one.pieces < job.quantity]:
            old, new, more = map(number_text, (had[job.name], job.quantity, job.quantity - had[job.name]))
            which = f"operation {short[0]} is" if len(short) == 1 else f"operations {listing(short)} are"
            yield (
                f"{job.name} has gone up from {old} to {new} pieces, but {which} complete, so nothing is "
                f"planned there for the other {more}.",
                "If they are still to be made, reopen that work in the ERP, or add an order for them.",
            )
