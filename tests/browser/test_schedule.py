import io
from datetime import datetime

import numpy as np
import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

from dashboard.charts.export import gantt_html
from dashboard.charts.theme import DARK, job_colour
from dashboard.samples import load_sample
from solver.model.plans.measure import make_plan
from solver.model.shop import HOUR, Job, Machine, Operation, Option, Shop
from solver.model.timing.working_hours import machine_calendars
from tests.browser.chart_steps import GANTT, bars, chart, download, download_png, drag
from tests.dashboard.scenarios import solve_now

pytestmark = pytest.mark.browser


def test_a_dragged_bar_moves_and_can_be_undone_or_pinned(shopfront):
    solved = solve_now(shopfront.stored()).plan
    page = shopfront.open("schedule").page
    last = [first - 1 for first in solved.shop.first_operation[1:]]
    bar = next(bar for index, bar in bars(page).items() if index in last and 1 < len(bar["targets"]) < 8)
    operation = bar["operation"]
    machine, y = next((name, y) for name, y in bar["targets"].items() if name != bar["row"])

    drag(page, (bar["x"], bar["y"]), (bar["x"] + 30, y))
    expect(shopfront.button("Undo move")).to_be_visible()
    moved = shopfront.idle().stored().plan
    assert moved.shop.machines[moved.machine[operation]].name == bars(page)[operation]["row"] == machine
    assert HOUR < moved.start[operation] - solved.start[operation] < 6 * HOUR
    expect(page.get_by_text("Before:")).to_have_count(7)

    shopfront.button("Undo move").click()
    expect(page.get_by_text("Before:")).to_have_count(0)
    assert bars(shopfront.idle().page)[operation]["row"] == bar["row"]

    bar = bars(page)[operation]
    wrong = next(other for other in bars(page).values() if other["row"] not in bar["targets"])
    drag(page, (bar["x"], bar["y"]), (bar["x"], wrong["y"]))
    expect(page.get_by_text(f"cannot run on {wrong['row']}")).to_be_visible()
    assert not shopfront.idle().stored().is_adjusted

    drag(page, (bar["x"], bar["y"]), (bar["x"] + 30, bar["targets"][machine]))
    shopfront.button("Keep as a pin").click()
    expect(shopfront.button("Keep as a pin")).to_have_count(0)
    assert not shopfront.idle().stored().is_stale
    for plan in solve_now(shopfront.stored()).result.plans:
        assert (plan.machine[operation], plan.start[operation]) == (
            moved.machine[operation],
            moved.start[operation],
        )


def test_a_click_pins_a_bar_with_its_earlier_operations_and_keeps_the_zoom(shopfront):
    plan = solve_now(shopfront.stored()).plan
    page = shopfront.open("schedule").page
    page.get_by_role("button", name="Zoom out").click()
    zoomed = bars(page)[1]

    page.mouse.click(zoomed["x"], zoomed["y"])
    expect(chart(page, GANTT).locator(".legendtext", has_text="Pinned")).to_be_visible()
    pins = shopfront.idle().stored().shop.progress
    assert [(row.operation, row.start) for row in pins] == [("1", plan.start[0]), ("2", plan.start[1])]
    assert bars(page)[1] == zoomed

    page.mouse.click(bars(page)[0]["x"], bars(page)[0]["y"])
    expect(chart(page, GANTT).locator(".legendtext", has_text="Pinned")).to_have_count(0)
    assert not shopfront.stored().is_stale


def test_a_dark_page_draws_a_dark_chart_and_downloads_a_white_one(shopfront):
    solve_now(shopfront.stored())
    shopfront.page.emulate_media(color_scheme="dark")
    page = shopfront.open("schedule").page
    assert chart(page, GANTT).evaluate("plot => plot.layout.font.color") == DARK.ink
    picture = Image.open(io.BytesIO(download_png(page))).convert("RGB")
    pixels = {colour: count for count, colour in picture.getcolors(1 << 24)}
    assert max(pixels, key=pixels.get) == (255, 255, 255)
    assert all(pixels[ImageColor.getrgb(job_colour(job))] > 1000 for job in range(10))


def test_a_breakdown_leaves_the_past_alone_and_the_machine_idle(shopfront):
    shop = load_sample("machine_shop")
    before = shopfront.load(shop).open("solve").solve().stored().plan
    page = shopfront.go("Schedule").page
    expect(chart(page, GANTT).locator(".bar-labels text", has_text="4102").first).to_be_visible()
    expect(chart(page, GANTT).locator(".time-labels text", has_text="Mon 26 Apr").first).to_be_visible()
    stops, restarts = datetime(2027, 4, 27, 9), datetime(2027, 4, 27, 17)
    start, end = (int((moment - shop.start).total_seconds()) for moment in (stops, restarts))
    interrupted = int(np.flatnonzero((before.start < start) & (before.end > start + HOUR))[0])
    machine = before.machine[interrupted]

    shopfront.button("Issue to the floor").click()
    shopfront.idle().button("Machine down").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("combobox", name="Machine").fill(shop.machines[machine].name)
    page.get_by_role("option", name=shop.machines[machine].name, exact=True).click()
    shopfront.idle()
    dialog.locator(".st-key-down_start").get_by_role("spinbutton").first.click()
    page.keyboard.type(f"{stops:%Y%m%d%H%M}")
    dialog.get_by_label("Reason").click()
    shopfront.idle()
    dialog.get_by_role("spinbutton", name="Hours down").fill("8")
    dialog.get_by_label("Reason").click()
    expect(dialog.get_by_text("Back at 2027-04-27 17:00")).to_be_visible()
    shopfront.idle()
    dialog.get_by_role("button", name="Confirm, stop it and replan").click()
    expect(page.locator(".st-key-what_changed")).to_contain_text("Against issue 1")

    after = shopfront.idle().stored().plan
    assert [(stop.start, stop.end) for stop in after.shop.downtime[len(shop.downtime) :]] == [(start, end)]
    begun, finished = before.start < start, before.end <= start
    assert (after.machine[begun] == before.machine[begun]).all()
    assert (after.start[begun] == before.start[begun]).all()
    assert (after.end[finished] == before.end[finished]).all()
    assert (after.start[~begun] >= start).all()

    there = after.machine == machine
    for edge in (after.setup_start[there], after.start[there], after.end[there]):
        assert not ((start < edge) & (edge < end)).any()
    usual_hours = machine_calendars(shop)[machine]
    delay = usual_hours.work_between(before.end[interrupted], after.end[interrupted])
    assert delay == usual_hours.work_between(start, end)


def test_the_exported_page_works_offline_and_labels_the_bars_that_have_room(new_page, tmp_path):
    names = ("<b>x</b> %{y} 车床", "Far-too-long-for-its-bar")
    jobs = tuple(
        Job(name, (Operation("1", (Option("007", hours * HOUR),)),))
        for name, hours in zip(names, (99, 1), strict=True)
    )
    starts, ends = [0, 99 * HOUR], [99 * HOUR, 100 * HOUR]
    plan = make_plan(Shop(jobs, (Machine("007"),)), [0, 0], starts, starts, ends)
    path = tmp_path / "gantt.html"
    path.write_text(gantt_html(plan), encoding="utf-8")
    page = new_page(offline=True)
    page.goto(path.as_uri())
    expect(page.locator(".bar-labels text")).to_have_text([f"{names[0]} · 1"])
    expect(page.locator(".ytick")).to_have_text(["007"])

    page.evaluate("Plotly.relayout('gantt', {'xaxis.range': [99, 100]})")
    expect(page.locator(".bar-labels text")).to_have_text([f"{names[1]} · 1"])
    picture = Image.open(io.BytesIO(download(page, "Download PNG")[1])).convert("RGB")
    pixels = {colour: count for count, colour in picture.getcolors(1 << 24)}
    assert picture.size == (4959, 3509)  # A3 at 300 dots to the inch
    assert pixels[ImageColor.getrgb(job_colour(1))] > 100_000
    assert ImageColor.getrgb(job_colour(0)) not in pixels
