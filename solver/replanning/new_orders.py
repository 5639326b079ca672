"""A new order, made like one of the shop's jobs or from a part's routing."""

import math
from dataclasses import replace

from solver.model.shop import LARGEST_TIME, Job, Shop
from solver.replanning.names import ReplanError, find_job


def known_parts(shop: Shop) -> list[str]:
    """The parts that have a routing, or a job to take one from."""
    return sorted({routing.part for routing in shop.routings} | {job.part for job in shop.jobs if job.part})


def part_model(shop: Shop, part: str) -> Job:
    """A job for new orders of the part to copy: its routing or, with none, its job with most operations."""
    jobs = [job for job in reversed(shop.jobs) if job.part == part]
    model = max(jobs, key=lambda job: len(job.operations), default=Job(part, (), part=part))
    steps = next((routing.operations for routing in shop.routings if routing.part == part), model.operations)
    if not steps:
        raise ReplanError(f'The shop has no routing for a part named "{part}". Choose one of its parts.')
    return replace(model, operations=steps)


def rush_job(shop: Shop, like: str | Job, name: str, quantity: float, release: int | None = None) -> Job:
    """A new order with the routing, part and family of job `like`, and the same material cost per piece."""
    model, name = find_job(shop, like) if isinstance(like, str) else like, name.strip()
    if not name:
        raise ReplanError("Give the order a name.")
    if any(_folded(job.name) == _folded(name) for job in shop.jobs):
        raise ReplanError(f'The shop already has a job named "{name}". Give the order another name.')
    if not (math.isfinite(quantity) and quantity > 0):
        raise ReplanError("The quantity must be more than 0.")
    if (
        sum(max(option.time for option in step.options) for step in model.operations) * quantity
        > LARGEST_TIME
    ):
        raise ReplanError("That quantity would take more than 100 years. Give a smaller one.")
    cost = round(model.material_cost * quantity / model.quantity, 6) if model.quantity else 0.0
    release = shop.now if release is None else max(int(release), shop.now)
    # What the model has made so far, and when its material comes, are its own.
    steps = tuple(replace(step, quantity_done=0.0, earliest=None) for step in model.operations)
    return Job(
        name, steps, release, material_cost=cost, quantity=quantity, family=model.family, part=model.part
    )


def _folded(name: str) -> str:
    return "".join(name.casefold().split())
