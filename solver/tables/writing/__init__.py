"""A Shop or a result back to tables and files."""

from solver.tables.writing.shop_files import (
    shop_sheets,
    shop_workbook,
    tables_workbook,
    template_workbook,
    write_shop,
)
from solver.tables.writing.shop_tables import shop_to_tables
from solver.tables.writing.step_tables import fits_wide

__all__ = [
    "fits_wide",
    "shop_sheets",
    "shop_to_tables",
    "shop_workbook",
    "tables_workbook",
    "template_workbook",
    "write_shop",
]
