"""The Scenarios page in a real browser."""

import pytest
from playwright.sync_api import expect

from dashboard.workspace.store import Workspace

pytestmark = pytest.mark.browser

AWKWARD = "![a](b) <b>x</b> :red[y] :smile: www.a.example a@b.test http://c.test $1$ -> 车间"


def answer(tab, action, name=None):
    dialog = tab.page.get_by_role("dialog")
    if name:
        dialog.get_by_role("textbox").fill(name)
    dialog.get_by_role("button", name=action).click()
    expect(dialog).to_have_count(0)
    tab.idle()


def test_duplicate_rename_export_delete_and_import(shopfront):
    tab, workspace = shopfront.open("scenarios"), Workspace(shopfront.server.workspace)
    name = AWKWARD

    def names():
        return [scenario.name for scenario in workspace.scenarios()]

    tab.button("Duplicate").click()
    answer(tab, "Duplicate and open", "Rush order")
    tab.button("Rename").last.click()
    answer(tab, "Save the name", name)
    tab.page.reload()
    assert tab.ready().stored().name == name
    card = tab.page.locator(f".st-key-card_{tab.stored().id}")
    assert card.locator("strong").inner_text().replace("\u2060", "") == name
    assert card.locator("a, img").count() == 0

    file = tab.download(tab.button("Export").last)
    tab.button("Delete").last.click()
    answer(tab, "Keep it")
    assert names() == ["Base plan", name]
    tab.button("Delete").last.click()
    answer(tab, "Delete for good")
    assert names() == ["Base plan"]

    tab.button("Import a scenario").click()
    upload = {"name": "rush.shopfront", "mimeType": "application/octet-stream", "buffer": file}
    tab.page.locator("input[type=file]").set_input_files(upload)
    expect(tab.button("Export")).to_have_count(2)
    assert names() == ["Base plan", name]
