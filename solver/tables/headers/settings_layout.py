"""Settings laid out down, across, or with no header."""

from solver.tables.schema.spelling import squeeze
from solver.tables.schema.vocabulary import SETTINGS
from solver.tables.sheet import Sheet


def setting_named(text: str) -> str | None:
    return SETTINGS.get(squeeze(text.partition("(")[0]))


def with_settings_header(sheet: Sheet) -> Sheet:
    """Settings come with no header too, or with the keys across the top."""
    for at, row in enumerate(sheet.rows):
        keys = [column for column, cell in enumerate(row) if setting_named(cell)]
        if not keys:
            continue
        is_across = len(sheet.rows) == at + 2 and (len(keys) > 1 or len(row) == 1)
        if is_across:
            sheet.rows = [list(pair) for pair in zip(row, sheet.rows[-1], strict=False)]
            sheet.numbers = sheet.numbers[-1:] * len(sheet.rows)
        else:
            sheet.rows, sheet.numbers = [row[keys[0] :] for row in sheet.rows[at:]], sheet.numbers[at:]
        sheet.rows.insert(0, ["key", "value"])
        sheet.numbers.insert(0, 0)
        break
    return sheet
