"""Due dates as a planner knows them."""

from solver.model.shop import Shop


def describe_due(shop: Shop, due: int) -> str:
    """A due date at midnight is what a planner knows as the end of the day before."""
    text = shop.describe_time(due)
    return f"end of {shop.describe_time(due - 1)[:10]}" if text.endswith(" 00:00") else text


def due_text(shop: Shop, due: int) -> str:
    """For a table's cell: as it is typed, so the end of a day is just that day."""
    return describe_due(shop, due).removeprefix("end of ")
