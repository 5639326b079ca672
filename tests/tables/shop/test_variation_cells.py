from dataclasses import replace

import pytest

from solver import ShopError, read, read_shop, update, write_shop
from solver.reports.input_changes import input_changes
from solver.tables.writing.shop_tables import shop_to_tables


@pytest.fixture
def folder(tmp_path):
    def write(settings="time_unit,h", machines="machine\nSaw"):
        path = tmp_path / f"shop{len(list(tmp_path.iterdir()))}"
        path.mkdir()
        operations = "job,operation,machine,time\nA,10,Saw,2"
        tables = {"operations": operations, "settings": f"key,value\n{settings}", "machines": machines}
        for name, text in tables.items():
            (path / f"{name}.csv").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    "row", ["variation,20%", "variation,0.2", 'Variation,"0,2"', "variation,20 %", "Variation (%),20"]
)
def test_the_setting_is_a_share_or_a_percentage(folder, row):
    assert read_shop(folder(row)).variation == 0.2


def test_a_bare_twenty_is_refused_where_it_stands(folder):
    for path in (folder("variation,20"), folder(machines="machine,variation\nSaw,20")):
        with pytest.raises(ShopError, match=r"(?s)row 2.*write 20% or 0\.2"):
            read_shop(path)


@pytest.mark.parametrize("text", ["-5%", "2000%", "high"])
def test_a_senseless_one_is_refused(folder, text):
    with pytest.raises(ShopError):
        read_shop(folder(f"variation,{text}"))


def test_a_bare_one_is_read_with_a_warning(folder):
    reading = read(folder("variation,1"))
    assert reading.shop.variation == 1
    assert any("100%" in warning.message for warning in reading.warnings)


@pytest.mark.parametrize("name", ["copy.xlsx", "copy.zip"])
@pytest.mark.parametrize("own", [0, 0.07, 1.5])
def test_both_are_written_and_read_back(folder, tmp_path, name, own):
    shop = read_shop(folder("variation,12.5%", f"machine,variation\nSaw,{own:.0%}\nMill,"))
    assert [machine.variation for machine in shop.machines] == [own, None]
    write_shop(shop, tmp_path / name)
    assert read_shop(tmp_path / name) == shop


def test_a_shop_without_any_is_written_without(folder):
    tables = shop_to_tables(read_shop(folder()))
    assert "variation" not in [*tables["machines"].columns, *tables["settings"]["key"]]


@pytest.mark.parametrize(
    ("row", "after"), [("currency,EUR", 0.2), ("variation,30%", 0.3), ("variation,0", 0)]
)
def test_an_update_keeps_the_shops_unless_the_export_has_one(folder, row, after):
    shop = read_shop(folder("variation,20%", "machine,variation\nSaw,50%"))
    new = update(shop, folder(row)).shop
    assert (new.variation, new.machines[0].variation) == (after, 0.5)


def test_a_change_is_listed(folder):
    shop = read_shop(folder())
    assert input_changes(shop, replace(shop, variation=0.2)) == [
        ("settings", "shop", "variation", "0%", "20%")
    ]
