"""The Shop page's grids and files, which only a browser can drive."""

import pytest
from playwright.sync_api import expect

from solver.model.shop import HOUR
from solver.tables.files.sources import Upload
from solver.tables.reading import read
from tests.browser.grid_steps import click_first_cell, open_tab, paste, select_cell, tick_row, type_in
from tests.shops import MOULD_SHOP, job, shop_of

pytestmark = pytest.mark.browser


def test_edits_one_after_another_all_last(shopfront):
    shopfront.open()
    open_tab(shopfront, "Jobs")
    for row, due in enumerate(["61", "62,5", "soon"]):
        type_in(shopfront, "jobs", row, 2, due)
    expect(shopfront.page.get_by_role("alert")).to_contain_text("jobs, row 3, column due")
    type_in(shopfront, "jobs", 2, 2, "63")
    shopfront.go("Solve").go("Shop")
    open_tab(shopfront, "Jobs")
    type_in(shopfront, "jobs", 3, 2, "64")
    assert [job.due / HOUR for job in shopfront.stored().shop.jobs[:4]] == [61, 62.5, 63, 64]

    shopfront.page.locator(".st-key-sidebar_undo button:visible").click()
    shopfront.idle()
    tick_row(shopfront, "jobs", 0)
    shopfront.page.keyboard.press("Delete")
    expect(shopfront.page.get_by_text("9 jobs, 32 operations")).to_be_visible()
    shopfront.idle()
    type_in(shopfront, "jobs", 0, 0, "007")
    jobs = shopfront.stored().shop.jobs
    assert [(job.name, job.due / HOUR) for job in jobs[:2]] == [("007", 62.5), ("J3", 63)]
    assert jobs[2].due != 64 * HOUR


def test_cells_pasted_into_a_blank_shop_download_as_a_workbook(shopfront):
    shopfront.open().button("Sample or blank").click()
    shopfront.page.get_by_role("button", name="Blank shop").click()
    expect(shopfront.page.get_by_text("This shop is empty")).to_be_visible()
    shopfront.idle()
    select_cell(shopfront, "operations", 0, 0)
    paste(shopfront, "007\t1\t2.5\t\r\n007\t2\t\t90 min\r\n=1+1\t1\t1\t4\r\n")
    expect(shopfront.page.get_by_text("2 jobs, 3 operations and 3 machines")).to_be_visible()

    shopfront.idle().button("Download").click()
    workbook = shopfront.download(shopfront.page.get_by_role("button", name="This shop, as a workbook"))
    shop = read([Upload("shop.xlsx", workbook)]).shop
    assert shop == shopfront.stored().shop
    assert [(job.name, step.options[0].time / HOUR) for job, step in shop.operations] == [
        ("007", 2.5),
        ("007", 1.5),
        ("=1+1", 1),
    ]


def test_rows_pasted_on_the_empty_last_row_become_rows(shopfront):
    open_tab(shopfront.load(shop_of(job("A", {"M": 1}))).open(), "Machines")
    click_first_cell(shopfront, "machines", 1)
    expect(shopfront.page.locator(".gdg-input")).to_be_focused()
    paste(shopfront, "Saw\t40\r\nMill\t55\r\n")
    expect(shopfront.page.get_by_text("and 3 machines")).to_be_visible()
    type_in(shopfront.idle(), "machines", 2, 1, "60")
    machines = shopfront.stored().shop.machines
    assert [(machine.name, machine.rate) for machine in machines[1:]] == [("Saw", 40), ("Mill", 60)]


def test_several_files_upload_as_one_shop(shopfront):
    folder = MOULD_SHOP.with_name("machine_shop")
    shopfront.open().page.locator("input[type=file]").set_input_files(sorted(folder.iterdir()))
    expect(shopfront.page.get_by_text("progress on 6 operations")).to_be_visible()
    shopfront.idle().button("Use this shop").click()
    expect(shopfront.page.get_by_text("How the file was read")).to_be_visible()
    assert shopfront.stored().shop == read(folder).shop


def test_a_day_and_month_typed_in_a_dated_shop_are_asked_about(shopfront):
    shopfront.open().button("Sample or blank").click()
    shopfront.page.get_by_role("button", name="Machine shop").click()
    expect(shopfront.page.get_by_text("40 jobs")).to_be_visible()
    open_tab(shopfront.idle(), "Jobs")
    type_in(shopfront, "jobs", 0, 2, "30.06")
    expect(shopfront.page.get_by_text("What does 30.06 mean")).to_be_visible()
    type_in(shopfront, "jobs", 1, 2, "2027-07-01")
    assert shopfront.stored().shop is None
    shopfront.page.get_by_role("button", name="30 June").click()
    expect(shopfront.page.get_by_text("40 jobs")).to_be_visible()
    assert list(shopfront.stored().tables["jobs"]["due"][:2]) == ["2027-06-30", "2027-07-01"]
