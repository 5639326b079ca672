import pytest

from solver.tables.headers.mapping import NeedsMapping
from tests.tables.examples import csv_files, refusal, routings

ROWS = [
    ("Lid", 10, "Kappa", 20, 5),
    ("Lid", 20, "Omega", 40, 8),
    ("Box", 10, "Omega", 15, 4),
    ("Box", 20, "Kappa", 30, 6),
]


def table(header, order=range(5), rows=ROWS):
    return "\n".join([header, *(",".join(str(row[at]) for at in order) for row in rows), ""])


def suggested(text, **others):
    request = refusal(csv_files, text, **others)
    assert isinstance(request, NeedsMapping)
    return request.suggestion


@pytest.mark.parametrize(
    ("header", "order", "unit"),
    [
        ("Job,Op,Line,Std Minutes,Labour Minutes", range(5), "min"),
        ("Job,Op,Labor hrs,Cell,Machine hrs", (0, 1, 4, 2, 3), "h"),
        ("order_id,sequence_num,eligible_machine_ids,standard_duration_minutes", range(4), "min"),
        ("Job,Step,Department,Planned mins", range(4), "min"),
        ("Job,Step,Machine type,Minutes each,Queue", range(5), "min"),
        ("Work Order,Operation Sequence,Manufacturing Work Center,Run Rate (Min/Unit)", range(4), "min"),
        ("Orden,Operación,Centro de trabajo,Preparación,Ejecución", (0, 1, 2, 4, 3), "h"),
        ("OP,Operação,Linha,Tempo", range(4), "h"),
        ("Job,Step,Process,Std Minutes", range(4), "min"),
        ("job,operation,Stroj,Trajanje,Priprema", range(5), "h"),
        ("Zlecenie,Krok,Stanowisko,Czas", range(4), "h"),
        ("Gep,Ido,Rendeles,Lepes", (2, 3, 0, 1), "h"),
        ("产品,工序,产线,额定分钟", range(4), "min"),
    ],
)
def test_a_long_table_with_unknown_headers_gets_a_suggestion_that_reads_it(header, order, unit):
    text = table(header, order)
    mapping = suggested(text)
    hours = 1 if unit == "h" else 60
    assert routings(csv_files(text, mapping=mapping)) == {
        "Lid": [{"Kappa": 20 / hours}, {"Omega": 40 / hours}],
        "Box": [{"Omega": 15 / hours}, {"Kappa": 30 / hours}],
    }


@pytest.mark.parametrize("header", ["job,operation,Assigned machine,Work", "job,operation,Stroj,Std hours"])
def test_machines_that_are_numbers_are_not_taken_for_times(header):
    rows = [("A", 1, 2, 7.5), ("A", 2, 1, 3), ("B", 1, 1, 4)]
    text = table(header, range(4), rows)
    assert routings(csv_files(text, mapping=suggested(text))) == {
        "A": [{"2": 7.5}, {"1": 3}],
        "B": [{"1": 4}],
    }


def test_the_machines_table_shows_which_column_names_machines():
    text = "job,operation,Who,Where,Work\nA,1,Ann,Kappa,2\nA,2,Ann,Omega,3\nA,3,Bo,Sigma,3\n"
    assert suggested(text, machines="machine\nKappa\nOmega\nSigma\n").columns["machine"] == "Where"


def test_setup_quantity_and_due_are_suggested_from_words_in_their_headers():
    text = (
        "WO,Step,Line,Planned setup mins,Std run mins,Input Quantity,Customer "
        "ship date\nA,1,L1,5,2,30,2027-01-09\n"
    )
    assert list(suggested(text).columns.values()) == [
        *["WO", "Step", "Line", "Std run mins", "Planned setup mins", "Customer ship date", "Input Quantity"]
    ]


@pytest.mark.parametrize(
    ("header", "machines"),
    [
        ("job,operation,Kind,M1,M2", ["M1", "M2"]),
        ("job,operation,Kind,Lathe hours,Mill hours", ["Lathe", "Mill"]),
        ("job,operation,Kind,Machine A,Machine B", ["Machine A", "Machine B"]),
        ("job,operation,Notes,Prep,Drying", ["Prep", "Drying"]),
        ("job,operation,Kind,A,B", ["A", "B"]),
        ("job,operation,Notes,Ann,Bo", ["Ann", "Bo"]),
        ("job,operation,Notes,Ann (min),Bo (min)", ["Ann", "Bo"]),
        ("job,operation,Notes,Paint line,Weld cell", ["Paint line", "Weld cell"]),
        ("job,operation,Notes,Red line,Blue line", ["Red line", "Blue line"]),
        ("job,operation,Notes,Old machine,New machine", ["Old machine", "New machine"]),
    ],
)
def test_a_wide_table_with_a_column_of_text_stays_wide(header, machines):
    assert list(csv_files(table(header)).shop.machine_index) == machines


@pytest.mark.parametrize(
    "text",
    [
        "Job,Op,Where,T1,T2\nA,1,Lathe,5,1\nA,2,Mill,6,1\nB,1,Lathe,3,2\n",
        "Job,Op,Dept,Machining,Inspection\nA,1,North,5,1\nA,2,South,6,1\nB,1,North,3,2\n",
        "Job,Op,Stroj,Čas,Priprava\nA,1,Pila,5,1\nA,2,Fréza,6,2\n",
        "Job,Op,Stroj,Čas\nA,1,1,5\nA,2,2,6\nB,1,1,3\nB,2,2,13\nC,1,2,9\n",
    ],
)
def test_a_doubt_about_the_machine_column_is_raised_whatever_the_times_are_called(text):
    header = text.partition("\n")[0].split(",")
    assert [suggested(text).columns[key] for key in ("machine", "time")] == header[2:4]
