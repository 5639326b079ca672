"""Moving operations between a job and its part's routing."""

from dataclasses import replace

from dashboard.views.shop.draft import EditError, is_wide, operation_jobs, routed_jobs
from solver.model.problems import ShopError
from solver.model.shop import Routing, Shop
from solver.tables.reading import Tables, read_tables
from solver.tables.schema.shop_tables import OPERATIONS
from solver.tables.values.names import loose
from solver.tables.writing.cell_text import CellText
from solver.tables.writing.shop_tables import shop_to_tables
from solver.tables.writing.step_tables import Layout, steps_table


def with_own_operations(tables: Tables, job: str) -> Tables:
    """A job that took its part's routing gets a copy, which can then be changed."""
    if job not in routed_jobs(tables):
        return tables
    shop, own = _shop(tables), {job, *operation_jobs(tables)}
    jobs = [each for each in shop.jobs if each.name in own]
    return tables | {"operations": steps_table(OPERATIONS, jobs, _layout(tables), CellText(shop))}


def with_routing_from(tables: Tables, name: str, part: str) -> Tables:
    """The job's operations become the routing of `part`, or else of its own part."""
    shop = _shop(tables)
    if name not in shop.job_index:
        raise EditError(f"Job {name} is finished or cancelled. Choose an open one.")
    job = shop.jobs[shop.job_index[name]]
    if not (part := part.strip() or job.part):
        raise EditError("Give the part a name.")
    if any(loose(routing.part) == loose(part) for routing in shop.routings):
        raise EditError(f'"{part}" has a routing already. Change it in the grid, or choose another name.')
    steps = tuple(replace(step, earliest=None, quantity_done=0.0) for step in job.operations)
    jobs = tuple(replace(each, part=part) if each is job else each for each in shop.jobs)
    return shop_to_tables(
        replace(shop, jobs=jobs, routings=(*shop.routings, Routing(part, steps))), _layout(tables)
    )


def _layout(tables: Tables) -> Layout:
    return "wide" if is_wide(tables) else "long"


def _shop(tables: Tables) -> Shop:
    try:
        return read_tables(tables).shop
    except ShopError:
        raise EditError("Mend the shop's problems first.") from None
