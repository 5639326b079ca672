import pytest
from playwright.sync_api import expect

from dashboard.samples import load_sample
from solver.decision.lateness import explain_job
from solver.model.checks.verify import verify
from tests.browser.chart_steps import chart

pytestmark = pytest.mark.browser


def choose(tab, field, option):
    box = tab.page.get_by_role("combobox", name=field)
    box.click()
    box.fill(option)
    tab.page.get_by_role("option", name=option).first.click()
    tab.idle()


def open_tab(tab, name):
    tab.page.get_by_role("tab", name=name).click()
    tab.idle()


def test_a_plan_with_people_is_explained_listed_and_replanned_for_an_absence(shopfront):
    page = shopfront.load(load_sample("pump_shop")).open().solve().go("Schedule").page
    plan = shopfront.stored().plan
    explanations = (explain_job(plan, job.name) for job in plan.shop.jobs if job.after)
    waiting = next(why for why in explanations if any(part.kind == "component" for part in why.parts))
    choose(shopfront, "Explain an order", waiting.job)
    expect(page.get_by_text("waiting for components")).to_be_visible()

    open_tab(shopfront, "People and tools")
    expect(page.get_by_role("tabpanel", name="People and tools")).to_contain_text("bottleneck")
    open_tab(shopfront, "Dispatch list")
    page.get_by_text("Person", exact=True).click()
    lists = shopfront.download(shopfront.idle().button("Page to print")).decode()
    assert "<h1>Setters</h1>" in lists
    assert "<h1>Saw</h1>" not in lists

    shopfront.button("Breakdown or absence").click()
    choose(shopfront.idle(), "Machine, person or tool", "Setters")
    page.get_by_role("button", name="stop it and replan").click()
    after = shopfront.idle().go("Solve").wait_for_plans().stored().plan
    assert (after.shop.downtime[-1].machine, verify(after)) == ("Setters 1", [])


def test_one_more_setter_is_tried_and_compared(shopfront):
    page = shopfront.load(load_sample("pump_shop")).open().solve().go("What if").page
    page.get_by_text("One more person or tool").click()
    choose(shopfront.idle(), "Person or tool", "Setters")
    expect(page.get_by_text("If you apply this: One more like Setters")).to_be_visible()
    page.get_by_text("Into a new scenario").click()
    shopfront.idle().button("Apply").click()
    expect(page.get_by_text("You are now in a new scenario")).to_be_visible()
    shopfront.solve().go("Compare")
    open_tab(shopfront, "Schedules")
    chart(page, "compare_gantt_1")
    open_tab(shopfront, "What changed")
    expect(page.get_by_text("1 difference.")).to_be_visible()
    assert shopfront.stored().plan.shop.resources[0].count == 3
