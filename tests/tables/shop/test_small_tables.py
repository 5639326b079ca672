import pytest

from solver.model.shop import DAY, HOUR, Changeover, Downtime, Progress, Shift
from tests.tables.examples import START, csv_files, refusal


@pytest.mark.parametrize(
    "text",
    [
        "Setting,Value\nTime unit,Minutes\nCurrency,€\n",
        "time_unit,min\ncurrency,€\n",
        "time_unit,currency\nmin,€\n",
    ],
)
def test_settings_down_across_or_without_a_header(text):
    shop = csv_files(settings=text).shop
    assert (shop.time_unit, shop.currency, shop.jobs[1].operations[0].options[0].time) == ("min", "€", 240)


@pytest.mark.parametrize(
    "rows", ["time_unti,min", "time_unit,days", "time_unit,h\ntime_unit,min", "start,8", "date_order,x"]
)
def test_a_bad_setting_is_refused(rows):
    assert refusal(csv_files, settings=f"key,value\n{rows}\n").problems[0].table == "settings"


@pytest.mark.parametrize(
    ("text", "days"),
    [
        *(
            (text, (0, 1, 2, 3, 4))
            for text in ["Mon-Fri", "monday to friday", "Mo – Fr", "weekdays", "1-5", "周一至周五"]
        ),
        ("Fri-Mon", (0, 4, 5, 6)),
        ("Mon, Wed-Thu", (0, 2, 3)),
        ("Sat & Sun", (5, 6)),
        ("every day", tuple(range(7))),
    ],
)
def test_days_of_the_week(text, days):
    shop = csv_files(settings=START, shifts=f"days;start;end\n{text};10 pm;6:30\n").shop
    assert shop.shifts == (Shift(days, 22 * HOUR, 6 * HOUR + 1800),)


def test_a_work_centre_in_another_table_stands_for_its_machines():
    shop = csv_files(
        settings=START,
        machines="machine,group\nM1,Cell\nM2,Cell\n",
        shifts="machine,days,start,end\nCell,Mon,0800,24:00\nall,none,,\n",
    ).shop
    assert shop.shifts == (
        Shift((0,), 8 * HOUR, DAY, "M1"),
        Shift((0,), 8 * HOUR, DAY, "M2"),
        Shift((), 0, 0),
    )


def test_holidays_may_be_a_list_of_days_beside_other_downtime():
    shop = csv_files(
        settings=START, downtime="machine,start,end\nM1,1,2\n", holidays="date,name\n2027-01-06,Epiphany\n"
    ).shop
    assert shop.downtime == (Downtime(HOUR, 2 * HOUR, "M1"), Downtime(2 * DAY, 3 * DAY, None, "Epiphany"))


@pytest.mark.parametrize(
    "text", ["from,to,time\nred,Blue,2\nBlue,Red,30 min\n", "from/to,Red,Blue\nRed,-,2\nBlue,0.5,\n"]
)
def test_changeovers_as_a_list_or_a_matrix(text):
    shop = csv_files(jobs="job,family\nA,Red\nB,Blue\n", changeovers=text).shop
    assert shop.changeovers == (Changeover("Red", "Blue", 2 * HOUR), Changeover("Blue", "Red", 1800))


def test_progress_in_the_planners_words():
    text = (
        "job,operation,status,machine,start,end\na,01,Completed,m2,-4,-2\nA,2,In "
        "progress,,-1,\nB,1,Not started,,,\n"
    )
    assert csv_files(progress=text).shop.progress == (
        Progress("A", "1", "done", "M2", -4 * HOUR, -2 * HOUR),
        Progress("A", "2", "running", "M2", -HOUR),
    )
