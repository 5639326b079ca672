"""A quote that leaves the floor's next hours alone."""

from dataclasses import replace

import numpy as np

from solver.model.measure import in_shop
from solver.model.plan import Plan
from solver.model.shop import Job
from solver.model.verify import require_valid
from solver.replanning.pins import pin_all
from solver.replanning.quote import Offer, Quote, quote


def quote_around_frozen(plan: Plan, job: Job, freeze: int) -> Quote:
    """As `quote`, but what the plan starts within `freeze` seconds stays. No pin is left behind."""
    if not freeze:
        return quote(plan, job)
    shop = plan.shop
    frozen = np.flatnonzero(plan.setup_start < shop.now + freeze).tolist()
    answer = quote(in_shop(plan, pin_all(plan, frozen, shop)), job)

    def thawed(offer: Offer) -> Offer:
        unpinned = replace(offer.plan.shop, progress=shop.progress)
        return replace(offer, plan=require_valid(in_shop(offer.plan, unpinned)))

    untouched = thawed(answer.untouched)
    return Quote(
        job, untouched, untouched if answer.rearranged is answer.untouched else thawed(answer.rearranged)
    )
