from dataclasses import dataclass, fields

import pytest

from solver.model.shop import HOUR, Job, Operation, Shift, Shop
from solver.tables.headers.mapping import FIELDS
from solver.tables.schema.description import Column, Kind, TableDescription
from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import TABLES
from solver.tables.writing.cell_text import CellText
from solver.tables.writing.shop_tables import records_table


def test_every_field_of_the_model_has_its_column():
    described = {
        (column.record or table.record, column.attribute)
        for table in TABLES.values()
        for column in table.columns
        if table.record
    }
    nested = {(Job, "operations"), (Operation, "options")}
    wanted = {(record, field.name) for record, _ in described for field in fields(record)}
    in_other_columns = {(Job, "details"), (Shift, "dates")}
    assert wanted - described == nested | in_other_columns


def test_every_list_in_a_shop_has_its_table():
    lists = {field.name for field in fields(Shop) if "tuple" in str(field.type)}
    assert lists == TABLES.keys() - {"operations", "settings"}


@pytest.mark.parametrize("name", TABLES)
def test_a_columns_own_key_is_its_best_header(name):
    keys = TABLES[name].accepted.keys() - {"part"}  # with no other job column, the part is the job
    assert all(meaning(name, key) == (key, 0) for key in keys)


def test_every_field_of_a_mapping_has_a_label():
    assert all(FIELDS.values())


def test_a_rare_column_is_written_only_where_it_is_used():
    @dataclass
    class Oven:
        name: str
        warming: int = 0

    columns = (Column("oven", Kind.TEXT, field="name"), Column("warming", Kind.DURATION, is_rare=True))
    table, text = TableDescription("ovens", Oven, columns), CellText(Shop((), ()))
    assert records_table(table, [Oven("A")], text).to_dict("list") == {"oven": ["A"]}
    assert list(records_table(table, [Oven("A"), Oven("B", 2 * HOUR)], text)["warming"]) == ["", "2"]
