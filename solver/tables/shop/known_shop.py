"""Orders that are read for a shop which exists already, and may lean on it."""

from dataclasses import replace

from solver.model.shop import ROLES, Shop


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
