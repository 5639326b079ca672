"""How much input is accepted. Each limit is checked before the work that it bounds."""

from solver.model.problems import Problem, ShopError

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_FILES = 1_000
MAX_ROWS = 1_100_000
MAX_COLUMNS = 16_384
MAX_CELLS = 60_000_000
MAX_OPERATIONS = 200_000
MAX_MACHINES = 2_000
MAX_OPTIONS = 5_000_000
MAX_AMOUNT = 1e12
MAX_PROBLEMS = 1_000


def require_within(count: int, limit: int, what: str, source: str) -> None:
    """Stop reading at once if `count` is past its limit."""
    if count > limit:
        size = f"{limit // MEGABYTE} MB" if limit % MEGABYTE == 0 else f"{limit:,}"
        message = f"This is too large: the limit is {size} {what}."
        raise ShopError([Problem(message, "Leave out what this plan does not need.", source=source)])
