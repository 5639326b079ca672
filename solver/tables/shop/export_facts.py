"""An export that updates a known shop: what it says beyond a `Shop`, and what it borrows from that one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from solver.model.shop import ROLES, Shop


@dataclass(frozen=True)
class ExportFacts:
    """Operations are given as pairs of job and label.

    `finished` and `cancelled` jobs are not in the shop. Nor are the `left_out` operations of open jobs:
    those "cancelled", and those "done" before an earlier step. The progress rows of `assumed_machines` name
    a machine that the export did not. `columns` has our keys for the columns of each table that was there.
    `priorities` has the weight that each priority word was given, if they were mapped. The `unrouted` jobs
    took their operations from the known shop. `has_variation` tells a setting of 0 from none.
    """

    finished: tuple[str, ...] = ()
    cancelled: tuple[str, ...] = ()
    left_out: Mapping[tuple[str, str], str] = field(default_factory=dict)
    assumed_machines: frozenset[tuple[str, str]] = frozenset()
    columns: Mapping[str, frozenset[str]] = field(default_factory=dict)
    priorities: Mapping[str, float] = field(default_factory=dict)
    unrouted: frozenset[str] = frozenset()
    has_variation: bool = False


def with_what_routings_need(shop: Shop, known: Shop) -> Shop:
    """With the machines and resources that its jobs took over along with the known shop's routings."""
    options = [option for _, step in shop.operations for option in step.options]
    missing = {option.machine for option in options} - shop.machine_index.keys()
    machines = [machine for machine in known.machines if machine.name in missing]
    names = {name for each in (*options, *machines) for role in ROLES for name in getattr(each, role, ())}
    names -= {name for resource in shop.resources for name in (resource.name, resource.group)}
    resources = [
        each
        for each in known.resources
        if names & {each.name, each.group} and each.name not in shop.resource_index
    ]
    return replace(shop, machines=(*shop.machines, *machines), resources=(*shop.resources, *resources))


def without_outside_links(shop: Shop) -> Shop:
    """What can be checked by itself."""
    own = shop.job_index
    return replace(
        shop,
        jobs=tuple(replace(job, after=tuple(filter(own.__contains__, job.after))) for job in shop.jobs),
        precedence=tuple(rule for rule in shop.precedence if rule.job in own and rule.after_job in own),
    )
