"""Internal: a plan as tables, a printable dispatch list and a workbook."""
