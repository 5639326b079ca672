from dataclasses import dataclass, fields

import pytest

from solver.model.shop import HOUR, Job, Operation, Shop
from solver.tables.headers.mapping import FIELDS
from solver.tables.schema.description import Column, Kind, TableDescription
from solver.tables.schema.headings import meaning
from solver.tables.schema.shop_tables import TABLES
from solver.tables.writing.cell_text import CellText
from solver.tables.writing.shop_tables import records_table

FIELDS_WITH_NO_COLUMN_YET = {
    *("part", "customer", "details", "quantity_done", "dates", "cost"),
    *(
        "after",
        "earliest",
        "transfer",
        "operator",
        "setter",
        "tool",
        "efficiency",
        "setup_start",
        "setup_end",
    ),
}
LISTS_WITH_NO_TABLE_YET = {"routings", "resources", "precedence"}


def test_every_field_of_the_model_has_its_column():
    described = {
        (column.record or table.record, column.attribute)
        for table in TABLES.values()
        for column in table.columns
        if table.record
    }
    nested = {(Job, "operations"), (Operation, "options")}
    wanted = {(record, field.name) for record, _ in described for field in fields(record)}
    assert {name for _, name in wanted - described - nested} == FIELDS_WITH_NO_COLUMN_YET


def test_every_list_in_a_shop_has_its_table():
    lists = {field.name for field in fields(Shop) if "tuple" in str(field.type)}
    assert lists - LISTS_WITH_NO_TABLE_YET == TABLES.keys() - {"operations", "settings"}


@pytest.mark.parametrize("name", TABLES)
def test_a_columns_own_key_is_its_best_header(name):
    assert all(meaning(name, key) == (key, 0) for key in TABLES[name].accepted)


FIELDS_WITH_NO_COLUMN_YET = {
    *("part", "customer", "details", "quantity_done", "dates", "cost"),
    *(
        "after",
        "earliest",
        "transfer",
        "operator",
        "setter",
        "tool",
        "efficiency",
        "setup_start",
        "setup_end",
    ),
}
LISTS_WITH_NO_TABLE_YET = {"routings", "resources", "precedence"}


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
    assert list(records_table(table, [Oven("A"), Oven("B", 2 * HOUR)], text)["warming"]) == ["0", "2"]
