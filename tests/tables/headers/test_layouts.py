import pytest

from solver.model.shop import HOUR, Machine
from solver.tables.reading import read_shop
from tests.shops import MOULD_SHOP, mould_shop
from tests.tables.examples import LONG, ROUTINGS, WIDE, csv_files, refusal, routings, said


def with_column(header, *cells, table=WIDE):
    return "".join(
        f"{line},{cell}\n" for line, cell in zip(table.splitlines(), [header, *cells], strict=True)
    )


def test_the_mould_shop_reads_as_published():
    assert read_shop(MOULD_SHOP) == mould_shop()


def test_wide_and_long_give_the_same_shop_without_warnings():
    assert csv_files(WIDE).shop == csv_files(LONG).shop
    assert csv_files(WIDE).warnings == csv_files(LONG).warnings == ()


@pytest.mark.parametrize(
    ("header", "rate"),
    [
        ("job,release,due,material_cost,operation", "rate"),
        ("工件,释放时刻,交货期,原材料成本,工序", "单位时间加工费用"),
    ],
)
def test_the_papers_layout(header, rate):
    text = f"{header},M1,M2\nA,5,60,160,O11,1.5,2\n,,,,O12,—,3\nB,0,-,210,O21,4,-\n{rate},,,,,8,5\n"
    reading = csv_files(text)
    assert routings(reading) == ROUTINGS
    assert [(job.release, job.due, job.material_cost) for job in reading.shop.jobs] == [
        (5 * HOUR, 60 * HOUR, 160),
        (0, None, 210),
    ]
    assert reading.shop.machines == (Machine("M1", 8), Machine("M2", 5))


@pytest.mark.parametrize(
    "header",
    [
        " JOB , Operation ,MACHINE,Time",
        "Job ID,Op No.,Machine Name,Processing Time",
        "Order,Step,Work Centre,Duration",
        "Work Order #,Seq,Resource,Hours",
        "工单号,顺序,设备,标准工时",
        "工件,工序,機器,加工時間",
        "Auftrag,Arbeitsgang,Maschine,Dauer",
    ],
)
def test_headers_in_any_case_and_their_synonyms(header):
    assert routings(csv_files(header + "\n" + LONG.partition("\n")[2])) == ROUTINGS


@pytest.mark.parametrize(
    "text",
    [
        "Routings\nExported:,2027-01-04\n\n" + LONG,
        LONG.replace("B,1", "\n  \n,,,\nB,1"),
        LONG.replace(",", ",,"),
        LONG + "Total,,,10.5\n",
        LONG + "合计,5,,10.5\n",
        LONG + ",,,10.5\n",
        LONG + ",,Total:,10.5\n",
        LONG.replace("B,1", "A Total,,,6.5\nB,1") + "Grand Total,,,10.5\n",
        LONG.replace("B,1", "job,operation,machine,time\nB,1"),
        LONG + "\nPrinted by the planning office\n",
        "job,operation,machine,time\nA,1,M1,1.5\n,,M2,2\n,2,M2,3\nB,1,M1,4\n",
        "job,operation,machine,time\nA,,,\n,1,M1,1.5\n,1,M2,2\n,2,M2,3\nB,,,\n,1,M1,4\n",
        WIDE + "Total,,5.5,5\n",
        WIDE + "Total,4,5.5,5\n",
        WIDE + ",,5.5,5\n",
        WIDE.replace("A,2", ",2"),
        WIDE.replace("M1,M2", "Machines,\n,,M1,M2"),
        ",job,operation,M1,M2\n0,A,1,1.5,2\n1,A,2,,3\n2,B,1,4,\n",
    ],
)
def test_what_surrounds_the_data_is_passed_over(text):
    assert routings(csv_files(text)) == ROUTINGS


def test_totals_under_the_other_tables_are_passed_over():
    shop = csv_files(
        jobs="job,material_cost\nA,1\nB,2\nTotal,3\n",
        machines="machine,rate\nM1,1\nM2,2\nTotal,3\n",
        changeovers="from,to,time\nx,y,1\nTotal,,1\n",
    ).shop
    assert (len(shop.jobs), len(shop.machines), len(shop.changeovers)) == (2, 2, 1)


@pytest.mark.parametrize("text", [LONG + "Total,1,M1,7\n", WIDE + "Total,1,7,\n"])
def test_a_job_may_be_called_total(text):
    assert routings(csv_files(text))["Total"] == [{"M1": 7}]


@pytest.mark.parametrize(
    ("labels", "order"),
    [
        (["0020", "0100", "0010"], ["0010", "0020", "0100"]),
        (["10", "9", "9.5"], ["9", "9.5", "10"]),
        (["O12", "O11", "O13"], ["O12", "O11", "O13"]),
        (["20", "Paint", "10"], ["20", "Paint", "10"]),
        (["20.0", "10.0"], ["10", "20"]),
    ],
)
def test_operations_run_in_numeric_order_or_else_in_row_order(labels, order):
    shop = csv_files("job,operation,M1\n" + "".join(f"A,{label},1\n" for label in labels)).shop
    assert [step.label for step in shop.jobs[0].operations] == order


def test_a_sequence_column_orders_operations_that_have_names():
    text = "job,operation,sequence,machine,time\nA,Turn,30,M1,3\nA,Mill,20,M2,2\nA,Turn,10,M1,1\n"
    steps = csv_files(text).shop.jobs[0].operations
    assert [(step.label, step.name) for step in steps] == [("10", "Turn"), ("20", "Mill"), ("30", "Turn")]


def test_a_named_operation_that_comes_back_is_not_taken_for_an_alternative():
    text = "job,operation,machine,time\nA,Turn,M1,1\nA,Mill,M2,2\nA,Turn,M3,3\n"
    assert refusal(csv_files, text).problems[0].rows == (2, 4)


def test_a_blank_job_is_not_filled_down_where_the_numbering_starts_again():
    assert refusal(csv_files, LONG.replace("B,1,M1", ",1,M3")).problems[0].rows == (5,)


@pytest.mark.parametrize(
    "name", ["007", "NA", "N/A", "null", "1E5", "车床1", "TRUE", "=1+1", "<b>x</b>", "![a](b)", "3-4"]
)
def test_names_stay_as_typed(name):
    expected = {name: [{name: 2, "M1": 3}]}
    assert routings(csv_files(f"job,operation,machine,time\n{name},1,{name},2\n{name},1,M1,3\n")) == expected
    assert routings(csv_files(f"job,operation,{name},M1\n{name},1,2,3\n")) == expected


def test_names_that_differ_in_leading_zeros_are_different():
    assert list(routings(csv_files("job,operation,M1\n007,1,1\n7,1,2\n"))) == ["007", "7"]
    assert 'Did you mean "007"' in str(refusal(csv_files, "job,operation,M1\n007,1,1\n", jobs="job\n7\n"))


def test_names_are_matched_across_case_and_spacing_with_a_note():
    reading = csv_files(
        LONG.replace("B,1,M1", "B,1,m 1"), jobs="job,due\na,5\n", machines="machine\nM1\nM2\n"
    )
    assert routings(reading) == ROUTINGS
    assert reading.shop.jobs[0].due == 5 * HOUR
    assert '"m 1" was matched to the machine "M1"' in said(reading)
    assert '"a" was matched to the job "A"' in said(reading)


def test_jobs_that_are_both_listed_stay_apart():
    assert list(routings(csv_files("job,operation,M1\na,1,1\nA,1,2\n", jobs="job\na\nA\n"))) == ["a", "A"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Notes", ["rush", "", "2"]),
        ("Customer", [17, 17, 4]),
        ("Order number", [4711, 4711, 4712]),
        ("Priority", [1, 1, 2]),
        ("客户", ["甲", "甲", "乙"]),
        ("Total time", [3.5, 3, 4]),
        ("Time", [3.5, 3, 4]),
        ("Weight (kg)", [3, 3, 4]),
        ("Supervisor", ["x", "y", "z"]),
        ("# Spare", [1, 2, 3]),
    ],
)
def test_an_unrelated_column_is_left_out_and_named(header, cells):
    reading = csv_files(with_column(header, *cells))
    assert (routings(reading), len(reading.shop.machines)) == (ROUTINGS, 2)
    assert header in said(reading)


@pytest.mark.parametrize(
    ("header", "cells"), [("Zone", [1, 2, 3]), ("Heat no", [1, "", 3]), ("X9", [40711, 40712, 40713])]
)
def test_a_column_that_may_be_a_machine_is_asked_about(header, cells):
    text = with_column(header, *cells)
    [question] = refusal(csv_files, text).questions
    assert routings(csv_files(text, answers={question.option: "ignore"})) == ROUTINGS
    assert header in routings(csv_files(text, answers={question.option: "machine"}))["A"][0]


@pytest.mark.parametrize(
    "names",
    [
        ["Machine 1", "Machine 2"],
        ["Machine D", "Machine H"],
        ["Saw (S)", "Saw (M)"],
        ["Alpha", "Beta"],
        ["101", "102"],
        ["M1", "Deburring"],
        ["车床", "铣床"],
    ],
)
def test_ordinary_machine_names_head_columns(names):
    shop = csv_files(WIDE.replace("M1,M2", ",".join(names))).shop
    assert [machine.name for machine in shop.machines] == names


def test_a_machines_table_decides_which_columns_are_machines():
    text = with_column("Zone", 1, 2, 3, table=WIDE.replace("M2", "Waiting"))
    reading = csv_files(text, machines="machine\nM1\nWaiting\n")
    assert routings(reading)["A"][0] == {"M1": 1.5, "Waiting": 2}
    assert reading.warnings[0].column == "Zone"


@pytest.mark.parametrize(
    ("machines", "times", "expected"),
    [
        ("M1, M3", "2", [2, 2]),
        ("M1, M3", "2, 5", [2, 5]),
        ("M1,M3", "2,5", [2, 5]),
        ("M1; M3", "2,5; 90 min", [2.5, 1.5]),
        ("M1/M3", "2/5", [2, 5]),
        ("M1、M3", "2、5", [2, 5]),
        ("M1 or M3", "1:30", [1.5, 1.5]),
    ],
)
def test_alternatives_in_one_cell(machines, times, expected):
    reading = csv_files(f'job,operation,machine,time\nA,1,"{machines}","{times}"\n')
    assert routings(reading) == {"A": [dict(zip(["M1", "M3"], expected, strict=True))]}


def test_beside_two_machines_a_comma_follows_the_files_decimal_mark():
    text = "job;operation;machine;time\nA;1;M1, M3;2,5\n"
    assert refusal(csv_files, text).questions[0].option == "decimal"
    assert routings(csv_files(text + "A;2;M1;0,5\n"))["A"][0] == {"M1": 2.5, "M3": 2.5}


def test_a_list_of_times_must_match_the_list_of_machines():
    assert "not a list of 3 times" in str(
        refusal(csv_files, 'job,operation,machine,time\nA,1,"M1, M2, M3","2, 5"\n')
    )


@pytest.mark.parametrize("name", ["Cut/weld", "Lathe (big, old)", "Mill 2"])
def test_one_name_is_not_split(name):
    assert routings(csv_files(f'job,operation,machine,time\nA,1,"{name}",2\n')) == {"A": [{name: 2}]}


CENTRES = 'machine,group\nL1,Turning\nL2,"Turning, Drilling"\nD1,Drilling\n'


@pytest.mark.parametrize(
    "text",
    [
        "job,operation,machine,time\nA,1,L2,1\nA,1,Turning,2\nA,2,drilling,3\n",
        "job,operation,L2,Turning,Drilling\nA,1,1,2,\nA,2,,,3\n",
        "job,operation,machine,work centre,time\nA,1,,Turning,2\nA,1,L2,Turning,1\nA,2,,Drilling,3\n",
    ],
)
def test_a_work_centre_stands_for_its_machines_and_a_machines_own_time_wins(text):
    assert routings(csv_files(text, machines=CENTRES)) == {"A": [{"L1": 2, "L2": 1}, {"L2": 3, "D1": 3}]}


def test_a_wait_given_once_serves_every_machine_but_a_setup_is_the_rows_own():
    text = "job,operation,machine,time,setup,wait\nA,1,M1,1,0.5,8\nA,1,M2,2,,\n"
    options = csv_files(text).shop.jobs[0].operations[0].options
    assert [(way.setup, way.wait) for way in options] == [(1800, 8 * HOUR), (0, 8 * HOUR)]


def test_a_misspelt_column_gets_a_warning():
    assert csv_files(with_column("Setpu time", 1, 1, 1, 1, table=LONG)).warnings[0].column == "Setpu time"


@pytest.mark.parametrize(
    "text",
    [
        "job,operation,machine,time,unit\nA,1,M1,90,min\nA,1,M2,2,h\nA,2,M2,3,h\nB,1,M1,240,MIN\n",
        "job,operation,M1,M2,Time unit\nA,1,90,120,min\nA,2,,3,h\nB,1,4,,h\n",
        with_column("Unit", *["pcs"] * 4, table=LONG),
        "Job,Operation name,Machine,Time\nA,Cut,M1,1.5\nA,Cut,M2,2\nA,Bend,M2,3\nB,Cut,M1,4\n",
        "".join(f'"{line}"\n' for line in LONG.splitlines()),
        LONG + "B,1,M2,-\n",
        with_column("Legend", "red", "", "").replace("A,2", ",,,,is late\nA,2"),
    ],
)
def test_further_ways_to_write_the_same_routings(text):
    assert routings(csv_files(text)) == ROUTINGS


def test_a_row_of_the_machines_table_may_list_a_work_centres_members():
    reading = csv_files(
        "job,operation,machine,time\nA,1,Lathes,2\n", machines='machine,group\nLathes,"L1, L2"\nL1,\nL2,\n'
    )
    assert routings(reading) == {"A": [{"L1": 2, "L2": 2}]}


@pytest.mark.parametrize("text", ["inf", "abc"])
def test_a_machines_only_cell_is_checked_and_not_dropped_with_its_column(text):
    assert refusal(csv_files, f"job,operation,Lathe,Mill\nA,1,{text},2\n").problems[0].text == text


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        ({"operations": "job,operation,M1,M2\nA,1,0,2\nA,2,3,0\n"}, "Many times are 0"),
        ({"operations": LONG + "B,2,M1+M2,1\n"}, "name of one machine"),
        ({"operations": with_column("Finish", "matt", "gloss", "matt")}, "holds text"),
        ({"machines": "machine,capacity\nM1,3\nM2,1\n"}, "not used"),
    ],
)
def test_a_likely_misunderstanding_gets_a_warning(files, warning):
    assert warning in str(csv_files(**files).warnings[0])
