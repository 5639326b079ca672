import pytest

from tests.tables.examples import csv_files, refusal, routings

ROWS = "Gate,1,Saw,1\nGate,2,Drill,2\nGate,2,Welder,3\nGate,3,Saw,4\n"


@pytest.mark.parametrize(
    ("both", "one", "names"),
    [
        ("[1, 2]", "[2]", "12"),
        ("[1 2]", "[2]", "12"),
        ("(1,2)", "(2,)", "12"),
        ("{M1; M2}", "M2", ("M1", "M2")),
        ("['Big saw', 'Mill']", "['Mill']", ("Big saw", "Mill")),
        ('[""M1"",""M2""]', '[""M2""]', ("M1", "M2")),
    ],
)
@pytest.mark.parametrize(("times", "hours"), [("4", (4, 4)), ("[4,5]", (4, 5)), ("[4.5 5]", (4.5, 5))])
def test_a_list_of_machines_may_stand_in_brackets(both, one, names, times, hours):
    reading = csv_files(f'job,operation,machines,time\nA,1,"{both}","{times}"\nB,1,"{one}",[3]\n')
    assert routings(reading) == {"A": [dict(zip(names, hours, strict=True))], "B": [{names[1]: 3}]}
    assert len(reading.shop.machines) == 2


def test_one_name_in_brackets_among_plain_ones_stays_as_typed():
    assert routings(csv_files("job,operation,machine,time\nA,1,Saw,1\nA,2,[ext],2\n"))["A"][1] == {"[ext]": 2}


@pytest.mark.parametrize("header", ["machine_type", "Class", "Capabilities"])
@pytest.mark.parametrize(
    "operations", ["job,operation,machine,time\nA,1,Turn,2\n", "job,operation,Turn\nA,1,2\n"]
)
def test_operations_may_name_a_type_from_any_column_of_the_machines(header, operations):
    machines = f"machine_id,maker,{header}\nL1,Acme,Turn\nL2,Acme,Turn; Bore\nP1,Bolt,Press\n"
    assert routings(csv_files(operations, machines=machines)) == {"A": [{"L1": 2, "L2": 2}]}


def test_a_type_that_no_operation_names_is_no_work_centre():
    assert csv_files(machines="machine,type\nM1,Turn\nM2,Turn\n").shop.machines[0].group == ""


@pytest.mark.parametrize(
    "text",
    [
        "job,operation,Lathe,Mill,Drill\nPeg,1,4,0,0\nPeg,2,0,0,3\nCam,1,0,5,\n",
        "job,operation,Lathe,Mill,Drill\nPeg,1,4,,\nPeg,2,,0.0,3\nCam,1,-,5,\n",
        "job,operation,machine,time\nPeg,1,Lathe,4\nPeg,1,Mill,0\nPeg,2,Drill,3\nCam,1,Mill,5\n",
    ],
)
def test_a_zero_beside_a_time_gets_a_warning_and_can_mean_cannot(text):
    reading = csv_files(text)
    [warning], [question] = reading.warnings, reading.questions
    assert "in no time" in warning.message
    answered = csv_files(text, answers={question.option: "cannot"})
    assert routings(answered) == {"Peg": [{"Lathe": 4}, {"Drill": 3}], "Cam": [{"Mill": 5}]}
    assert answered.warnings == ()


def test_a_step_that_takes_no_time_anywhere_gets_none():
    assert csv_files("job,operation,M1,M2\nA,1,0,\nA,2,0,0\nA,3,1,2\n").warnings == ()


def test_a_rate_of_zero_means_cannot():
    reading = csv_files("job,operation,qty,M1 (pcs/h),M2 (pcs/h)\nA,1,8,0,4\n")
    assert routings(reading) == {"A": [{"M2": 0.25}]}


@pytest.mark.parametrize(
    "header",
    [
        "Work Order,Sequence ID,Workstation,Time",
        "Job,Seq,Work_Center,Run hours",
        "Production order,Op Seq,Resource,Duration",
    ],
)
def test_equal_sequence_numbers_in_an_export_raise_a_question(header):
    text = f"{header}\n{ROWS}"
    [question] = refusal(csv_files, text).questions
    steps = csv_files(text, answers={question.option: "steps"})
    assert routings(steps) == {"Gate": [{"Saw": 1}, {"Drill": 2}, {"Welder": 3}, {"Saw": 4}]}
    assert routings(csv_files(text, answers={question.option: "alternatives"}))["Gate"][1] == {
        "Drill": 2,
        "Welder": 3,
    }


def test_steps_with_one_number_and_different_names_can_be_kept_apart():
    text = "Work Order,Step,Description,Machine,Time\nA,0,Cut,M1,1\nA,0,Bend,M1,2\nA,0,Weld,M2,3\n"
    assert len(refusal(csv_files, text).problems) <= 2
    assert routings(csv_files(text, answers={"same_number": "steps"})) == {
        "A": [{"M1": 1}, {"M1": 2}, {"M2": 3}]
    }


@pytest.mark.parametrize(
    "text",
    ["Job,Sequence,Machine,Time\n" + ROWS, "Work Order,Sequence,Workstation,Time\nA,1,WC10,2\nA,1,WC20,3\n"],
)
def test_with_less_reason_for_doubt_there_is_a_warning(text):
    assert "Only one will be done" in csv_files(text).warnings[0].message


@pytest.mark.parametrize(
    "tables",
    [
        {"operations": "job,operation,machine,time\n" + ROWS},
        {"operations": "Order,Step,Work centre,Duration\n" + ROWS},
        {"operations": "Job,Sequence,Machine,Time\nA,1,M1,2\nA,1,M2,3\n"},
        {"operations": "WO,Seq,Name,Workstation,Time\nA,1,Bore,Lathe,2\nA,1,Bore,Mill,3\n"},
        {
            "operations": "WO,Seq,Workstation,Time\nA,1,Haas,2\nA,1,Mazak,3\n",
            "machines": "machine,group\nHaas,Mill\nMazak,Mill\n",
        },
    ],
)
def test_plain_alternatives_raise_nothing(tables):
    assert csv_files(**tables).warnings == ()
