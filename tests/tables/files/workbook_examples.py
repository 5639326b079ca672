"""One shop in every workbook format.

tests/data/workbooks holds it as LibreOffice saves it. To make those again, run this file, then
`soffice --headless --convert-to ods shop.xlsx broken.xlsx`, and the same with `xls`.
"""

import io
import struct
from pathlib import Path

import xlsxwriter

from tests.tables.examples import zipped

SAVED = Path(__file__).parents[2] / "data" / "workbooks"
# A cell is a value, or a value and its format. Formulas are given with their results.
SHOP = {
    "operations": [
        ["job", "operation", "Fräse", "车床"],
        [(1, '"WO-"0000'), (10, "0000"), (0.0625, "h:mm"), (90, '0.0" min"')],
        [None, (20, "0000"), "45 min", None],
        [(1, '"RW-"0000'), (10, "0000"), {"=5/4": 1.25}, {'=IF(1,"","x")': ""}],
        [(12345, r"00\-000"), (10, "0000"), (1.25, "[h]:mm"), 2],
    ],
    "jobs": [
        ["job", "due", "material_cost", "quantity"],
        ["WO-0001", (46392, "dd/mm/yyyy"), (1234.5, '#,##0.00 "Kč";-#,##0.00 "Kč"'), (2, '0" pcs"')],
        ["RW-0001", (46392.5, "yyyy-mm-dd hh:mm"), 0, 1],
    ],
    "settings": [["start", (46391, "d mmm yyyy")]],
    "Old": [["job", "operation", "Saw"], ["X", 1, 1]],
}
MERGED = [(1, 0, 2, 0), (2, 2, 2, 3)]  # in operations: top, left, bottom, right, from 0
BROKEN = {
    "operations": [
        ["job", "operation", "Saw", "Mill"],
        ["A", 1, 2, {"=NA()": "#N/A"}],
        ["A", 2, {"=1/0": "#DIV/0!"}, 1],
    ]
}


def cells(rows):
    for row, values in enumerate(rows):
        for column, cell in enumerate(values):
            if cell is not None:
                yield row, column, *(cell if isinstance(cell, tuple) else (cell, "General"))


def as_xlsx(sheets, merged=()):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name == "Old":
                sheet.hide()
            for span in merged if name == "operations" else ():
                sheet.merge_range(*span, "")
            for row, column, value, code in cells(rows):
                style = book.add_format({"num_format": code})
                if isinstance(value, dict):
                    sheet.write_formula(row, column, *value, style, *value.values())
                else:
                    sheet.write(row, column, value, style)
    return buffer.getvalue()


def record(kind, body=b""):
    def packed(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + packed(number >> 7)

    return packed(kind) + packed(len(body)) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def links(*targets):
    rows = (
        f'<Relationship Id="r{n}" Type="x/{kind}" Target="{path}"/>' for n, (kind, path) in enumerate(targets)
    )
    return f"<Relationships>{''.join(rows)}</Relationships>"


def xlsb_cell(place, value, strings):
    if isinstance(value, dict):
        (value,) = value.values()
        if error := {"#N/A": b"\x2a", "#DIV/0!": b"\x07"}.get(value):
            return record(11, place + error + bytes(10))
        return (
            record(8, place + wide(value) + bytes(10))
            if value == ""
            else record(9, place + struct.pack("<d", value) + bytes(10))
        )
    if isinstance(value, str):
        strings.append(value)
        return record(7, place + struct.pack("<I", len(strings) - 1))
    if isinstance(value, int):
        return record(2, place + struct.pack("<i", value << 2 | 2))
    return record(5, place + struct.pack("<d", value))


def as_xlsb(sheets, merged=()):
    """No free program writes this format with styles and errors, so its records are put together here."""
    codes, strings, parts, entries = ["General"], [], {}, b""
    for number, (name, rows) in enumerate(sheets.items()):
        data, last_row = record(129) + record(148, struct.pack("<4I", 0, len(rows), 0, 3)) + record(145), None
        for row, column, value, code in cells(rows):
            codes.append(code)
            data += record(0, struct.pack("<I", row) + bytes(13)) if row != last_row else b""
            data += xlsb_cell(struct.pack("<2I", column, len(codes) - 1), value, strings)
            last_row = row
        spans = [record(176, struct.pack("<4I", a, c, b, d)) for a, b, c, d in merged if name == "operations"]
        parts[f"xl/worksheets/sheet{number}.bin"] = data + record(146) + b"".join(spans) + record(130)
        entries += record(
            156, struct.pack("<2I", name == "Old", number + 1) + wide(f"r{number}") + wide(name)
        )
    count = struct.pack("<I", len(codes))
    formats = b"".join(record(44, struct.pack("<H", 164 + n) + wide(code)) for n, code in enumerate(codes))
    styles = b"".join(record(47, struct.pack("<2H", 0, 164 + n) + bytes(12)) for n in range(len(codes)))
    items = b"".join(record(19, b"\0" + wide(text)) for text in strings)
    sheet_links = [("worksheet", path.removeprefix("xl/")) for path in parts]
    return zipped(
        parts
        | {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
            "xl/_rels/workbook.bin.rels": links(
                *sheet_links, ("styles", "styles.bin"), ("sharedStrings", "sharedStrings.bin")
            ),
            "xl/workbook.bin": record(131)
            + record(153, bytes(12))
            + record(143)
            + entries
            + record(144)
            + record(157, bytes(26))
            + record(132),
            "xl/styles.bin": record(615, count)
            + formats
            + record(616)
            + record(617, count)
            + styles
            + record(618),
            "xl/sharedStrings.bin": record(159, struct.pack("<I", len(strings)) * 2) + items + record(160),
        }
    )


def example(name, suffix):
    sheets, merged = (SHOP, MERGED) if name == "shop" else (BROKEN, ())
    if suffix in ("xls", "ods"):
        return (SAVED / f"{name}.{suffix}").read_bytes()
    if suffix == "xlsb":
        return as_xlsb(sheets, merged)
    # XlsxWriter cannot say that a formula's result is an empty text.
    known = {
        title: [[None if cell == {'=IF(1,"","x")': ""} else cell for cell in row] for row in rows]
        for title, rows in sheets.items()
    }
    return as_xlsx(known, merged)


if __name__ == "__main__":
    Path("shop.xlsx").write_bytes(as_xlsx(SHOP, MERGED))
    Path("broken.xlsx").write_bytes(as_xlsx(BROKEN))
