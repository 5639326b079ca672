import pytest

from tests.tables.examples import one_file, refusal, routings

JOBS = "2 2 1 3 2 4 1 2 5\n1 1 1 6\n"
EXPECTED = {"J1": [{"M1": 3, "M2": 4}, {"M2": 5}], "J2": [{"M1": 6}]}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.fjs", "2 2\n" + JOBS),
        ("a.fjs", ("2\t2\t1.33\n\n" + JOBS).replace("\n", " \r\n")),
        ("a.fjs", "2 2 20.5\n" + JOBS.rstrip()),
        ("a.FJS", ("# two jobs\n2 2\n" + JOBS).encode("utf-16")),
        ("a.txt", "2 2\n2 2 0 3 1 4 1 1 5\n1 1 0 6\n"),
        ("a.txt", "2\n2\n2\t1\n3\t4\n0\t5\n6\t0\n"),
    ],
)
def test_dialects_give_the_same_shop(name, text):
    assert routings(one_file(name, text)) == EXPECTED


def test_unused_machines_and_zero_times_are_kept():
    reading = one_file("a.fjs", "1 3\n1 1 2 0\n")
    assert [(machine.name, machine.rate) for machine in reading.shop.machines] == [
        ("M1", 0),
        ("M2", 0),
        ("M3", 0),
    ]
    assert routings(reading) == {"J1": [{"M2": 0}]}


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("2 2\n" + JOBS.replace("6", "6 1"), 3, "left over"),
        ("2 2\n" + JOBS + "\n6 3\n3 6\n", 5, "would be dropped"),
        ("3 2\n" + JOBS, 3, "truncated"),
        ("2 2\n" + JOBS[:-3], 3, "truncated"),
        ("2 1\n" + JOBS, 2, "no machine 2"),
        ("2 2\n" + JOBS.replace("1 1 1", "1 1 0"), 2, "numbered 0 to 1"),
        ("2 2\n" + JOBS.replace("6", "-6"), 3, "a time"),
        ("1 2\n1 2 1 3 1 4\n", 2, "twice"),
        ("1 2\n1 0\n", 2, "number of machines"),
        ("jobs machines\n" + JOBS, 1, "first line"),
        ("1\n2\n1\n0 0\n", 4, "not all of them 0"),
    ],
)
def test_damage_is_refused_with_its_line(text, line, cause):
    problem = refusal(one_file, "a.fjs", text).problems[0]
    assert problem.source == f"a.fjs, line {line}"
    assert cause in problem.message
