import pytest

from solver.model.shop import HOUR, Precedence, Progress
from solver.model.tasks.translation import fixed_operations
from solver.tables.headers.mapping import ColumnMapping
from solver.tables.reading import read_tables
from solver.tables.schema.statuses import state_named
from solver.tables.writing.shop_tables import shop_to_tables
from tests.tables.examples import csv_files, refusal, routings, said

HEADER = "job,operation,machine,time,quantity,quantity_done,status\n"


def export(*rows, **options):
    return csv_files(HEADER + "\n".join(rows) + "\nZ,1,M1,1,,,\n", **options)


def labels(reading, job="A"):
    return [step.label for step in reading.shop.jobs[reading.shop.job_index[job]].operations]


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ("done", "Complete|FINISHED|Terminée|abgeschlossen|已完工|REL PRT CNF|90 - Closed|Concluída"),
        ("running", "In progress|in Arbeit|En proceso|生产中|WIP"),
        ("cancelled", "Canceled|storniert|Annulé|已取消|REL DLFL"),
        ("open", "Not completed|Partially complete|Released|REL PCNF|未完成|Waiting for components"),
        (None, "Active|C|3|Not closed|Almost done"),
    ],
)
def test_status_words(state, words):
    assert {state_named(word) for word in words.split("|")} == {state}


def test_done_and_running_work_becomes_progress_without_a_warning():
    reading = export("A,1,M1,1,34,34,Complete", "A,2,M2,1,34,14,In progress", "A,3,M1,1,34,5,Open")
    assert reading.shop.progress == (
        Progress("A", "1", "done", "M1"),
        Progress("A", "2", "running", "M2", quantity_done=14),
    )
    assert [step.quantity_done for step in reading.shop.jobs[0].operations] == [0, 0, 5]
    again = read_tables(shop_to_tables(reading.shop))
    assert (again.shop, again.warnings) == (reading.shop, ())
    assert reading.warnings == ()


def test_running_work_makes_its_other_pieces_from_now():
    shop = export("A,1,M2,1,34,14,running", settings="key,value\nnow,20\n").shop
    assert fixed_operations(shop)[0].end == 40 * HOUR


def test_with_no_status_an_operation_is_done_once_all_its_pieces_are():
    assert export("A,1,M1,1,5,5,", "A,2,M1,1,5,2,").shop.progress == (Progress("A", "1", "done", "M1"),)
    still_open = export("A,1,M1,1,5,5,open").shop
    assert not still_open.progress
    assert read_tables(shop_to_tables(still_open)).shop == still_open


def test_a_count_without_a_quantity_does_not_finish_the_work():
    reading = export("A,1,M1,1,,14,")
    assert (labels(reading), reading.shop.progress) == (["1"], ())
    assert "no quantity" in said(reading)


def test_a_wait_after_done_work_counts_only_from_a_real_time():
    steps = "job,operation,machine,time,wait,status\nA,1,M1,1,,done\nA,2,M1,1,8,done\nA,3,M1,1,,\n"
    assert fixed_operations(csv_files(steps).shop)[1].mode.wait == 0
    recorded = "job,operation,status,machine,start,end\nA,1,done,M1,4,5\n"
    assert (
        fixed_operations(csv_files(steps, progress=recorded, settings="key,value\nnow,6\n").shop)[1].mode.wait
        == 8 * HOUR
    )


def test_finished_and_cancelled_jobs_go_and_links_to_them_are_satisfied():
    reading = export(
        "A,1,M1,1,,,done",
        "A,2,,,,,cancelled",
        "B,1,M1,1,,,",
        "C,1,M1,1,,,",
        jobs="job,status,after\nB,Cancelled,\nOld,Closed,\nC,Active,A; B; Old; Z\n",
        progress="job,operation,status,machine\nB,1,pinned,M1\n",
    )
    assert [(job.name, job.after) for job in reading.shop.jobs] == [("C", ("Z",)), ("Z", ())]
    assert (set(reading.export.finished), reading.export.cancelled) == ({"A", "Old"}, ("B",))
    assert "2 jobs are finished" in said(reading)


def test_a_link_to_a_cancelled_step_passes_to_the_one_before():
    reading = export(
        "A,1,M1,1,,,", "A,2,M1,1,,,cancelled", precedence="job,after_job,after_operation\nZ,A,2\n"
    )
    assert (labels(reading), reading.export.left_out) == (["1"], {("A", "2"): "cancelled"})
    assert reading.shop.precedence == (Precedence("Z", "A", "", "1"),)


def test_an_export_with_nothing_open_is_refused():
    assert "nothing to plan" in str(refusal(csv_files, HEADER + "A,1,M1,1,,,done\n"))


def test_an_unknown_word_is_asked_about_and_a_mapping_remembers_the_answer():
    rows = "A,1,M1,1,,,K4", "A,2,M1,1,,,"
    [question] = refusal(export, *rows).questions
    assert question.option == "status:K4"
    saved = ColumnMapping.from_json(ColumnMapping({}).remembering({"status:k4": "done"}).to_json())
    for options in ({"answers": {"status:K4": "done"}}, {"mapping": saved}, {"saved_mappings": [saved]}):
        assert export(*rows, **options).shop.progress == (Progress("A", "1", "done", "M1"),)


def test_an_assumed_machine_is_told_and_leaves_room_for_other_running_work():
    reading = export('A,1,"M1, M2",1,,,running', 'B,1,"M1, M3",1,,,running', "C,1,M3,1,,,running")
    assert [row.machine for row in reading.shop.progress] == ["M2", "M1", "M3"]
    assert reading.export.assumed_machines == {("A", "1"), ("B", "1")}
    assert "A operation 1 running on M2" in reading.warnings[0].message


def test_a_status_beside_one_alternative_names_the_machine():
    reading = export("A,1,M1,1,,,open", "A,1,M2,1,,,running")
    assert (reading.shop.progress[0].machine, reading.warnings) == ("M2", ())


@pytest.mark.parametrize(
    ("rows", "fixed", "warning"),
    [
        (["A,1,M1,1,9,2,running", "B,1,M1,1,9,3,running"], ["A"], "in its way"),
        (["A,1,M1,1,9,,open", "A,2,M2,1,9,3,running"], [], "has not begun"),
        (["A,1,M1,1,9,,open", "A,2,M2,1,9,9,done"], [], "earlier step is not"),
        (["A,1,M1,1,9,,running", "A,2,M2,1,9,,running"], [], "order's status"),
        (["A,1,M1,1,9,,On hold"], [], "on hold"),
    ],
)
def test_statuses_that_cannot_all_hold_get_a_warning_and_invent_no_progress(rows, fixed, warning):
    reading = export(*rows)
    assert [row.job for row in reading.shop.progress] == fixed
    assert warning in said(reading)


def test_a_progress_row_beats_a_status_but_a_pin_does_not():
    progress = "job,operation,status,machine,start,end\nA,1,done,M2,-2,-1\nA,2,pinned,M2,,\n"
    shop = export('A,1,"M1, M2",1,,,done', 'A,2,"M1, M2",1,,,running', progress=progress).shop
    assert [(row.status, row.machine, row.end) for row in shop.progress] == [
        ("done", "M2", -HOUR),
        ("running", "M2", None),
    ]


def test_a_mapping_made_before_the_export_had_a_status_still_fits_and_reads_it():
    columns = {
        "job": "Manufacturing Order",
        "name": "Work Order",
        "machine": "Work Center",
        "time": "Expected Duration",
    }
    mapping = ColumnMapping(columns, "h", "lot", header=tuple(columns.values()))
    text = (
        ",".join(mapping.header)
        + ",Status\nMO/7,Cut,Saw,4,Finished\nMO/7,Weld,Welder,5,Ready\nMO/8,Cut,Saw,9,Cancelled\n"
    )
    reading = csv_files(text, saved_mappings=[mapping])
    assert routings(reading) == {"MO/7": [{"Saw": 4}, {"Welder": 5}]}
    assert reading.shop.progress == (Progress("MO/7", "1", "done", "Saw"),)
    declined = csv_files(text, mapping=ColumnMapping(columns | {"status": ""}))
    assert (len(declined.shop.jobs), declined.warnings[0].column) == (2, "Status")


def test_a_state_that_is_an_address_is_only_text():
    assert csv_files(jobs="job,State\nA,Texas\n").shop.jobs[0].details == (("State", "Texas"),)
