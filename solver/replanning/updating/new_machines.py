"""A machine that an export names for the first time. Left free and always open, it would get all the work."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from solver.model.problems import Problem, ShopError
from solver.model.shop import Machine, Shop
from solver.replanning.updating.merge import Merge
from solver.replanning.updating.same_orders import NO
from solver.tables.questions import weight_in
from solver.tables.values.numbers import number_text

LIKE, RATE = "like:", "rate:"
_OWN_ROWS = ("shifts", "changeovers")


class NewMachine(NamedTuple):
    """`like` names the machine from which it takes what the export does not say, or is blank."""

    machine: Machine
    like: str

    @property
    def warning(self) -> Problem:
        name, rate = self.machine.name, number_text(self.machine.rate)
        how = f"is set up like {self.like}, with" if self.like else "has"
        message = f"{name} is a new machine. It {how} a rate of {rate} an hour."
        return Problem(message, "Check its rate and shifts.", severity="warning")


def with_new_machines(merge: Merge, shop: Shop) -> tuple[Shop, list[NewMachine]]:
    """Each takes the rate, crew, variation, shifts and changeovers of the machine that is most like it."""
    known, theirs, found = {one.name: one for one in merge.shop.machines}, merge.export.shop, []
    for machine in (one for one in shop.machines if one.name not in known):
        name, values = machine.name, dict[str, Any]()
        if like := _like(shop, name, known, merge.answers):
            lacked = (field for field in ("rate", "operator", "setter") if not getattr(machine, field))
            values = {field: getattr(known[like], field) for field in lacked}
            if machine.variation is None:
                values["variation"] = known[like].variation
            for table in (table for table in _OWN_ROWS if not getattr(theirs, table)):
                rows = getattr(shop, table)
                # Overtime was bought for the other machine.
                own = (row for row in rows if row.machine == like and not getattr(row, "dates", None))
                tables: dict[str, Any] = {table: (*rows, *(replace(row, machine=name) for row in own))}
                shop = replace(shop, **tables)
        if text := merge.answers.get(RATE + name):
            if (rate := weight_in(text)) is None:
                raise ShopError(
                    [Problem("This is not a rate.", "Give a number.", text=text, source=RATE + name)]
                )
            values["rate"] = rate
        found.append(NewMachine(replace(machine, **values), like))
    changed = {new.machine.name: new.machine for new in found}
    return replace(shop, machines=tuple(changed.get(one.name, one) for one in shop.machines)), found


def _like(shop: Shop, name: str, known: Mapping[str, Machine], answers: Mapping[str, str]) -> str:
    """Unless answered, its most frequent alternative; of several, the dearest."""
    if answer := answers.get(LIKE + name):
        if answer != NO and answer not in known:
            fix = f"Name one of its machines, or answer {NO}."
            raise ShopError([Problem(f"The shop has no machine {answer}.", fix, source=LIKE + name)])
        return answer if answer in known else ""
    steps = (step for _, step in shop.operations if step.option_on(name))
    shared = Counter(way.machine for step in steps for way in step.options if way.machine in known)
    return max(shared, key=lambda other: (shared[other], known[other].rate), default="")
