from dataclasses import replace

import pytest

from solver.model.shop import HOUR
from solver.tables.files.sources import Upload
from solver.tables.headers.mapping import ColumnMapping, NeedsMapping
from solver.tables.reading import read_for, read_tables
from solver.tables.writing.shop_files import shop_workbook
from solver.tables.writing.shop_tables import shop_to_tables
from tests.tables.examples import START, csv_files, one_file, refusal, routings, said, workbook

PARTS = "part,operation,machine,time\nAxle,10,M1,1\nAxle,20,M2,2\nHub,10,M2,3\n"
WIDE_PARTS = "Item,Step,M1,M2\nAxle,10,1,\nAxle,20,,2\nHub,10,,3\n"
ORDERS = "job,part,quantity\nW1,Axle,5\nW2,hub,1\nW3,Axle,2\n"
AXLE, HUB = [{"M1": 1}, {"M2": 2}], [{"M2": 3}]
EXPORT = "Order,Part No,Customer,Priority,Rep,Step,Machine,Time\n" + "".join(
    f"{order},P-{order},Acme,{word},North,{step},M1,1\n"
    for order, word in (("A", "High"), ("B", "Normal"))
    for step in (1, 2)
)
FOREIGN = {
    "Plan": "product_type,seq_in_route,station_code,std_minutes\nAxle,1,M1,60\nAxle,2,M2,120\nHub,1,M2,180\n",
    "Demand": "order_key,product_type,units_wanted\nW1,Axle,5\nW2,Hub,1\nW3,Axle,2\n",
}


@pytest.mark.parametrize(
    "files",
    [
        {"routings": PARTS, "jobs": ORDERS},
        {"routings": WIDE_PARTS, "orders": ORDERS},
        {"Sheet1": PARTS, "Sheet2": ORDERS},
        {"operations": PARTS, "orders": ORDERS.replace("job", "Work order")},
    ],
)
def test_a_job_takes_its_parts_routing_and_is_written_that_way(files):
    shop = (reading := csv_files(**{"operations": None} | files)).shop
    assert (routings(reading), reading.warnings) == ({"W1": AXLE, "W2": HUB, "W3": AXLE}, ())
    assert shop_to_tables(shop)["operations"].empty
    assert read_tables(shop_to_tables(shop)).shop == one_file("s.xlsx", shop_workbook(shop)).shop == shop


def test_a_jobs_own_operations_beat_its_parts_and_the_order_of_the_jobs_lasts():
    reading = csv_files("job,operation,machine,time\nW2,1,M1,7\n", routings=PARTS, jobs=ORDERS)
    assert list(routings(reading).items()) == [("W1", AXLE), ("W2", [{"M1": 7}]), ("W3", AXLE)]
    assert read_tables(shop_to_tables(reading.shop)).shop == reading.shop


@pytest.mark.parametrize("jobs", [None, "part,quantity\nAxle,5\n", "job,part\nAxle,Hub\nHub,Hub\n"])
def test_routings_that_no_order_refers_to_are_the_operations(jobs):
    reading = csv_files(None, routings=PARTS, jobs=jobs)
    assert (routings(reading), reading.shop.routings) == ({"Axle": AXLE, "Hub": HUB}, ())


def test_a_part_with_no_routing_is_named_with_its_cell():
    [problem] = refusal(csv_files, None, routings=PARTS, jobs=ORDERS + "W4,Axel,1\n").problems
    assert (problem.source, problem.rows, problem.column) == ("jobs.csv", (5,), "part")
    assert 'Did you mean "Axle"' in problem.fix


def test_orders_and_routings_with_other_headers_get_one_mapping():
    data = workbook(**FOREIGN)
    with pytest.raises(NeedsMapping) as caught:
        one_file("erp.xlsx", data)
    mapping = ColumnMapping.from_json(caught.value.suggestion.to_json())
    assert mapping.tables == {
        "jobs": {"job": "order_key", "quantity": "units_wanted", "part": "product_type"}
    }
    reading = one_file("erp.xlsx", data, saved_mappings=[mapping])
    assert routings(reading) == {"W1": AXLE, "W2": HUB, "W3": AXLE}
    assert "needs a jobs table" in str(refusal(one_file, "a.csv", FOREIGN["Plan"], mapping=mapping))
    alone = read_for(reading.shop, [Upload("d.csv", FOREIGN["Demand"].encode())], saved_mappings=[mapping])
    assert alone.shop.jobs == reading.shop.jobs


def test_a_time_for_the_whole_lot_is_not_kept_as_a_routing():
    columns = {key: key for key in ("part", "operation", "machine", "time")}
    shop = csv_files(None, routings=PARTS, orders=ORDERS, mapping=ColumnMapping(columns, per="lot")).shop
    assert [job.run_time(job.operations[0].options[0]) / HOUR for job in shop.jobs] == [1, 3, 1]
    assert shop.routings == ()


def test_orders_alone_are_read_against_a_shops_routings():
    known = csv_files("job,operation,machine,time\nOdd,1,M1,7\n", routings=PARTS, jobs=ORDERS).shop
    orders = b"Order,Item,Qty,Status,after\nW1,Axle,5,Closed,\nW9,Hub,4,Open,W3\nOdd,,1,Open,\n"
    reading = read_for(known, [Upload("today.csv", orders)])
    assert routings(reading) == {"W9": HUB, "Odd": [{"M1": 7}]}
    assert (reading.export.finished, reading.shop.jobs[0].after) == (("W1",), ("W3",))


def test_an_exports_order_columns_reach_its_jobs():
    shop = csv_files(EXPORT).shop
    assert [(job.part, job.customer, job.details) for job in shop.jobs[:1]] == [
        ("P-A", "Acme", (("Priority", "High"), ("Rep", "North")))
    ]
    again = read_tables(shop_to_tables(shop))
    assert (again.shop, again.warnings) == (shop, ())


def test_other_columns_of_jobs_stay_text_in_their_order():
    shop = csv_files(jobs="job,PO,Name,# hidden,Note\nA,,Left,x,=1+1\nB,007,,x,1.50\n").shop
    assert [job.details for job in shop.jobs] == [
        (("Name", "Left"), ("Note", "=1+1")),
        (("PO", "007"), ("Note", "1.50")),
    ]
    assert one_file("s.xlsx", shop_workbook(shop)).shop == shop


def test_a_text_under_one_of_our_headers_is_not_read_back_as_a_value():
    shop = csv_files().shop
    shop = replace(shop, jobs=(replace(shop.jobs[0], details=(("Deadline", "soon"),)),))
    assert read_tables(shop_to_tables(shop)).shop.jobs[0].details == (("Deadline as text", "soon"),)


@pytest.mark.parametrize(
    ("words", "answers", "weights"),
    [
        (("High", "Normal"), {}, [1, 1]),
        (("High", "Normal"), {"priorities": "weights"}, [3, 1]),
        (("High", "Low"), {"priority:high": "4,5"}, [4.5, 0.5]),
        (("1", "9"), {"priorities": "lowest-first"}, [2, 1]),
        (("Gold", "Rush"), {"priorities": "weights"}, [1, 5]),
    ],
)
def test_priorities_become_weights_only_when_asked(words, answers, weights):
    reading = csv_files(jobs="job,priority\nA,{}\nB,{}\n".format(*words), answers=answers)
    assert [job.weight for job in reading.shop.jobs] == weights
    offered = ["priority:Gold"] if "Gold" in words else [] if answers else ["priorities"]
    assert [question.option for question in reading.questions] == offered


def test_a_due_day_is_written_as_that_day():
    shop = csv_files(jobs="job,due\nA,2027-01-08\nB,2027-01-08 14:00\n", settings=START).shop
    assert list(shop_to_tables(shop)["jobs"]["due"]) == ["2027-01-08", "2027-01-08 14:00"]


def test_a_release_beside_a_later_step_holds_back_only_that_step():
    reading = csv_files(
        "job,operation,machine,time,release\nA,1,M1,4,\nA,2,M2,3,12\nB,1,M1,4,5\nB,2,M2,3,5\n"
    )
    assert [job.release / HOUR for job in reading.shop.jobs] == [0, 5]
    assert [step.earliest for _, step in reading.shop.operations] == [None, 12 * HOUR, None, None]
    assert "only that step" in said(reading)
