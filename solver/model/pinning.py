"""Progress rows that hold operations where a plan has them."""

from collections.abc import Collection
from dataclasses import replace

from solver.model.lots import pieces_done
from solver.model.plan import Plan
from solver.model.shop import ROLES, Progress, Shop


def pin_row(plan: Plan, operation: int) -> Progress:
    """Its machine and start and, if it needs resources, those and the time of its setup."""
    shop, (job, step) = plan.shop, plan.shop.operations[operation]
    counted = None if pieces_done(shop)[operation] == step.quantity_done else pieces_done(shop)[operation]
    row = Progress(
        job.name,
        step.label,
        "pinned",
        shop.machines[plan.machine[operation]].name,
        int(plan.start[operation]),
        quantity_done=counted,
    )
    crew = [int(getattr(plan, role)[operation]) for role in ROLES]
    if max(crew) < 0:
        return row
    operator, setter, tool = (shop.resources[who].name if who >= 0 else "" for who in crew)
    setup_end = int(plan.setup_end[operation]) if setter else None
    return replace(
        row,
        operator=operator,
        setter=setter,
        tool=tool,
        setup_start=int(plan.setup_start[operation]),
        setup_end=setup_end,
    )


def with_pins(shop: Shop, plan: Plan, operations: Collection[int]) -> Shop:
    """The shop with these of the plan's operations pinned, in the plan's order, which settles ties."""
    pins = [pin_row(plan, index) for index in plan.sequence.tolist() if index in operations]
    keys = {(row.job, row.operation) for row in pins}
    return replace(
        shop, progress=(*(row for row in shop.progress if (row.job, row.operation) not in keys), *pins)
    )
