import pytest

from tests.tables.examples import csv_files, refusal

MINUTES = "job,operation,machine,time (min),family\nA,1,M1,45,R\nB,1,M1,45,S\n"
BARE = {
    "changeovers": ("from,to,time\nR,S,15\n", "time", lambda shop: shop.changeovers[0].time),
    "jobs": ("job,due\nA,15\n", "due", lambda shop: shop.jobs[0].due),
    "downtime": ("start,end\n0,15\n", "end", lambda shop: shop.downtime[0].end),
}


@pytest.mark.parametrize("name", BARE)
def test_a_bare_number_beside_a_table_in_minutes_gets_a_warning_and_an_offer(name):
    text, column, value = BARE[name]
    reading = csv_files(MINUTES, **{name: text})
    assert [(warning.table, warning.column) for warning in reading.warnings] == [(name, column)]
    assert [(question.option, question.choices) for question in reading.questions] == [
        ("time_unit", ("h", "min"))
    ]
    answered = csv_files(MINUTES, **{name: text}, answers={"time_unit": "min"})
    assert (value(reading.shop), value(answered.shop), answered.warnings) == (15 * 3600, 15 * 60, ())


@pytest.mark.parametrize(
    ("tables", "column"),
    [
        ({"operations": "job,operation,machine,processing_time_min,due\nA,1,M1,300,120\n"}, "due"),
        ({"operations": "job,operation,setup (min),M1,M2\nA,1,5,30,40\n"}, "M1"),
        ({"jobs": "job,due (min)\nA,600\n"}, "time"),
    ],
)
def test_whichever_column_lacks_the_unit_is_named(tables, column):
    assert [warning.column for warning in csv_files(**tables).warnings] == [column]


@pytest.mark.parametrize(
    "tables",
    [
        {"jobs": "job,due\nA,15\n", "settings": "key,value\ntime_unit,h\n"},
        {
            "jobs": "job,release,due\nA,0,2027-01-05\nB,0,20270106\n",
            "settings": "key,value\nstart,2027-01-04\n",
        },
        {"jobs": "job,due\nA,15 h\n"},
    ],
)
def test_there_is_no_warning_where_the_unit_is_settled(tables):
    assert csv_files(MINUTES, **tables).warnings == ()


def test_an_answer_that_is_no_choice_is_refused():
    assert "h or min or s" in str(refusal(csv_files, answers={"time_unit": "days"}))
