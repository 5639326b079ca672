"""OR-Library's and Taillard's job shops, and comments in any benchmark."""

import pytest

from tests.tables.examples import one_file, refusal, routings, said

PAIRS = "2 3\n0 3 1 2 2 4\n1 5 2 3 0 6\n"
TIMES, MACHINES = "3 2 4\n5 3 6\n", "1 2 3\n2 3 1\n"
TAILLARD = (
    "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
    f"   2   3  840612802  398197754  14  14\nTimes\n{TIMES}Machines\n{MACHINES}"
)
EXPECTED = {"J1": [{"M1": 3}, {"M2": 2}, {"M3": 4}], "J2": [{"M2": 5}, {"M3": 3}, {"M1": 6}]}
RULE = " +++++++++++++++++++++++++++++\n"


def entry(name, pairs):
    return f"{RULE}\n instance {name}\n\n{RULE} An invented 2x3 instance (Table 1, instance 5)\n{pairs}"


@pytest.mark.parametrize("name", ["shop.txt", "la99", "shop.jsp", "shop.fjs"])
@pytest.mark.parametrize(
    ("text", "form"),
    [
        (PAIRS, "OR-Library"),
        (PAIRS.replace(" ", "\t").replace("\n", "\t\r\n"), "OR-Library"),
        ("2 3\n1 3 2 2 3 4\n2 5 3 3 1 6\n", "OR-Library"),
        ("#++++\n# instance la99\n#++++\n# invented, 2x3\n" + PAIRS, "OR-Library"),
        ("% Größe: 2 x 3\n" + PAIRS.replace("4\n", "4 % the first job\n"), "OR-Library"),
        ("An invented 2x3 instance\n" + PAIRS, "OR-Library"),
        (entry("la99", PAIRS) + RULE, "OR-Library"),
        (TAILLARD, "Taillard"),
        (f"2 3\n{TIMES}{MACHINES}", "Taillard"),
        (f"2 3\n{MACHINES}\n{TIMES}", "Taillard"),
        (f"2\t3\nTimes\n{TIMES}Machines\n0 1 2\n1 2 0\n", "Taillard"),
        (f"// two jobs\n2 3 840612802 398197754\n{TIMES}{MACHINES}", "Taillard"),
    ],
)
def test_dialects_give_the_same_shop(name, text, form):
    reading = one_file(name, text)
    assert routings(reading) == EXPECTED
    assert form in said(reading)


@pytest.mark.parametrize("name", ["a.fjs", "a.txt"])
@pytest.mark.parametrize("mark", ["%", "#", "//"])
def test_fjsplib_takes_comments(name, mark):
    text = f"{mark} two jobs, two machines\n2 2 1\n1 1 1 5 {mark} J1\n{mark}\n1 1 2 3\n"
    assert routings(one_file(name, text)) == {"J1": [{"M1": 5}], "J2": [{"M2": 3}]}


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        (
            "This file holds two shops.\n" + entry("a1", "1 1\n0 9\n") + entry("a2", PAIRS) + RULE,
            ("a1", "a2"),
        ),
        (TAILLARD.replace(TIMES, "9 9 9\n" * 2) + TAILLARD, ("1", "2")),
    ],
)
def test_a_collection_asks_which_shop(text, choices):
    [question] = refusal(one_file, "all.txt", text).questions
    assert question.choices == choices
    assert routings(one_file("all.txt", text, answers={question.option: choices[1]})) == EXPECTED


def test_a_file_that_is_sound_in_two_formats_is_settled_by_its_name_or_a_question():
    text = "1 2\n1 1 2 3\n"
    assert routings(one_file("a.fjs", text)) == {"J1": [{"M2": 3}]}
    [question] = refusal(one_file, "a.txt", text).questions
    assert routings(one_file("a.txt", text, answers={question.option: "or-library"})) == {
        "J1": [{"M1": 1}, {"M2": 3}]
    }


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (PAIRS[:-3], 3, "OR-Library job"),
        (PAIRS.replace("2 3\n", "3 3\n", 1), 3, "truncated"),
        (PAIRS + "14\n", 4, "would be dropped"),
        (PAIRS.replace("0 6", "7 6"), 3, "no machine 7"),
        (PAIRS.replace("0 6", "0 -6"), 3, "a time"),
        (TAILLARD.replace("2 3 1", "2 3 3"), 8, "each machine once"),
        (TAILLARD.replace("5 3 6", "5 3"), 5, "Taillard"),
        (TAILLARD[:-6], 7, "truncated"),
    ],
)
def test_damage_is_refused_with_its_line(text, line, cause):
    problem = refusal(one_file, "a.txt", text).problems[0]
    assert problem.source == f"a.txt, line {line}"
    assert cause in problem.message


def test_an_open_shop_is_not_taken_for_a_job_shop():
    text = (
        TAILLARD.replace("Nb", "number")
        .replace("Times", "processing times :")
        .replace("Machines\n", "machines :\n")
    )
    assert "open shops" in str(refusal(one_file, "tai.txt", text))


@pytest.mark.parametrize("header", ["job", "#job", "Instance 3\njob"])
def test_a_table_of_nothing_but_numbers_stays_a_table(header):
    text = f"{header}\toperation\tmachine\ttime\n2\t2\t1\t5\n1\t1\t2\t3\n1\t2\t1\t4\n"
    assert routings(one_file("a.txt", text)) == {"2": [{"1": 5}], "1": [{"2": 3}, {"1": 4}]}
