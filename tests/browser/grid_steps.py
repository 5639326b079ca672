"""Steps on the Shop page's grids. A grid is a canvas, so cells are reached by position and by keys."""

from playwright.sync_api import expect

ROW_HEIGHT = 33


def open_tab(tab, title):
    tab.page.get_by_role("tab", name=title).click()
    tab.idle()


def _click(tab, table, x, row):
    grid = tab.page.locator(f".st-key-table_{table} .dvn-scroller")
    grid.click(position={"x": x, "y": ROW_HEIGHT * (row + 1.5)})
    tab.page.wait_for_timeout(150)


def tick_row(tab, table, row):
    _click(tab, table, 16, row)


def click_first_cell(tab, table, row):
    _click(tab, table, 110, row)


def select_cell(tab, table, row, column):
    """Both count from 0. Clicking the row number first means that no click opens an editor."""
    _click(tab, table, 60, row)
    for step in range(column + 1):
        tab.page.keyboard.press("ArrowRight")
        cell = tab.page.locator(f".st-key-table_{table}").get_by_test_id(f"glide-cell-{step + 2}-{row}")
        expect(cell).to_have_attribute("aria-selected", "true")


def type_in(tab, table, row, column, text):
    select_cell(tab, table, row, column)
    tab.page.keyboard.press("Enter")
    tab.page.locator(".gdg-input").fill(text)
    tab.page.keyboard.press("Enter")
    expect(tab.page.locator(".gdg-input")).to_have_count(0)
    tab.idle()


def paste(tab, text):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    tab.page.keyboard.press("Control+V")
