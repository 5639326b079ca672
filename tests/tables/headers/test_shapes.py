import pytest

from solver.tables.headers.mapping import ColumnMapping
from tests.tables.examples import csv_files, one_file, refusal, routings, workbook

JOB_SHOP = {"Bolt": [{"1": 10}, {"2": 30}], "Nut": [{"2": 20}, {"1": 15}]}
MACHINES, TIMES = "order,O1,O2\nBolt,1,2\nNut,2,1\n", "Time,O1,O2\nBolt,10,30\nNut,20,15\n"
STATIONS = "Job,Cut,Sand,Paint,Due\nDesk,5,4,2,20\nStool,2,0,1,9\n"


def options(error):
    return [question.option for question in error.questions]


@pytest.mark.parametrize(
    "files",
    [
        {"Machines Sequence": MACHINES, "Processing Time": TIMES},
        {"machines": MACHINES, "times": ",O1,O2\nNut,20,15\nBolt,10,30\n"},
        {"Sheet1": "job,1,2\nBolt,10,30\nNut,20,15\n", "Sheet2": "job,1,2\nBolt,1,2\nNut,2,1\n"},
        {"routing": MACHINES, "durations": "job,M1,M2\nBolt,10,30\nNut,15,20\n"},
        {"data": f"Machines\n{MACHINES}\nProcessing times\n{TIMES}"},
        {"data": MACHINES + TIMES},
    ],
)
def test_a_matrix_of_machines_and_one_of_times_make_a_job_shop(files):
    reading = csv_files(None, **files)
    assert (routings(reading), reading.warnings) == (JOB_SHOP, ())


@pytest.mark.parametrize("mapping", [None, ColumnMapping({"job": "order"})])
def test_the_matrices_may_be_sheets_and_bring_units_and_job_columns(mapping):
    sheets = {
        "Route": "order,Step 1,Step 2,Qty\nBolt,Saw,Mill,3\nNut,Mill,,2\n",
        "Time (min)": ",Step 1,Step 2\nBolt,30,90\nNut,60,\n",
    }
    reading = one_file("shop.xlsx", workbook(**sheets), mapping=mapping)
    assert routings(reading) == {"Bolt": [{"Saw": 0.5}, {"Mill": 1.5}], "Nut": [{"Mill": 1}]}
    assert [job.quantity for job in reading.shop.jobs] == [3, 2]


def test_matrices_of_bare_numbers_have_their_jobs_numbered():
    reading = csv_files(None, machines="0,1\n1,0\n", times="10,30\n20,15\n")
    assert routings(reading) == {"J1": [{"0": 10}, {"1": 30}], "J2": [{"1": 20}, {"0": 15}]}


def test_numbers_under_machine_names_raise_a_question():
    files = {"sequence": "job,M1,M2,M3\nA,2,3,1\n", "times": "job,M1,M2,M3\nA,4,5,6\n"}
    assert options(refusal(csv_files, None, **files)) == ["matrix"]
    assert routings(csv_files(None, **files, answers={"matrix": "positions"})) == {
        "A": [{"M3": 6}, {"M1": 4}, {"M2": 5}]
    }
    assert routings(csv_files(None, **files, answers={"matrix": "machines"})) == {
        "A": [{"2": 4}, {"3": 5}, {"1": 6}]
    }


def test_a_table_about_the_jobs_is_no_matrix_of_machines():
    files = {
        "times": "job,Cut,Sand\nA,1,2\nB,3,4\n",
        "info": "job,Customer,Colour\nA,Acme,Red\nB,Bolt,Blue\n",
    }
    assert refusal(csv_files, None, **files).suggestion.columns == {"job": "job"}


def test_a_job_in_only_one_matrix_is_refused():
    assert "no row for Pin" in str(refusal(csv_files, None, machines=MACHINES, times=TIMES + "Pin,1,1\n"))


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Job,Op1 Machine,Op1 Time,Op2 Machine,Op2 Time\nBolt,1,10,2,30\nNut,2,20,1,15\n", {}),
        (
            "job,machine_1,machine_2,machine_3,time_1,time_2,time_3\nBolt,1,2,,10,30,\nNut,2,1,,20,15,\n",
            {"stations": "steps"},
        ),
    ],
)
def test_numbered_pairs_of_columns_are_steps(text, answers):
    assert routings(csv_files(text, answers=answers)) == JOB_SHOP
    if answers:
        assert options(refusal(csv_files, text)) == ["stations"]


def test_beside_a_step_number_the_pairs_are_alternatives():
    text = "job,operation,Machine 1,Time 1 (min),Machine 2,Time 2 (min)\nA,1,Saw,30,Mill,60\nA,2,Mill,90,,\n"
    assert routings(csv_files(text)) == {"A": [{"Saw": 0.5, "Mill": 1}, {"Mill": 1.5}]}


def test_a_row_for_each_job_raises_the_question_of_steps_or_alternatives():
    mapping = refusal(csv_files, STATIONS).suggestion
    assert options(refusal(csv_files, STATIONS, mapping=mapping)) == ["stations"]
    steps = csv_files(STATIONS, mapping=mapping, answers={"stations": "steps"})
    assert routings(steps) == {
        "Desk": [{"Cut": 5}, {"Sand": 4}, {"Paint": 2}],
        "Stool": [{"Cut": 2}, {"Paint": 1}],
    }
    assert [job.due / 3600 for job in steps.shop.jobs] == [20, 9]
    either = csv_files(STATIONS, mapping=mapping, answers={"stations": "alternatives"})
    assert routings(either)["Desk"] == [{"Cut": 5, "Sand": 4, "Paint": 2}]


@pytest.mark.parametrize(
    "header",
    [
        "Order,Prep,Drying,Cure",
        "Product,M1,M2,M3",
        "Auftrag,Stage 1,Stage 2,Stage 3",
        "Job,Cutting time,Welding time,Painting time",
    ],
)
def test_every_station_is_kept_whatever_it_is_called(header):
    text = f"{header}\nDesk,5,4,2\nStool,2,3,1\n"
    reading = csv_files(text, mapping=refusal(csv_files, text).suggestion, answers={"stations": "steps"})
    assert [[*step.values()] for step in routings(reading)["Desk"]] == [[5], [4], [2]]


def test_a_saved_mapping_remembers_the_answer():
    mapping = refusal(csv_files, STATIONS).suggestion.remembering(
        {"stations": "steps", "start": "2027-01-04"}
    )
    saved = ColumnMapping.from_json(mapping.to_json())
    assert saved.answers == {"stations": "steps"}
    assert len(routings(csv_files(STATIONS, saved_mappings=[saved]))["Desk"]) == 3


@pytest.mark.parametrize("answers", ['{"stations": "both"}', '{"start": "x"}', "[]", '{"zeros": []}'])
def test_a_mapping_with_a_bad_answer_is_refused(answers):
    assert "mapping" in str(
        refusal(ColumnMapping.from_json, f'{{"columns": {{"job": "a"}}, "answers": {answers}}}')
    )


@pytest.mark.parametrize("cells", [("M1(3)", "M2 (4)"), ("M1:3", "M2: 4"), ('"(M1, 3)"', '"(M2,4)"')])
def test_a_steps_cell_may_hold_its_machine_and_time(cells):
    reading = csv_files(f"Job,O1,O2\nA,{cells[0]},{cells[1]}\nB,{cells[1]},\n")
    assert routings(reading) == {"A": [{"M1": 3}, {"M2": 4}], "B": [{"M2": 4}]}


@pytest.mark.parametrize(
    "text",
    [
        "Job,Route,Times\nA,M1 -> M2 -> M1,3;4;5\nB,M2,1\n",
        'Job,Machine Sequence,Processing Times\nA,"[M1,M2,M1]","[3,4,5]"\nB,[M2],[1]\n',
    ],
)
def test_lists_of_machines_and_times_may_be_a_route(text):
    mapping = refusal(csv_files, text).suggestion
    assert options(refusal(csv_files, text, mapping=mapping)) == ["stations"]
    reading = csv_files(text, mapping=mapping, answers={"stations": "steps"})
    assert routings(reading) == {"A": [{"M1": 3}, {"M2": 4}, {"M1": 5}], "B": [{"M2": 1}]}


def test_the_jobs_may_stand_across_the_top():
    text = "Machine,J1,J2\nSaw,1,2\nMill,3,4\n"
    reading = csv_files(text, mapping=refusal(csv_files, text).suggestion, answers={"stations": "steps"})
    assert routings(reading) == {"J1": [{"Saw": 1}, {"Mill": 3}], "J2": [{"Saw": 2}, {"Mill": 4}]}
