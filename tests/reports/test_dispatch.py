import re
from datetime import date, timedelta

from solver.model.shop import DAY, HOUR, Downtime, Progress, Resource, Shift
from solver.reports.dispatch import dispatch_html, next_two_days, stop_notices
from solver.reports.frames import dispatch_frame
from tests.replanning.plans import any_plan, in_order, needing
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

DAY_SHIFT = Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR, "Lathe")


def lists(plan, **options):
    """The text of each row, by the name and the weekday at the head of its table."""
    tables = re.findall(
        r"<h1>(.*?)</h1><h2>(\w*).*?<tbody>(.*?)</tbody>", dispatch_html(plan, **options), re.S
    )
    return {
        (name, day): [" ".join(re.sub("<.*?>", " ", row).split()) for row in body.strip().splitlines()]
        for name, day, body in tables
    }


def usual_days(plan):
    return next_two_days(plan.shop, dispatch_frame(plan))


def test_fridays_lists_reach_to_monday_though_a_furnace_runs_on():
    jobs = job("A", {"Lathe": 80}), job("B", {"Furnace": 40})
    plan = in_order(shop_of(*jobs, start=MONDAY + timedelta(days=4), shifts=(DAY_SHIFT,)))
    assert usual_days(plan) == [date(2027, 1, 8), date(2027, 1, 9), date(2027, 1, 11)]


def test_a_holiday_is_no_working_day_and_a_shop_with_no_dates_gets_all_its_days():
    work, holiday = job("A", {"Lathe": 80}), Downtime(DAY, 2 * DAY)
    plan = in_order(shop_of(work, start=MONDAY, shifts=(DAY_SHIFT,), downtime=(holiday,)))
    assert usual_days(plan) == [date(2027, 1, 4), date(2027, 1, 6)]
    assert usual_days(in_order(shop_of(work))) == [1, 2, 3, 4]


def test_late_orders_are_marked_for_the_machine_and_for_the_person():
    jobs = (needing(job(name, {"M": 2}, due=2 * HOUR), operator=("Ann",)) for name in "AB")
    sheets = lists(in_order(shop_of(*jobs, start=MONDAY, resources=(Resource("Ann"),))), people=None)
    assert [["LATE" in row for row in rows] for rows in sheets.values()] == [[False, True]] * 2


def test_a_stop_is_on_each_of_its_days_even_one_with_no_work():
    stops = Downtime(0, DAY + 10 * HOUR, "Lathe", "<Spindle>"), Downtime(DAY + 12 * HOUR, 2 * DAY, "Lathe")
    plan = in_order(shop_of(job("A", {"Lathe": 1}), start=MONDAY, shifts=(DAY_SHIFT,), downtime=stops))
    assert lists(plan, days=usual_days(plan)) == {
        ("Lathe", "Monday"): ["STOP. Lathe is out from 00:00 until Tue 05 Jan 10:00: &lt;Spindle&gt;"],
        ("Lathe", "Tuesday"): [
            "STOP. Lathe is out from Mon 04 Jan 00:00 until 10:00: &lt;Spindle&gt;",
            "A 1 1 10:00 11:00 ☐",
            "STOP. Lathe is out from 12:00 until Wed 06 Jan 00:00",
        ],
    }
    assert len(stop_notices(plan.shop, ["Lathe"], [date(2027, 1, 4)])) == 1


def test_an_absence_is_on_the_persons_list_and_on_that_of_the_work_that_it_pauses():
    jobs = needing(job("A", {"M": 3}), operator=("Ann",)), job("B", {"N": 3})
    away, ann = Downtime(HOUR, 2 * HOUR, "Turners", "Training"), Resource("Ann", group="Turners")
    sheets = lists(in_order(shop_of(*jobs, start=MONDAY, resources=(ann,), downtime=(away,))), people=None)
    assert [name for (name, _), rows in sheets.items() if "Training" in rows[-1]] == ["M", "Ann"]


def test_machines_with_nothing_on_those_days_are_named_last():
    plan = in_order(shop_of(job("A", {"Saw": 48}, {"Mill": 1}), start=MONDAY))
    assert list(lists(plan, days=usual_days(plan)).items())[-1] == (("No work", "Monday"), ["Mill"])


def test_a_person_is_told_what_is_left_of_a_running_lot():
    work = needing(job("A", {"M": 1}, quantity=8), operator=("Ann",))
    running = Progress("A", "1", "running", "M", 0, quantity_done=3)
    shop = shop_of(work, start=MONDAY, now=3 * HOUR, resources=(Resource("Ann"),), progress=(running,))
    assert lists(any_plan(shop), people=None)["Ann", "Monday"] == [
        "began 00:00 08:00 Run M A 1 5 left of 8 running ☐"
    ]
