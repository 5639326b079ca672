"""The signs that an export is older than one that the shop has had already."""

from collections.abc import Collection
from typing import NamedTuple

from solver.model.problems import Problem, listing
from solver.model.shop import Shop
from solver.replanning.updating.statuses import Standing, standings
from solver.tables.questions import Question
from solver.tables.updates import Export

OLDER, APPLY = "older", "apply"


class Setback(NamedTuple):
    """`is_plain` says that there is more to it than a corrected booking or a reopened order."""

    signs: str
    is_plain: bool

    @property
    def question(self) -> Question:
        wording = "Is this the latest export?"
        return Question(OLDER, wording, (APPLY,), ("It is the latest export, so apply it",))

    @property
    def warning(self) -> Problem:
        return Problem(f"This may be an older export. {self.signs}", severity="warning")


def setback(shop: Shop, export: Export, previous: Shop | None, closed: Collection[str]) -> Setback | None:
    """`closed` names the orders that earlier updates removed."""
    ours = standings(shop)
    reported = {key: one for key, one in ours.items() if one.origin.status == "exported"}
    known = standings(previous) if previous else reported
    back, ahead, unsaid = [], set(), set()
    for key, theirs in standings(export.shop).items():
        if key not in ours or key[0] in export.unrouted:
            continue
        was = known.get(key, ours[key])
        if _reach(theirs) > _reach(was):
            ahead.add(key[0])
        elif not (theirs.stage or export.has_progress):
            unsaid |= {key[0]} if key in reported and was.status == "done" else set()
        elif _reach(theirs) < _reach(was) and key in known and was.origin.status != "assumed":
            back.append(key)
    returned = [name for name in export.shop.job_index if name in closed and name not in shop.job_index]
    is_earlier = export.shop.now != 0 and export.shop.now < shop.now
    places = listing(["{} operation {}".format(*key) for key in back], 4)
    signs = (
        (is_earlier, f"It is of {shop.describe_time(export.shop.now)}, before the shop's now."),
        (back, f"It takes back progress that an earlier export reported: {places}."),
        (unsaid, f"It has no statuses, and lists work that was reported done: {listing(sorted(unsaid), 4)}."),
        (returned, f"It brings back orders that were finished or cancelled: {listing(returned, 4)}."),
    )
    behind = len({job for job, _ in back})
    is_plain = behind > max(len(ahead), 1) or (is_earlier and behind > 0)
    text = " ".join(sign for is_seen, sign in signs if is_seen)
    return Setback(text, is_plain) if text else None


def _reach(standing: Standing) -> tuple[bool, float]:
    """A lot that is only taken off its machine has not gone back."""
    is_counted = standing.status != "done" and standing.origin.quantity_done != "assumed"
    return standing.status == "done", standing.pieces if is_counted else 0
