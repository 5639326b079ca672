"""A Shop or a result back to tables and files."""

from solver.tables.writing.shop_tables import (
    COLUMNS,
    fits_wide,
    shop_sheets,
    shop_to_tables,
    shop_workbook,
    tables_workbook,
    template_workbook,
    write_shop,
)

__all__ = [
    "COLUMNS",
    "fits_wide",
    "shop_sheets",
    "shop_to_tables",
    "shop_workbook",
    "tables_workbook",
    "template_workbook",
    "write_shop",
]
