"""From an uploaded table to an exported chart, as a planner does it."""

import io
import re
from urllib.parse import urlsplit

import pandas as pd
import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

from dashboard.charts.theme import job_colour
from dashboard.samples import bundled_path
from solver.model.shop import HOUR
from tests.browser import chart_steps, grid_steps

pytestmark = pytest.mark.browser

COST_AXIS = 5


def renamed_mould_shop():
    """With a job that the sample lacks, so that the downloads can only have come from the upload."""
    return [
        {
            "name": file.name,
            "mimeType": "text/csv",
            "buffer": file.read_bytes().replace(b"J1,", "模具,".encode()),
        }
        for file in (bundled_path("sample_data") / "mould_shop").glob("*.csv")
    ]


def downloaded_table(tab, label):
    return pd.read_csv(io.BytesIO(chart_steps.download(tab.page, label)[1]), encoding="utf-8-sig")


def test_upload_edit_solve_brush_weigh_and_download(shopfront):
    tab, page, hosts = shopfront, shopfront.page, set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))

    tab.open("shop")
    page.locator("input[type=file]").set_input_files(renamed_mould_shop())
    tab.button("Use this shop").click()
    grid_steps.open_tab(tab, "Jobs")
    grid_steps.type_in(tab, "jobs", row=0, column=2, text="20")
    first_job = tab.stored().shop.jobs[0]
    assert (first_job.name, first_job.due) == ("模具", 20 * HOUR)

    tab.start_solve(seconds=600)
    tab.watch_generations()
    expect(page.locator(".st-key-convergence .annotation").first).to_contain_text("Makespan (h)")
    tab.button("Stop").click()
    tab.wait_for_plans()

    tab.button("Explore the plans").click()
    chart_steps.brush(page, COST_AXIS, 0.0, 0.4)
    expect(page.get_by_text(re.compile(r"\d+ of \d+ plans"))).to_be_visible()
    brushed = tab.idle().stored()
    assert 0 < brushed.visible.sum() < len(brushed.values)
    expect(page.get_by_text(f"{brushed.visible.sum()} of {len(brushed.values)} plans")).to_be_visible()

    tab.go("Priorities")
    page.locator(".st-key-pair_makespan_cost").get_by_role("slider").press("End")
    tab.idle().go("Schedule")
    scenario = tab.stored()
    assert scenario.weights["cost"] > brushed.weights["cost"]
    assert scenario.run_id == brushed.run_id

    picture = Image.open(io.BytesIO(chart_steps.download_png(page)))
    colours = {colour for count, colour in picture.convert("RGB").getcolors(2**24) if count > 200}
    assert picture.format == "PNG"
    assert {ImageColor.getrgb(job_colour(job)) for job in range(10)} <= colours

    schedule, plans = downloaded_table(tab, "Schedule (CSV)"), downloaded_table(tab, "Plans (CSV)")
    within = plans[plans["cost"].between(*scenario.limits["cost"])]
    best = within.loc[within["score"].idxmax()]
    finish = schedule.groupby("job")["end"].max()
    dues = {job.name: job.due / HOUR for job in scenario.shop.jobs if job.due is not None}
    assert (len(schedule), len(plans)) == (len(scenario.shop.operations), len(scenario.values))
    assert (best["plan"], best["makespan"]) == (scenario.shown + 1, finish.max())
    assert best["total_tardiness"] == sum(max(0, finish[job] - due) for job, due in dues.items()) > 0
    assert hosts - {None} == {"127.0.0.1"}
