"""What the planner knows of each order beyond its times: part, customer and the other columns of `jobs`."""

from collections.abc import Collection

from solver.model.shop import Shop

OWN_COLUMNS = ("part", "customer")


def order_columns(shop: Shop, taken: Collection[str] = ()) -> dict[str, list[str]]:
    """A text for each job, in the columns that any job fills. A header that is `taken` gains "(order)"."""
    columns = {name: [getattr(job, name) for job in shop.jobs] for name in OWN_COLUMNS}
    details = [dict(job.details) for job in shop.jobs]
    for header in dict.fromkeys(header for row in details for header in row):
        name = header
        while name in taken or name in columns:
            name += " (order)"
        columns[name] = [row.get(header, "") for row in details]
    return {name: texts for name, texts in columns.items() if any(texts)}
