"""An order that was quoted or typed in, and that the export then brings under a number of its own."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from solver.model.problems import Problem, ShopError
from solver.model.shop import Job, Shop
from solver.tables.questions import Question
from solver.tables.updates import Export
from solver.tables.values.names import loose
from solver.tables.values.numbers import number_text

SAME, NO = "same:", "no"
_MOST_CHOICES = 5


def same_order_questions(shop: Shop, export: Export, previous: Shop | None) -> Iterator[Question]:
    """One for each order that the export lacks and that is much like one of its new ones."""
    new = [job for job in export.shop.jobs if job.name not in shop.job_index]
    new = [job for job in new if not (previous and job.name in previous.job_index)]
    named = {*export.shop.job_index, *export.finished}
    named |= {row.job for row in shop.progress if row.origin.status == "exported"}
    pinned = {row.job for row in shop.progress if row.status == "pinned"}
    for ours in (job for job in shop.jobs if job.name not in named):
        # Unless it is known to be the planner's own, it may be a finished order that is being repeated.
        is_own = previous is not None and ours.name not in previous.job_index
        if not (is_own or ours.part or ours.name in pinned):
            continue
        like = [job for job in new if _differences(ours, job) <= (1 if is_own else 0)]
        if like := sorted(like, key=lambda job: _differences(ours, job))[:_MOST_CHOICES]:
            yield Question(
                SAME + ours.name,
                f"Has {_described(ours)} come in the export under another number?",
                (*(job.name for job in like), NO),
                (*(f"Yes, it is {_described(job)}" for job in like), "No, these are different orders"),
            )


def _differences(ours: Job, theirs: Job) -> int:
    """Another part counts twice. A quote's quantity is often changed, and its customer typed loosely."""
    if ours.part and theirs.part:
        is_same_work = loose(ours.part) == loose(theirs.part)
    else:
        routes = [
            [{way.machine for way in step.options} for step in job.operations] for job in (ours, theirs)
        ]
        is_same_work = routes[0][-len(routes[1]) :] == routes[1]
    is_for_another = ours.customer and theirs.customer and loose(ours.customer) != loose(theirs.customer)
    return 2 * (not is_same_work) + (ours.quantity != theirs.quantity) + bool(is_for_another)


def _described(job: Job) -> str:
    customer = f" for {job.customer}" if job.customer else ""
    return (
        f"{job.name} ({job.part or 'quantity'}{' x' * bool(job.part)} {number_text(job.quantity)}{customer})"
    )


def same_orders(shop: Shop, export: Export, answers: Mapping[str, str]) -> dict[str, str]:
    """The export's name for each of our orders, as answered. Raises `ShopError` for one that cannot hold."""
    names: dict[str, str] = {}
    for option, theirs in answers.items():
        ours = option.removeprefix(SAME)
        is_spent = ours not in shop.job_index and theirs in shop.job_index  # an earlier update has used it
        if ours == option or theirs in ("", NO) or is_spent:
            continue
        if ours not in shop.job_index or ours in export.shop.job_index:
            fault = f"{ours} is not an order that only the shop has."
        elif theirs in shop.job_index or theirs not in export.shop.job_index:
            fault = f"{theirs} is not one of the export's new orders."
        elif theirs in names.values():
            fault = f"{theirs} is given as the number of two orders."
        else:
            names[ours] = theirs
            continue
        raise ShopError([Problem(fault, f"Choose another order, or answer {NO}.", source=option)])
    return names


def renumbered(shop: Shop, export: Export, names: Mapping[str, str]) -> Shop:
    """These orders under the export's names and operation numbers, with their progress, pins and links."""
    jobs, labels = {job.name: job for job in shop.jobs}, dict[tuple[str, str], str]()
    for name, new in names.items():
        steps, theirs = jobs[name].operations, export.shop.jobs[export.shop.job_index[new]].operations
        if not {step.label for step in theirs} <= {step.label for step in steps} and len(steps) >= len(
            theirs
        ):
            pairs = zip(reversed(steps), reversed(theirs), strict=False)  # the first ones may be left out
            labels |= {(name, ours.label): its.label for ours, its in pairs}
            steps = tuple(replace(step, label=labels[name, step.label]) for step in steps[-len(theirs) :])
        jobs[name] = replace(jobs[name], name=new, operations=steps)
    relabelled = {name for name, _ in labels}

    def place(job: str, label: str) -> tuple[str, str]:
        return names.get(job, job), labels.get((job, label), "" if job in relabelled else label)

    rows = ((row, *place(row.job, row.operation)) for row in shop.progress)
    rules = (
        (rule, *place(rule.job, rule.operation), *place(rule.after_job, rule.after_operation))
        for rule in shop.precedence
    )
    return replace(
        shop,
        jobs=tuple(
            replace(job, after=tuple(names.get(one, one) for one in job.after)) for job in jobs.values()
        ),
        progress=tuple(replace(row, job=job, operation=label) for row, job, label in rows if label),
        precedence=tuple(
            replace(rule, job=job, operation=label, after_job=other, after_operation=its_label)
            for rule, job, label, other, its_label in rules
        ),
    )


def with_own_weights(shop: Shop, before: Shop, names: Collection[str]) -> Shop:
    """An order that only changes its name keeps a weight that the planner gave it."""
    own = {job.name: job.weight for job in before.jobs if job.name in names and job.weight != 1}
    jobs = (replace(job, weight=own[job.name]) if job.name in own else job for job in shop.jobs)
    return replace(shop, jobs=tuple(jobs)) if own else shop
