"""Small inputs for the reader's tests, built in memory."""

import io
import zipfile

import openpyxl
import pytest

from solver.model.problems import ShopError
from solver.model.shop import HOUR
from solver.tables.files.sources import Upload
from solver.tables.reading import read

LONG = "job,operation,machine,time\nA,1,M1,1.5\nA,1,M2,2\nA,2,M2,3\nB,1,M1,4\n"
WIDE = "job,operation,M1,M2\nA,1,1.5,2\nA,2,,3\nB,1,4,\n"
ROUTINGS = {"A": [{"M1": 1.5, "M2": 2}, {"M2": 3}], "B": [{"M1": 4}]}
START = "key,value\nstart,2027-01-04\n"
OPTIONS = ("date_order", "encoding", "decimal", "start", "mapping", "saved_mappings", "answers")


def csv_files(operations=LONG, **others):
    """Reads CSV files given by table name as text or bytes. The reader's options pass through."""
    options = {name: others.pop(name) for name in OPTIONS if name in others}
    files = {"operations": operations, **others}
    return read(
        [Upload(f"{name}.csv", as_bytes(text)) for name, text in files.items() if text is not None], **options
    )


def one_file(name, data, **options):
    return read([Upload(name, as_bytes(data))], **options)


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text


def refusal(reader, *arguments, **options):
    with pytest.raises(ShopError) as caught:
        reader(*arguments, **options)
    return caught.value


def routings(reading):
    """Each job's steps as {machine: hours}."""
    return {
        job.name: [{way.machine: way.time / HOUR for way in step.options} for step in job.operations]
        for job in reading.shop.jobs
    }


def run_minutes(reading):
    """The lot's run time on each operation's first machine."""
    return [job.run_time(step.options[0]) / 60 for job, step in reading.shop.operations]


def said(reading):
    return "\n".join([*reading.notes, *map(str, reading.warnings)])


def rows_of(text):
    """CSV text as rows, with numbers as numbers."""
    return [
        [float(cell) if cell[:1].isdigit() else cell or None for cell in line.split(",")]
        for line in text.splitlines()
    ]


def workbook(edit=None, **sheets):
    """`edit` is called with the openpyxl workbook before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows_of(rows) if isinstance(rows, str) else rows:
            sheet.append(row)
    if edit:
        edit(book)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def zipped(files, extra_fields=None):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.extra = (extra_fields or {}).get(name, b"")
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
