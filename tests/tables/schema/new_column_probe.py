"""Run by test_new_column.py, on a copy of the source in which each record has gained a column."""

import shutil
from dataclasses import replace
from pathlib import Path

from dashboard.views.shop.draft import machine_names, shown_table
from dashboard.workspace import packing
from dashboard.workspace.store import Workspace
from solver import read_shop, write_shop
from solver.model.plans.measure import make_plan
from solver.model.problems import ShopError
from solver.reports.input_changes import input_changes
from solver.tables.files.sources import Upload
from solver.tables.headers.mapping import ColumnMapping
from solver.tables.reading import read_tables
from solver.tables.writing.shop_tables import shop_to_tables

STEPS = "job,operation,machine,time,operator,option_extra,operation_extra\n"
TABLES = {
    "operations": STEPS + "A,10,Saw,1,Anna,11,12\nA,10,Mill,1,Anna,11,\n",
    "routings": STEPS.replace("job", "part") + "Hub,10,Mill,1,,21,22\n",
    "jobs": "job,part,job_extra\nA,,13\nB,Hub,\n",
    "machines": "machine,machine_extra\nSaw,14\nMill,\n",
    "resources": "resource,resource_extra\nAnna,15\n",
    "shifts": "days,start,end,shift_extra\ndaily,00:00,12:00,16\n",
    "precedence": "job,after_job,precedence_extra\nB,A,17\n",
    "settings": "key,value\nstart,2027-01-04\n",
}


def read(tables, **options):
    return read_shop([Upload(f"{name}.csv", text.encode()) for name, text in tables.items()], **options)


def extras(shop):
    steps = [step for _, step in shop.operations]
    options = [option for step in steps for option in step.options]
    groups = (options, steps, shop.jobs, shop.machines, shop.resources, shop.shifts, shop.precedence)
    return [[record.extra for record in records] for records in groups]


shop = read(TABLES)
assert extras(shop) == [[11, 11, 21], [12, 22], [13, 0], [14, 0], [15], [16], [17]], extras(shop)

# An export's own headers, and rows that disagree.
headers = "Order,Step,Station,Hours,Power"
keys = ("job", "operation", "machine", "time", "option_extra")
mapping = ColumnMapping(dict(zip(keys, headers.split(","), strict=True)))
assert extras(read({"export": headers + "\nA,10,Saw,1,5\n"}, mapping=mapping))[0] == [5]
try:
    read(TABLES | {"operations": TABLES["operations"] + "A,10,Saw,1,Anna,99,\n"})
    raise AssertionError("One of two values was dropped.")
except ShopError as error:
    assert "with another option_extra" in str(error), error

# Files and grids, also where a step's machines differ, so that it cannot be written wide.
uneven = read(TABLES | {"operations": TABLES["operations"].replace("11,\n", "31,\n")})
for each in (shop, uneven):
    for name in ("shop.xlsx", "shop.zip"):
        write_shop(each, name)
        assert read_shop(name) == each
    for layout in ("wide", "long"):
        tables = packing.unpack_tables(packing.pack_tables(shop_to_tables(each, layout)))
        assert machine_names(tables) == ["Saw", "Mill"]
        assert read_tables({name: shown_table(tables, name) for name in tables}).shop == each

# Differences.
doubled = {name: text.replace(",1", ",4").replace(",2", ",6") for name, text in TABLES.items()}
doubled = {
    name: text.replace(",40,", ",10,") for name, text in doubled.items() if name not in ("settings", "shifts")
}
told = " ".join(change.what for change in input_changes(shop, read(TABLES | doubled)))
assert all(f"{name} extra" in told for name in ("option", "operation", "job", "machine", "resource")), told

# Stored formats: the field is kept, and what was stored without it still opens.
alone = replace(shop, jobs=shop.jobs[:1], precedence=())
assert packing.unpack_plan(packing.pack_plan(make_plan(alone, [0], [0], [0], [3600]))).shop == alone
for folder in (Path(__file__).parents[2] / "data" / "workspaces").iterdir():
    stored = Workspace(Path(shutil.copytree(folder, folder.name))).read(1).state.run.run.result.shop
    assert {step.options[0].extra for _, step in stored.operations} == {0}
