from dataclasses import replace
from datetime import timedelta

import pytest

from solver import ShopError, update
from solver.model.baseline import Placement, Schedule
from solver.model.shop import HOUR, Downtime, Machine, Precedence, Progress, Resource, Routing, Shift
from solver.tables.files.sources import Upload
from tests.shops import MONDAY, WEEKDAYS, job, shop_of

EITHER = {"M": 1, "N": 1}
SHOP = shop_of(
    job("A", {"Saw": 1}, EITHER, {"Saw": 1}, setup=0.5, quantity=4, weight=3, due=50 * HOUR),
    job("B", EITHER, due=60 * HOUR),
    start=MONDAY,
    shifts=(Shift(WEEKDAYS, 6 * HOUR, 22 * HOUR),),
)
SHOP = replace(
    SHOP, machines=(Machine("M", 50, "Mills"), Machine("N", 60, "Mills"), Machine("Saw"), Machine("Idle", 9))
)
ROWS = ("A,1,Saw,1", "A,2,Mills,1", "A,3,Saw,1", "B,1,Mills,1")


def files(**tables):
    return [Upload(f"{name}.csv", text.encode()) for name, text in tables.items()]


def export(*rows, more="", **tables):
    return files(operations="\n".join([f"job,operation,machine,time{more}", *rows]), **tables)


def with_status(*cells, more=",status"):
    return export(*(f"{row},{cell}" for row, cell in zip(ROWS, cells, strict=True)), more=more)


def progress_of(done):
    return [(row.job, row.operation, row.status, row.machine) for row in done.shop.progress]


def test_tables_columns_and_machines_that_the_export_lacks_stay():
    done = update(SHOP, export(*ROWS))
    assert (done.shop, done.changes, done.warnings) == (SHOP, (), ())


def test_what_the_export_has_wins_even_where_it_is_blank():
    done = update(SHOP, export(*ROWS[:3], "B,1,Laser,2", "C,1,Saw,1", jobs="job,due\nA,2027-01-08\nB,\nC,"))
    first, second, _ = done.shop.jobs
    assert (first.due, first.weight, second.due) == (5 * 24 * HOUR, 3, None)
    assert [(way.machine, way.time) for way in second.operations[0].options] == [("Laser", 2 * HOUR)]
    assert (done.new, done.shop.machines[-1]) == (("C",), Machine("Laser"))
    assert ("jobs", "A", "due", "2027-01-06 02:00", "2027-01-08") in done.changes


def test_a_new_machine_of_an_operation_takes_the_setup_that_the_export_lacks():
    done = update(SHOP, export("A,1,Idle,1", *ROWS[1:]))
    assert done.shop.jobs[0].operations[0].options[0].setup == HOUR // 2


def test_a_missing_job_goes_with_its_links_and_progress_unless_it_is_kept():
    shop = replace(
        SHOP,
        jobs=(replace(SHOP.jobs[0], after=("B",)), SHOP.jobs[1]),
        precedence=(Precedence("A", "B", "3"),),
        progress=(Progress("B", "1", "pinned", "N"),),
    )
    done = update(shop, export(*ROWS[:3]))
    assert (done.shop, done.missing) == (replace(SHOP, jobs=SHOP.jobs[:1]), ("B",))
    assert update(shop, export(*ROWS[:3]), keep_missing=True).shop == shop


def test_earlier_operations_that_it_lacks_are_done_and_later_ones_are_dropped():
    done = update(SHOP, export(ROWS[1], ROWS[3]))
    assert progress_of(done) == [("A", "1", "done", "Saw")]
    assert [step.label for step in done.shop.jobs[0].operations] == ["1", "2"]


def test_pins_stay_unless_they_have_become_impossible():
    pins = (Progress("A", "1", "pinned", "Saw", 8 * HOUR), Progress("B", "1", "pinned", "N", 30 * HOUR))
    shop = replace(SHOP, progress=pins)
    assert update(shop, export(*ROWS)).shop.progress == pins
    assert update(shop, export(*ROWS), now="2027-01-05 06:00").released == pins[:1]
    done = update(shop, export(*ROWS[:3], "B,1,M,1"))
    assert (done.shop.progress, done.released) == (pins[:1], pins[1:])


def test_an_export_with_its_own_start_and_unit_means_the_same_moments():
    tuesday = replace(SHOP, start=MONDAY + timedelta(days=1), time_unit="min", downtime=(Downtime(0, HOUR),))
    done = update(SHOP, replace(tuesday, jobs=(replace(SHOP.jobs[0], due=26 * HOUR), job("C", {"M": 1}))))
    assert (done.shop.start, done.shop.time_unit, done.shop.now) == (MONDAY, "h", 24 * HOUR)
    assert (done.shop.jobs[0], done.shop.jobs[1].release) == (SHOP.jobs[0], 24 * HOUR)
    assert done.shop.downtime == (Downtime(24 * HOUR, 25 * HOUR),)


@pytest.mark.parametrize("time", ["1", "60"])
def test_bare_numbers_are_in_the_unit_that_fits_the_shop(time):
    shop = replace(SHOP, time_unit="min")
    assert update(shop, export(*(row[:-1] + time for row in ROWS))).shop == shop


def test_another_spelling_is_the_same_job_operation_and_machine():
    done = update(SHOP, export("a,01,SAW,1", "a,02,mills,1", "a,03,SAW,1", ROWS[3]))
    assert done.shop == SHOP
    assert '"a" as "A"' in done.warnings[0].message


def test_the_exports_own_tables_win_but_an_absent_machine_keeps_its_rows():
    shop = replace(SHOP, downtime=(Downtime(0, HOUR, "Saw"), Downtime(0, HOUR, "Idle")))
    tables = {"machines": "machine,rate\nSaw,7\nM,8\nN,9", "downtime": "machine,start,end\nSaw,2,3"}
    done = update(shop, export(*(row.replace("Mills", "M/N") for row in ROWS), **tables))
    assert [(one.rate, one.group) for one in done.shop.machines] == [
        (8, "Mills"),
        (9, "Mills"),
        (7, ""),
        (9, ""),
    ]
    assert done.shop.downtime == (Downtime(0, HOUR, "Idle"), Downtime(2 * HOUR, 3 * HOUR, "Saw"))


def test_crews_and_transfer_batches_stay_when_the_times_change():
    step = SHOP.jobs[1].operations[0]
    crewed = replace(step, transfer=1, options=tuple(replace(way, operator=("Ann",)) for way in step.options))
    shop = replace(
        SHOP,
        jobs=(SHOP.jobs[0], replace(SHOP.jobs[1], operations=(crewed,))),
        resources=(Resource("Ann", 2),),
    )
    done = update(shop, export(*ROWS[:3], "B,1,Mills,2"))
    assert done.shop.resources == shop.resources
    slower = tuple(replace(way, time=2 * HOUR) for way in crewed.options)
    assert done.shop.jobs[1].operations == (replace(crewed, options=slower),)


def test_statuses_become_progress_and_a_finished_job_goes_even_if_missing_ones_stay():
    given = with_status("done,4", "running,1", "open,0", "done,1", more=",status,quantity_done")
    done = update(SHOP, given, keep_missing=True, now=30 * HOUR)
    assert (done.finished, done.missing) == (("B",), ())
    assert [warning.message.split(": ")[1] for warning in done.warnings] == ["A operation 2 on M."]
    assert [(row.operation, row.status, row.quantity_done) for row in done.progress][1] == ("2", "running", 1)
    assert list(done.shop.job_index) == ["A"]


@pytest.mark.parametrize("machine", ["M", "N"])
def test_work_is_on_the_machine_that_a_record_a_pin_or_the_baseline_knew(machine):
    given, expected = with_status("done", "running", "open", "open"), ("A", "2", "running", machine)
    history = Progress("A", "1", "done", "Saw", 6 * HOUR, 10 * HOUR)
    running = Progress("A", "2", "running", machine, 11 * HOUR)
    recorded = replace(SHOP, now=12 * HOUR, progress=(history, running))
    assert update(recorded, given).shop == recorded
    assert expected in progress_of(
        update(replace(SHOP, progress=(Progress("A", "2", "pinned", machine),)), given)
    )
    assert expected in progress_of(
        update(SHOP, given, baseline=Schedule((Placement("A", "2", machine, 0, 0, 1),)))
    )


def test_two_orders_that_were_planned_on_one_machine_cannot_both_be_running_there():
    baseline = Schedule((Placement("A", "2", "N", 0, 0, 1), Placement("B", "1", "N", 1, 1, 2)))
    done = update(SHOP, with_status("done", "running", "open", "running"), baseline=baseline, now=30 * HOUR)
    assert {row.machine for row in done.shop.progress if row.status == "running"} == {"M", "N"}


def test_recorded_progress_stays_unless_the_export_has_statuses():
    shop = replace(SHOP, now=12 * HOUR, progress=(Progress("A", "1", "done", "Saw", 6 * HOUR, 10 * HOUR),))
    assert update(shop, export(*ROWS)).shop == shop
    done = update(shop, with_status(*["open"] * 4))
    assert (done.shop.progress, done.changes) == (
        (),
        (("progress", "A operation 1", "status", "done", "open"),),
    )


def test_a_stale_now_and_the_loss_of_most_orders_are_pointed_out():
    assert "now is still 2027-01-04 00:00" in str(update(SHOP, export(*ROWS[1:])).warnings[0])
    assert "lacks 2 of the 2 open orders" in str(update(SHOP, export("C,1,M,1"), now=HOUR).warnings[0])
    assert not update(SHOP, export("C,1,M,1"), keep_missing=True).warnings


def test_an_export_that_makes_the_shop_impossible_is_refused():
    shop = replace(SHOP, shifts=(*SHOP.shifts, Shift((), 0, 0, "Idle")))
    with pytest.raises(ShopError, match="only on machines that never work"):
        update(shop, export(*ROWS[:3], "B,1,Idle,1"))


def test_a_list_of_orders_takes_routings_for_new_orders_and_leaves_old_ones_their_own():
    shop = replace(SHOP, routings=(Routing("Shaft", SHOP.jobs[0].operations[:2]),))
    done = update(shop, files(orders="job,part,quantity\nA,Shaft,5\nB,,1\nC,Shaft,2"))
    assert [job.operations for job in done.shop.jobs] == [
        *(job.operations for job in SHOP.jobs),
        shop.routings[0].operations,
    ]
    assert (done.shop.jobs[0].quantity, done.shop.routings) == (5, shop.routings)
    with pytest.raises(ShopError, match=r"row 2.*Gear"):
        update(shop, files(orders="job,part,quantity\nC,Gear,2"))
