from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest

from solver import read, solve
from solver.model.shop import HOUR, Resource, Shift
from solver.reports.dispatch import dispatch_html
from solver.reports.frames import dispatch_frame, machines_frame
from solver.reports.resources import duties_frame, resources_frame
from solver.reports.workbook import results_workbook
from tests.replanning.plans import crewed_plan, in_order, needing, one_setter, two_jobs
from tests.reports.plans import ranking_of
from tests.shops import MONDAY, job, shop_of


def test_a_resources_time_and_cost_are_shared_over_its_count():
    (row,) = resources_frame(one_setter(count=2)).itertuples(index=False)
    assert tuple(row) == ("Sam", 2, "setter", 2, 2, 6, pytest.approx(1 / 3), 80)


def test_a_resources_hours_count_from_now():
    plan = one_setter(count=2)
    later = replace(plan, shop=replace(plan.shop, now=HOUR // 2))
    (row,) = resources_frame(later).itertuples(index=False)
    assert (row.busy, row.available, row.utilisation) == (1, 5, 0.2)


def test_each_duty_is_listed_on_the_days_that_its_person_works():
    work = needing(job("A", {"m": 10}, setup=1), operator=("<Ann>",), setter=("Sam",), tool=("Jig",))
    resources, shift = tuple(map(Resource, ("<Ann>", "Sam", "Jig"))), Shift((0, 2), HOUR, 9 * HOUR, "<Ann>")
    plan = in_order(shop_of(work, resources=resources, start=MONDAY, shifts=(shift,)))
    assert [
        (row.person, row.day.day, row.duty, row.tool, row.note) for row in duties_frame(plan).itertuples()
    ] == [
        ("<Ann>", 4, "run", "Jig", ""),
        ("<Ann>", 6, "run", "Jig", "continued"),
        ("Sam", 4, "set up", "Jig", ""),
    ]
    assert [day.day for day in dispatch_frame(plan)["day"]] == [4, 6]
    page = dispatch_html(plan, machines=(), people=["<Ann>"])
    assert page.count("<h1>&lt;Ann&gt;</h1>") == page.count("<h1>") == 2


@pytest.mark.parametrize(("make", "is_crewed"), [(one_setter, True), (two_jobs, False)])
def test_the_workbook_has_sheets_for_people_only_if_the_shop_has_and_reads_back(make, is_crewed, tmp_path):
    result = solve(make().shop, algorithm="nsga2", generations=1, threads=1)
    content = results_workbook(result.best, result.plans, ranking_of(result.plans))
    sheets = set(openpyxl.load_workbook(BytesIO(content)).sheetnames)
    assert len(sheets & {"Resource utilisation", "Dispatch by person"}) == 2 * is_crewed
    (tmp_path / "results.xlsx").write_bytes(content)
    reading = read(tmp_path / "results.xlsx")
    assert (reading.shop, [*reading.warnings]) == (result.best.shop, [])


@pytest.mark.parametrize("seed", range(1, 8))
def test_the_tables_costs_add_up_to_the_plans(seed):
    plan = crewed_plan(seed)
    fixed = sum(order.material_cost for order in plan.shop.jobs) + sum(row.cost for row in plan.shop.shifts)
    costs = machines_frame(plan)["cost"].sum() + resources_frame(plan)["cost"].sum()
    assert costs + fixed == pytest.approx(plan.objectives.cost)
